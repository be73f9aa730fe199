"""Local projections on an observed shock, or on a variable that an external series instruments.

Both are one estimator: an observed shock is its own instrument. Every function also takes draws.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from irfbands import notes
from irfbands.arrays import Floats
from irfbands.config.model import ModelSettings, Specification
from irfbands.identification.structure import Structure
from irfbands.models.design import Design, lagged
from irfbands.models.var import VarFit, moment_factor, require_rows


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
    """(..., H + 1, K, 1), for one unit of the regressor."""
    scores: Floats
    """(..., periods, H + 1, K, 1): each period's share in the error; zero outside a sample."""


def system(design: Design, model: ModelSettings) -> Design:
    """The external series and then the variables or their differences, where all have values."""
    assert design.external is not None and design.external_name is not None
    if model.long_differences:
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


def plan_for(fit: VarFit, specification: Specification, structure: Structure) -> Plan:
    """`fit` is the VAR of the system. Refuses a sample that is too short or collinear."""
    model, horizon, design = specification.model, specification.horizon, fit.design
    lags = fit.lags + model.lag_augmented
    require_rows(design, lags, leads=horizon)
    moment_factor(design.rows(slice(len(design.values) - horizon)), lags)
    regressor = 0 if structure.scheme == "observed" else 1 + int(structure.own[0])
    return Plan(
        design.controls, lags, horizon, regressor, model.sample == "common", model.long_differences
    )


def project_on_shock(values: Floats, plan: Plan) -> ShockProjections:
    """Two-stage least squares at each horizon, for `values` (..., periods, 1 + K)."""
    periods, size = values.shape[-2] - plan.lags, values.shape[-1] - 1
    responses = np.empty((*values.shape[:-2], plan.horizon + 1, size, 1))
    scores = np.zeros((*values.shape[:-2], periods, plan.horizon + 1, size, 1))
    for horizon, (slopes, own) in enumerate(by_horizon(values, plan)):
        responses[..., horizon, :, 0] = slopes
        scores[..., : own.shape[-2], horizon, :, 0] = own
    return ShockProjections(responses, scores)


def by_horizon(values: Floats, plan: Plan) -> Iterator[tuple[Floats, Floats]]:
    """Each horizon's responses (..., K), and its scores (..., periods of its sample, K)."""
    for horizon, rest in enumerate(net_of_controls(values, plan)):
        instrument, regressor, outcomes = rest[..., :1], rest[..., 1:2], rest[..., 2:]
        weights = instrument / (instrument.mT @ regressor)
        slopes = weights.mT @ outcomes
        scores = weights * (outcomes - regressor * slopes)
        if horizon == 0 and plan.regressor:  # the regressor moves itself by one, exactly
            slopes[..., plan.regressor - 1], scores[..., plan.regressor - 1] = 1, 0
        yield slopes[..., 0, :], scores


def net_of_controls(values: Floats, plan: Plan) -> Iterator[Floats]:
    """For each horizon, the residuals of [instrument, regressor, outcomes] on the controls.

    The controls are made orthonormal once. A shorter sample then takes a small, well-conditioned
    system, from which the rows that it lacks are subtracted.
    """
    lags, longest = plan.lags, values.shape[-2] - plan.lags
    periods = longest - plan.horizon if plan.common else longest
    fixed = np.broadcast_to(plan.controls[lags:], (*values.shape[:-2], *plan.controls[lags:].shape))
    basis = np.linalg.qr(np.concatenate([fixed, lagged(values, lags)], -1)[..., :periods, :])[0]
    inverse = np.broadcast_to(np.eye(basis.shape[-1]), (*basis.shape[:-2], *[basis.shape[-1]] * 2))
    columns = np.concatenate([values[..., lags:, [0, plan.regressor]], values[..., lags:, 1:]], -1)
    for horizon in range(plan.horizon + 1):
        if horizon and not plan.common:
            periods -= 1
            moved = inverse @ basis[..., periods, :, None]  # Sherman-Morrison
            inverse = inverse + moved @ moved.mT / (1 - basis[..., periods, None, :] @ moved)
        own, columns = basis[..., :periods, :], columns[..., :periods, :]
        lead = values[..., lags + horizon : lags + horizon + periods, 1:]
        columns[..., 2:] = columns[..., 2:] + lead if plan.differenced and horizon else lead
        yield columns - own @ (inverse @ (own.mT @ columns))
