"""The checks of projections on an external series."""

from collections.abc import Iterator

import numpy as np

from irfbands.estimators.applied_projections.checks import first_stages, shock_checks
from irfbands.estimators.estimate import Estimate
from irfbands.estimators.influence import outlier_checks, warn_of_dummies
from irfbands.estimators.shock_projections.model import plan_of
from irfbands.estimators.shock_projections.system import system_span
from irfbands.estimators.var.outliers import dominant_periods
from irfbands.estimators.var.residual_tests import residual_checks
from irfbands.uncertainty.diagnostic import Diagnostic

__all__ = ["checks", "first_stages"]


def checks(estimate: Estimate) -> Iterator[Diagnostic]:
    fit, plan = estimate.fit, plan_of(estimate)
    yield from shock_checks(estimate)
    yield from residual_checks(fit)
    warn_of_dummies(estimate.design)
    # A large value of the external series is an event, and no outlier.
    dominant = np.zeros(len(estimate.design.values), bool)
    span = system_span(estimate.design, plan.differenced, plan.horizon)
    dominant[span] = dominant_periods(fit.design, fit.lags, outcomes=slice(1, None))
    yield from outlier_checks(estimate, dominant)
