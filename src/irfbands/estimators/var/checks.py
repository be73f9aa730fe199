"""The checks of a VAR."""

from collections.abc import Iterator

import numpy as np

from irfbands.estimators.estimate import Estimate
from irfbands.estimators.first_stage import first_stage
from irfbands.estimators.var.proxy import fitted_instrument
from irfbands.estimators.var.residual_tests import residual_checks
from irfbands.uncertainty.diagnostic import Diagnostic


def checks(estimate: Estimate) -> Iterator[Diagnostic]:
    fit = estimate.fit
    yield from estimate.scheme.checks(estimate.impact, fit.factor, fit.periods)
    if estimate.scheme.instrumented:
        own = estimate.structure.own[0]
        both = np.column_stack([fit.residuals[:, own], fitted_instrument(fit)])
        both = both[~np.isnan(both[:, 1])]
        policy, instrument = (both - both.mean(axis=0)).T
        yield from first_stage(estimate.design.names[own], policy, instrument, controls=1)
    yield from residual_checks(fit)
