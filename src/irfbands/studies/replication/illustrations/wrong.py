"""Two procedures that Sims and Zha (1994) show to be WRONG.

They are here to be seen beside the right ones. No config and no Python function offers them.
"""

import numpy as np

from irfbands.estimators.design import design_from_arrays, lagged
from irfbands.estimators.failures import without_failures
from irfbands.estimators.request import Request
from irfbands.estimators.var.assembly import assemble, standard_fit
from irfbands.estimators.var.bayesian.posterior import unrestricted_posterior
from irfbands.estimators.var.fits.fit import VarFit
from irfbands.estimators.var.fits.least_squares import fit_var
from irfbands.estimators.var.parameters import Parameters, split
from irfbands.uncertainty.draws import Draws
from irfbands.uncertainty.streams import Stream


def mapped_unrestricted_posterior(request: Request) -> Draws:
    """WRONG (section 3): A0 is fitted to draws of a covariance that ignores its restrictions."""
    return without_failures(request, unrestricted_posterior(request))


def blanchard_quah_bootstrap(request: Request) -> Draws:
    """WRONG (section 2), for a VAR without a constant, as theirs is.

    Each sample is one fixed path plus resampled residuals, with no recursion. Its lags are then
    measured with error, so the slopes are biased however long the sample is.
    """
    fit, count = standard_fit(request), request.sampling.n
    generator = request.generator(Stream.SAMPLES)
    fits = [_refit(fit, generator) for _ in range(count)]
    slopes, factors = np.array([f.slopes for f in fits]), np.array([f.factor for f in fits])
    models = Parameters(slopes, factors, np.full(count, fit.lags))
    draws = assemble(request, split(request, models), request.estimate.responses)
    return without_failures(request, draws)


def _refit(fit: VarFit, generator: np.random.Generator) -> VarFit:
    lags, predicted = fit.lags, fit.design.values.copy()
    predicted[lags:] -= fit.residuals  # equation 5
    sample = predicted.copy()
    sample[lags:] = lagged(predicted, lags) @ fit.slopes.T  # equation 6
    sample[lags:] += generator.choice(fit.residuals, fit.periods)
    return fit_var(design_from_arrays(sample, fit.design.names, "n"), lags)
