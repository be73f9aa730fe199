"""The checks of projections on an external series."""

from collections.abc import Iterator

import numpy as np

from irfbands.estimators.estimate import Estimate
from irfbands.estimators.first_stage import first_stage
from irfbands.estimators.influence import event_checks, outlier_checks, warn_of_dummies
from irfbands.estimators.shock_projections.fit import net_of_controls, system_span
from irfbands.estimators.shock_projections.model import plan_of
from irfbands.estimators.var.outliers import dominant_periods
from irfbands.estimators.var.residual_tests import residual_checks
from irfbands.uncertainty.diagnostic import Diagnostic

_FEWEST_EVENTS = 4


def checks(estimate: Estimate) -> Iterator[Diagnostic]:
    fit, plan = estimate.fit, plan_of(estimate)
    if plan.regressor:
        rest = next(net_of_controls(fit.design.values, plan))
        controls = plan.controls.shape[1] + plan.lags * len(fit.factor)
        yield from first_stage(fit.design.names[plan.regressor], rest[:, 1], rest[:, 0], controls)
    external = fit.design.values[plan.lags :, 0][plan.kept[-1]]
    yield from event_checks(fit.design.names[0], external, _FEWEST_EVENTS)
    yield from residual_checks(fit)
    warn_of_dummies(estimate.design)
    # A large value of the external series is an event, and no outlier.
    dominant = np.zeros(len(estimate.design.values), bool)
    span = system_span(estimate.design, plan.differenced)
    dominant[span] = dominant_periods(fit.design, fit.lags, outcomes=slice(1, None))
    yield from outlier_checks(estimate, dominant)
