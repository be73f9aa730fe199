"""The responses of projections with controls, multipliers, states or units."""

import numpy as np

from irfbands.base.arrays import Floats
from irfbands.base.errors import InputError
from irfbands.config.model import Specification
from irfbands.estimators.applied_projections.fit import Plan, plan_for, regressions
from irfbands.estimators.applied_projections.reporting import reported, with_states
from irfbands.estimators.applied_projections.series import series_of
from irfbands.estimators.applied_projections.system import system_design
from irfbands.estimators.design import Design
from irfbands.estimators.estimate import Estimate
from irfbands.estimators.var.fit import VarFit, fit_var, moving_average
from irfbands.estimators.var.lag_order import LagRule
from irfbands.identification.structure import Structure
from irfbands.uncertainty.wild_t import with_differences


def estimate(design: Design, structure: Structure, specification: Specification) -> Estimate:
    system = system_design(design, series_of(design, specification), specification)
    fit = fit_var(system, LagRule.of(specification.model).choose(system))
    return projected(design, with_states(structure, specification), specification, fit)


def projected(
    design: Design, structure: Structure, specification: Specification, fit: VarFit
) -> Estimate:
    """With the lag order of `fit`."""
    plan = plan_for(design, structure, specification, fit.lags)
    coefficients = np.empty(plan.shape)
    for regression in regressions(plan):
        coefficients[regression.cells] = regression.coefficients
        if design.units and not regression.cells[0]:
            _require_units(design, regression.weights)
    reduced, impact = (
        moving_average(fit.slopes, specification.horizon),
        with_differences(coefficients[0]),
    )
    responses = reported(structure, coefficients)
    return Estimate(specification, design, structure, fit, reduced, impact, responses)


def plan_of(estimate: Estimate) -> Plan:
    return plan_for(estimate.design, estimate.structure, estimate.specification, estimate.fit.lags)


def lag_design(estimate: Estimate) -> Design:
    return estimate.fit.design


def review(estimate: Estimate) -> None:
    """The projections need no stable VAR."""


def variance_shares(estimate: Estimate) -> None:
    """A shock of one unit has no variance to share out."""


def _require_units(design: Design, weights: Floats) -> None:
    counts = weights.any(axis=-1).sum(axis=1)
    if short := [unit for unit, count in zip(design.units, counts, strict=True) if count < 2]:
        listed = ", ".join(f"'{unit}'" for unit in short)
        raise InputError(
            f"Too few rows in {len(short)} unit(s): '{short[0]}' has "
            f"{counts[counts < 2][0]} with every series and its lags, and a unit's own effect "
            f"takes one. Use fewer lags, or set data.exclude_units to [{listed}]."
        )
