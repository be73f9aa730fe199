"""Local projections on an observed shock, or on a variable that an external series instruments.

Both are one estimator: an observed shock is its own instrument.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from irfbands.base import notes
from irfbands.base.arrays import Floats
from irfbands.estimators.design import Design, lagged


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


@dataclass(frozen=True)
class ShockProjections:
    responses: Floats
    """(H + 1, K, 1), for one unit of the regressor."""
    scores: Floats
    """(periods, H + 1, K, 1): each period's share in the error; zero outside a sample."""


def system(design: Design, differenced: bool) -> Design:
    """The external series and then the variables or their differences, where all have values."""
    assert design.external is not None and design.external_name is not None
    if differenced:
        design = replace(design.rows(slice(1, None)), values=np.diff(design.values, axis=0))
    assert design.external is not None
    covered = np.flatnonzero(~np.isnan(design.external))
    if len(covered) < len(design.external):
        notes.inform(
            f"The projections use the {len(covered)} periods in which '{design.external_name}' has "
            "a value."
        )
    design = design.rows(slice(covered[0], covered[-1] + 1) if len(covered) else slice(0))
    values = np.column_stack([design.external, design.values])  # type: ignore[list-item]
    names = (str(design.external_name), *design.names)
    return replace(design, values=values, names=names, external=None, external_name=None)


def project_on_shock(values: Floats, plan: Plan) -> ShockProjections:
    """Two-stage least squares at each horizon, for the `values` of a system."""
    responses = np.empty((plan.horizon + 1, values.shape[1] - 1))
    scores = np.zeros((len(values) - plan.lags, *responses.shape))
    for horizon, rest in enumerate(net_of_controls(values, plan)):
        instrument, regressor, outcomes = rest[:, :1], rest[:, 1:2], rest[:, 2:]
        weights = instrument / (instrument.T @ regressor)
        responses[horizon] = weights.T @ outcomes
        scores[: len(rest), horizon] = weights * (outcomes - regressor * responses[horizon])
    if plan.regressor:  # it moves itself by one, exactly
        responses[0, plan.regressor - 1], scores[:, 0, plan.regressor - 1] = 1, 0
    return ShockProjections(responses[..., None], scores[..., None])


def net_of_controls(values: Floats, plan: Plan) -> Iterator[Floats]:
    """For each horizon, the residuals of [instrument, regressor, outcomes] on the controls."""
    current = values[plan.lags :]
    controls = np.hstack([plan.controls[plan.lags :], lagged(values, plan.lags)])
    outcomes = np.zeros_like(current[:, 1:])
    for horizon in range(plan.horizon + 1):
        periods = len(current) - (plan.horizon if plan.common else horizon)
        outcomes = plan.differenced * outcomes[:periods] + current[horizon : horizon + periods, 1:]
        columns = np.hstack([current[:periods, [0, plan.regressor]], outcomes])
        basis = np.linalg.qr(controls[:periods])[0]
        yield columns - basis @ (basis.T @ columns)
