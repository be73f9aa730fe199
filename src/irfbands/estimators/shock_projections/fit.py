"""Local projections on an observed shock, or on a variable that an external series instruments.

Both are one estimator: an observed shock is its own instrument.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from irfbands.base import notes
from irfbands.base.arrays import Flags, Floats
from irfbands.estimators.design import Design, interpolated, lagged


@dataclass(frozen=True)
class Plan:
    """The regressions to run on the columns of a `system`."""

    controls: Floats
    lags: int
    """Augmentation included."""
    horizon: int
    regressor: int
    """The column that is instrumented: 0 for an observed shock."""
    common: bool
    differenced: bool
    kept: Flags
    """(H + 1, periods - lags): the rows that each horizon uses."""


@dataclass(frozen=True)
class ShockProjections:
    responses: Floats
    """(H + 1, K, 1), for one unit of the regressor."""
    scores: Floats
    """(periods, H + 1, K, 1): each period's share in the error; zero outside a sample."""


def system_span(design: Design, differenced: bool) -> slice:
    """The periods from the external series' first value to its last."""
    assert design.external is not None
    covered = np.flatnonzero(~np.isnan(design.external[differenced:])) + differenced
    return slice(covered[0], covered[-1] + 1) if len(covered) else slice(0, 0)


def system(design: Design, differenced: bool) -> Design:
    """The external series and then the variables or their differences, over that span.

    Its excluded periods are those that cannot be on the right-hand side.
    """
    assert design.external is not None
    span, values = system_span(design, differenced), design.values
    unusable = np.isnan(design.external)
    if differenced:
        values = np.diff(values, axis=0, prepend=values[:1])
        unusable[1:] |= ~design.usable(0, 1, len(values) - 1)
    if (count := span.stop - span.start) < len(values) - differenced:
        notes.inform(
            f"The projections use the {count} periods in which '{design.external_name}' has a "
            "value."
        )
    external = design.external[span, None]
    if count:
        external = interpolated(external, np.isnan(external[:, 0]))
    if design.excluded is not None:
        unusable |= design.excluded
    return replace(
        design.rows(span),
        values=np.hstack([external, values[span]]),
        names=(str(design.external_name), *design.names),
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


def project_on_shock(values: Floats, plan: Plan) -> ShockProjections:
    """Two-stage least squares at each horizon, for the `values` of a system."""
    responses = np.empty((plan.horizon + 1, values.shape[1] - 1))
    scores = np.zeros((len(values) - plan.lags, *responses.shape))
    for horizon, rest in enumerate(net_of_controls(values, plan)):
        instrument, regressor, outcomes = rest[:, :1], rest[:, 1:2], rest[:, 2:]
        weights = instrument / (instrument.T @ regressor)
        responses[horizon] = weights.T @ outcomes
        scores[plan.kept[horizon], horizon] = weights * (outcomes - regressor * responses[horizon])
    if plan.regressor:  # it moves itself by one, exactly
        responses[0, plan.regressor - 1], scores[:, 0, plan.regressor - 1] = 1, 0
    return ShockProjections(responses[..., None], scores[..., None])


def net_of_controls(values: Floats, plan: Plan) -> Iterator[Floats]:
    """For each horizon, the residuals of [instrument, regressor, outcomes] on the controls."""
    current = values[plan.lags :]
    controls = np.hstack([plan.controls[plan.lags :], lagged(values, plan.lags)])
    outcomes = np.zeros_like(current[:, 1:])
    for horizon, rows in enumerate(plan.kept):
        leads = current[horizon:, 1:]
        outcomes[: len(leads)] = plan.differenced * outcomes[: len(leads)] + leads
        columns = np.hstack([current[:, [0, plan.regressor]], outcomes])[rows]
        used = controls[rows]
        basis = np.linalg.qr(used[:, used.any(axis=0)])[0]  # a dummy may have lost its only row
        yield columns - basis @ (basis.T @ columns)
