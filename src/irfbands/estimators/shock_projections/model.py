"""The responses of projections on an external series."""

from irfbands.config.model import ModelSettings, Specification
from irfbands.estimators.design import Design
from irfbands.estimators.estimate import Estimate
from irfbands.estimators.shock_projections.fit import (
    Plan,
    kept_rows,
    project_on_shock,
    system,
    system_span,
)
from irfbands.estimators.var.fit import (
    VarFit,
    fit_var,
    moment_factor,
    moving_average,
    require_horizon,
)
from irfbands.estimators.var.lag_order import LagRule
from irfbands.identification.scheme import scheme_of
from irfbands.identification.structure import Structure, cumulate


def estimate(design: Design, structure: Structure, specification: Specification) -> Estimate:
    model, horizon = specification.model, specification.horizon
    joint = system(design, model.long_differences)
    fit = fit_var(joint, LagRule.of(model).choose(joint))
    plan = _plan(design, fit, structure, model, horizon)

    def rows(last: int) -> int:
        return _plan(design, fit, structure, model, last).kept.sum(axis=1).min()

    require_horizon(joint, plan.lags, horizon, rows)
    moment_factor(joint.rows(slice(len(joint.values) - horizon)), plan.lags)  # refuses collinearity
    paths = project_on_shock(joint.values, plan).responses
    reduced, responses = moving_average(fit.slopes, horizon), paths * structure.directions
    return Estimate(
        specification, design, structure, fit, reduced, paths[0], cumulate(structure, responses)
    )


def plan_of(estimate: Estimate) -> Plan:
    model = estimate.specification.model
    return _plan(estimate.design, estimate.fit, estimate.structure, model, estimate.horizon)


def _plan(
    design: Design, fit: VarFit, structure: Structure, model: ModelSettings, horizon: int
) -> Plan:
    lags, common = fit.lags + model.lag_augmented, model.sample == "common"
    outcomes = design.rows(system_span(design, model.long_differences))
    return Plan(
        controls=fit.design.controls,
        lags=lags,
        horizon=horizon,
        regressor=1 + int(structure.own[0]) if scheme_of(structure).instrumented else 0,
        common=common,
        differenced=model.long_differences,
        kept=kept_rows(fit.design, outcomes, lags, horizon, common),
    )


def lag_design(estimate: Estimate) -> Design:
    return estimate.fit.design


def review(estimate: Estimate) -> None:
    """The projections need no stable VAR."""


def variance_shares(estimate: Estimate) -> None:
    """A shock of one unit has no variance to share out."""
