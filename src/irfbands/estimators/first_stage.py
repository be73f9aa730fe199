"""The strength of an instrument."""

from collections.abc import Iterator

import numpy as np

from irfbands.base import notes
from irfbands.base.arrays import Floats
from irfbands.uncertainty.diagnostic import Diagnostic

# Staiger and Stock's rule of thumb, and Montiel Olea and Pflueger's value for a bias of 10%.
_WEAK, _STRONG = 10, 23.1


def first_stage(
    name: str, policy: Floats, instrument: Floats, controls: int
) -> Iterator[Diagnostic]:
    """The policy variable `name` and the instrument are net of so many `controls`."""
    explained = instrument * (instrument @ policy) / (instrument @ instrument)
    errors, freedom = policy - explained, len(policy) - 1 - controls
    with np.errstate(divide="ignore"):  # an instrument may be the policy variable itself
        plain = float(freedom * (explained @ explained) / (errors @ errors))
        robust = float((instrument @ policy) ** 2 / np.square(instrument * errors).sum())
    robust *= freedom / len(policy)
    yield Diagnostic("first_stage_f", plain, variable=name)
    yield Diagnostic("first_stage_robust_f", robust, variable=name)
    yield Diagnostic("first_stage_periods", len(policy), variable=name)
    if robust < _WEAK:
        notes.warn(
            f"The instrument is weak: the robust first-stage F is {robust:.1f}, below {_WEAK}. The "
            "responses may be badly biased, and no band here is valid."
        )
    elif robust < _STRONG:
        notes.warn(
            f"The instrument may be weak: the robust first-stage F is {robust:.1f}, above {_WEAK} "
            f"but below Montiel Olea and Pflueger's {_STRONG}. Bands may cover less than stated."
        )
