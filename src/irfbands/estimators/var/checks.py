"""The checks of a VAR."""

from collections.abc import Iterator

import numpy as np

from irfbands.estimators.estimate import Estimate
from irfbands.estimators.first_stage import first_stage
from irfbands.estimators.influence import event_checks, outlier_checks
from irfbands.estimators.var.bayesian_checks import bayesian_checks
from irfbands.estimators.var.outliers import dominant_periods
from irfbands.estimators.var.proxy import fitted_instrument
from irfbands.estimators.var.residual_tests import residual_checks
from irfbands.uncertainty.diagnostic import Diagnostic

_FEWEST_EVENTS = 10


def checks(estimate: Estimate) -> Iterator[Diagnostic]:
    if estimate.specification.kind.posterior_only:
        yield from bayesian_checks(estimate)
        return
    fit = estimate.fit
    yield from estimate.scheme.checks(
        estimate.impact, fit.factor, fit.residuals[fit.kept], fit.freedom
    )
    if estimate.scheme.instrumented:
        own = estimate.structure.own[0]
        both = np.column_stack([fit.residuals[:, own], fitted_instrument(fit)])
        both = both[~np.isnan(both[:, 1])]
        policy, instrument = (both - both.mean(axis=0)).T
        yield from first_stage(estimate.design.names[own], policy, instrument, controls=1)
        yield from event_checks(str(fit.design.external_name), instrument, _FEWEST_EVENTS)
    yield from residual_checks(fit)
    yield from outlier_checks(estimate, dominant_periods(estimate.design, fit.lags))
