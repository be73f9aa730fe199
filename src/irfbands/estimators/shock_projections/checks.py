"""The checks of projections on an external series."""

from collections.abc import Iterator

from irfbands.estimators.estimate import Estimate
from irfbands.estimators.first_stage import first_stage
from irfbands.estimators.shock_projections.fit import net_of_controls
from irfbands.estimators.shock_projections.model import plan_of
from irfbands.estimators.var.residual_tests import residual_checks
from irfbands.uncertainty.diagnostic import Diagnostic


def checks(estimate: Estimate) -> Iterator[Diagnostic]:
    fit, plan = estimate.fit, plan_of(estimate)
    if plan.regressor:
        rest = next(net_of_controls(fit.design.values, plan))
        controls = plan.controls.shape[1] + plan.lags * len(fit.factor)
        yield from first_stage(fit.design.names[plan.regressor], rest[:, 1], rest[:, 0], controls)
    yield from residual_checks(fit)
