"""The system of an external series and the variables, whose VAR generates bootstrap samples."""

from dataclasses import dataclass, replace

import numpy as np

from irfbands.base import notes
from irfbands.base.arrays import Flags, Floats
from irfbands.estimators.applied_projections.series import system_names
from irfbands.estimators.design import Design, interpolated


@dataclass(frozen=True)
class Plan:
    """The regressions to run on the columns of a `system`."""

    controls: Floats
    lags: int
    """Augmentation included."""
    horizon: int
    regressor: int
    """The column that is instrumented: 0 for an observed shock."""
    current: list[int]
    """The columns whose values at t are controls."""
    common: bool
    differenced: bool
    kept: Flags
    """(H + 1, periods - lags): the rows that each horizon uses."""


def system_span(design: Design, differenced: bool, horizon: int) -> slice:
    """The periods from the external series' first value to the last outcome of its last."""
    assert design.external is not None
    covered = np.flatnonzero(~np.isnan(design.external[differenced:])) + differenced
    if not len(covered):
        return slice(0, 0)
    return slice(covered[0], min(covered[-1] + 1 + horizon, len(design.values)))


def system(design: Design, differenced: bool, horizon: int) -> Design:
    """The external series and then the variables or their differences, and any controls.

    Its excluded periods are those that cannot be on the right-hand side.
    """
    assert design.external is not None
    span, values = system_span(design, differenced, horizon), design.values
    unusable = np.isnan(design.external)
    if differenced:
        values = np.diff(values, axis=0, prepend=values[:1])
        unusable[1:] |= ~design.usable(0, 1, len(values) - 1)
    covered = system_span(design, differenced, 0)
    if (count := covered.stop - covered.start) < len(values) - differenced:
        notes.inform(
            f"The projections use the {count} periods in which '{design.external_name}' has a "
            "value, and any outcomes after them."
        )
    external = design.external[span, None]
    if count:
        external = interpolated(external, np.isnan(external[:, 0]))
    if design.excluded is not None:
        unusable |= design.excluded
    if design.others is not None:
        missing = ~design.usable(0, 0, len(values))
        values = np.hstack([values, interpolated(design.others.values, missing)])
    return replace(
        design.rows(span),
        values=np.hstack([external, values[span]]),
        names=system_names(design),
        others=None,
        external=None,
        external_name=None,
        excluded=unusable[span] if unusable[span].any() else None,
    )


def kept_rows(joint: Design, outcomes: Design, lags: int, horizon: int, common: bool) -> Flags:
    """`Plan.kept`, from the `system` and the design of the outcomes over the same periods."""
    started = joint.kept(lags)
    kept = np.zeros((horizon + 1, len(started)), bool)
    for step, rows in enumerate(kept):
        count = max(len(started) - (horizon if common else step), 0)
        rows[:count] = started[:count] & outcomes.usable(lags + step, lags + step, count)
    return kept
