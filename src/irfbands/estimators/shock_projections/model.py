"""The responses of projections on an external series."""

from irfbands.config.model import ModelSettings, Specification
from irfbands.estimators.design import Design
from irfbands.estimators.estimate import Estimate
from irfbands.estimators.shock_projections.fit import Plan, project_on_shock, system
from irfbands.estimators.var.fit import VarFit, fit_var, moment_factor, moving_average, require_rows
from irfbands.estimators.var.lag_order import LagRule
from irfbands.identification.scheme import scheme_of
from irfbands.identification.structure import Structure, cumulate


def estimate(design: Design, structure: Structure, specification: Specification) -> Estimate:
    model, horizon = specification.model, specification.horizon
    joint = system(design, model.long_differences)
    fit = fit_var(joint, LagRule.of(model).choose(joint))
    plan = _plan(fit, structure, model, horizon)
    require_rows(joint, plan.lags, leads=horizon)
    moment_factor(joint.rows(slice(len(joint.values) - horizon)), plan.lags)  # refuses collinearity
    paths = project_on_shock(joint.values, plan).responses
    reduced, responses = moving_average(fit.slopes, horizon), paths * structure.directions
    return Estimate(
        specification, design, structure, fit, reduced, paths[0], cumulate(structure, responses)
    )


def plan_of(estimate: Estimate) -> Plan:
    return _plan(estimate.fit, estimate.structure, estimate.specification.model, estimate.horizon)


def _plan(fit: VarFit, structure: Structure, model: ModelSettings, horizon: int) -> Plan:
    return Plan(
        controls=fit.design.controls,
        lags=fit.lags + model.lag_augmented,
        horizon=horizon,
        regressor=1 + int(structure.own[0]) if scheme_of(structure).instrumented else 0,
        common=model.sample == "common",
        differenced=model.long_differences,
    )


def lag_design(estimate: Estimate) -> Design:
    return estimate.fit.design


def review(estimate: Estimate) -> None:
    """The projections need no stable VAR."""


def variance_shares(estimate: Estimate) -> None:
    """A shock of one unit has no variance to share out."""
