"""What a model that has only a posterior refuses: one with a prior, or a set-identified one."""

from collections.abc import Sequence

from irfbands.base.errors import InputError
from irfbands.config.draws import Sampling
from irfbands.config.model import Specification

_BOOTSTRAP_KEYS = ("innovations", "block_length", "initial", "reselect_lags")


def check_sampling(specification: Specification, method: str, sampling: Sampling) -> None:
    if method not in specification.kind.draws:
        refuse(specification, [f"draws.methods: {method}"])
    idle = [*_BOOTSTRAP_KEYS]
    idle += ["posterior_df"] if specification.model.prior else []
    idle += ["antithetic"] if specification.identification.traits.set_identified else []
    changed = [key for key in idle if getattr(sampling, key) != Sampling.model_fields[key].default]
    refuse(specification, [f"draws.{key}" for key in changed])


def refuse(specification: Specification, keys: Sequence[str]) -> None:
    if keys:
        kind = specification.kind
        raise InputError(
            f"{keys[0]} does not apply to {kind.label}. Leave it out. {kind.posterior_only}"
        )
