"""Which combinations of settings are valid, and why the others are not."""

from collections.abc import Sequence
from math import ceil

from irfbands.base import limits
from irfbands.base.errors import InputError
from irfbands.config import bayesian
from irfbands.config.bands import BandSettings
from irfbands.config.draws import Sampling
from irfbands.config.methods import (
    BAND_METHODS,
    DRAW_METHODS,
    KINDS,
    SCHEMES,
    SOURCES,
    WILD_T,
    ModelKind,
)
from irfbands.config.model import CovarianceSettings, Specification


def check_covariance(kind: ModelKind, covariance: CovarianceSettings) -> None:
    if covariance.method not in kind.covariances:
        suited = [each.label for each in KINDS.values() if covariance.method in each.covariances]
        raise InputError(
            f"covariance.method: {covariance.method} is for {' or '.join(suited)}, and not for "
            f"{kind.label}. Use {' or '.join(kind.covariances)}."
        )


def schemes_for(method: str) -> list[str]:
    """Those with which a draw method works."""
    traits = DRAW_METHODS[method]
    return [
        name
        for name, scheme in SCHEMES.items()
        if traits.searched in (None, scheme.searched)
        and (traits.bayesian or not scheme.set_identified)
    ]


def check_draws(
    specification: Specification, covariance: CovarianceSettings, method: str, sampling: Sampling
) -> None:
    kind, scheme = specification.kind, specification.identification.scheme
    traits = DRAW_METHODS[method]
    if kind.posterior_only:
        bayesian.check_sampling(specification, method, sampling)
    if method not in kind.draws:
        suited = " or ".join(each.label for each in KINDS.values() if method in each.draws)
        raise InputError(
            f"draws.methods: {method} is defined for {suited}, and not for {kind.label}. Use one "
            f"of: {', '.join(kind.draws)}."
        )
    if scheme not in schemes_for(method):
        raise InputError(
            f"draws.methods: {method} does not work with the identification {scheme}; it needs "
            f"{' or '.join(schemes_for(method))}."
        )
    if traits.pivotal and kind.pivot_covariance not in (None, covariance.method):
        raise InputError(
            f"draws.methods: {method} divides by each draw's covariance, and that of {kind.label} "
            f"is singular unless covariance.method is {kind.pivot_covariance}."
        )
    if not traits.bayesian:
        _check_resampling(specification, method, sampling.resolved(method, specification))


def _check_resampling(specification: Specification, method: str, sampling: Sampling) -> None:
    model, kind = specification.model, specification.kind
    if sampling.block_length is not None and sampling.innovations not in ("block", "weighted"):
        raise InputError(
            "draws.block_length applies only when draws.innovations is block or weighted."
        )
    check_innovations(kind, sampling.innovations, "draws")
    if method in WILD_T and (
        sampling.innovations not in ("nearby", "wild") or sampling.initial != "observed"
    ):
        raise InputError(
            f"draws.methods: {method} keeps the regressors as they are. It takes nearby or wild "
            "innovations, and no initial values."
        )
    if sampling.reselect_lags and isinstance(model.lags, int):
        raise InputError("draws.reselect_lags needs a criterion, such as aic, in model.lags.")
    if sampling.reselect_lags and (not kind.reselects_lags or DRAW_METHODS[method].pivotal):
        raise InputError(
            "draws.reselect_lags does not work with projections, a proxy VAR or percentile_t."
        )
    if sampling.initial == "random" and (model.trend == "ct" or model.seasonal):
        raise InputError(
            "draws.initial: random initial values do not fit a trend or seasonal dummies, which "
            "are tied to their dates. Use observed."
        )


def check_innovations(kind: ModelKind, innovations: str | None, section: str) -> None:
    if reason := kind.refused_innovations.get(str(innovations)):
        raise InputError(f"{section}.innovations: {reason}")


def check_bands(
    kind: ModelKind | None, sources: Sequence[str], bands: BandSettings, weighted: bool = False
) -> None:
    """A band must suit every draw method listed. The asymptotic source gets those that suit it.

    With `weighted`, the identification gives weights to draws that otherwise have none.
    """
    for method in bands.methods:
        band = BAND_METHODS[method]
        if not sources and not band.gaussian:
            raise InputError(f"bands.methods: {method} needs draws, and the analysis has none.")
        for source in sources:
            draws, reason = SOURCES[source], None
            if band.parametric and (kind is None or source not in kind.wald_draws):
                reason = "it ranks plain or bias-corrected draws of a VAR. Use wald_paths"
            elif draws.bayesian and not band.bayesian:
                reason = "it mirrors a sampling distribution, and a posterior is none"
            elif (weighted or draws.weighted) and not band.weighted:
                reason = "it counts paths, and these are weighted"
            if reason:
                raise InputError(f"bands.methods: {method} does not suit {source}, since {reason}.")


def check_sizes(
    specification: Specification,
    variables: int,
    shocks: int,
    draws: int | None,
    bands: BandSettings,
) -> None:
    model = specification.model
    limits.check_states(
        variables, model.lags if isinstance(model.lags, int) else model.max_lags or 1
    )
    first, last = bands.window(specification.horizon)
    if draws is None:
        return
    cells = (specification.horizon + 1) * variables * shocks
    limits.check_numbers(draws * cells, "The draws", "Use fewer draws, variables or horizons.")
    paths = {"path": 1, "shock": variables, "all": variables * shocks}[bands.family]
    family, level = paths * (last - first + 1), max(bands.levels)
    needed = ceil(2 * family / (1 - level) - 1e-6)
    if draws < needed and any(method.startswith("bonferroni") for method in bands.methods):
        raise InputError(
            f"draws.n: a Bonferroni band over {family} cells at level {level:g} needs at least "
            f"{needed:,} draws, or its tails lie beyond the last one; there are {draws:,}."
        )
