"""The responses of projections on an external series."""

from irfbands.config.model import ModelSettings, Specification
from irfbands.estimators.applied_projections.model import (
    lag_design,
    projected,
    review,
    variance_shares,
)
from irfbands.estimators.design import Design
from irfbands.estimators.estimate import Estimate
from irfbands.estimators.shock_projections.system import (
    Plan,
    kept_rows,
    system,
    system_span,
)
from irfbands.estimators.var.fit import (
    VarFit,
    fit_var,
    moment_factor,
    require_horizon,
)
from irfbands.estimators.var.lag_order import LagRule
from irfbands.identification.scheme import scheme_of
from irfbands.identification.structure import Structure

__all__ = ["estimate", "lag_design", "review", "variance_shares"]


def estimate(design: Design, structure: Structure, specification: Specification) -> Estimate:
    model, horizon = specification.model, specification.horizon
    joint = system(design, model.long_differences, horizon)
    fit = fit_var(joint, LagRule.of(model).choose(joint))
    plan = _plan(design, fit, structure, model, horizon)

    def rows(last: int) -> int:
        return _plan(design, fit, structure, model, last).kept.sum(axis=1).min()

    require_horizon(joint, plan.lags, horizon, rows)
    moment_factor(joint.rows(slice(len(joint.values) - horizon)), plan.lags)  # refuses collinearity
    return projected(design, structure, specification, fit)


def plan_of(estimate: Estimate) -> Plan:
    model = estimate.specification.model
    return _plan(estimate.design, estimate.fit, estimate.structure, model, estimate.horizon)


def _plan(
    design: Design, fit: VarFit, structure: Structure, model: ModelSettings, horizon: int
) -> Plan:
    lags, common = fit.lags + model.lag_augmented, model.sample == "common"
    first = system_span(design, model.long_differences, 0).start
    outcomes = design.rows(slice(first, first + len(fit.design.values)))
    return Plan(
        controls=fit.design.controls,
        lags=lags,
        horizon=horizon,
        regressor=1 + int(structure.own[0]) if scheme_of(structure).instrumented else 0,
        current=[fit.design.names.index(name) for name in model.current],
        common=common,
        differenced=model.long_differences,
        kept=kept_rows(fit.design, outcomes, lags, horizon, common),
    )
