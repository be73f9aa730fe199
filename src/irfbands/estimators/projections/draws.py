"""Bootstrap draws for local projections.

Projections generate no data, so the samples come from a VAR of the same order. The projections of
those samples scatter about that VAR's responses, not about the estimate: it is their deviations
that carry over.
"""

import numpy as np

from irfbands.base.arrays import Floats
from irfbands.estimators.projections.fit import project
from irfbands.estimators.request import Request
from irfbands.estimators.var import bias
from irfbands.estimators.var.assembly import around, responses_of, standard_fit
from irfbands.estimators.var.fit import VarFit
from irfbands.estimators.var.percentile_t import percentile_t_from
from irfbands.estimators.var.samples import resampled_world, sampler_for
from irfbands.estimators.world import World
from irfbands.identification.reduced_form import ReducedForm
from irfbands.identification.structure import structural_responses
from irfbands.uncertainty.draws import Draws


def residual(request: Request) -> Draws:
    model = standard_fit(request, request.estimate.fit.lags)
    return around(request, request.estimate.responses, _errors(request, model))


def bias_corrected(request: Request) -> Draws:
    """The mean error under the corrected VAR is taken off the estimate and off each draw."""
    errors = _errors(request, _corrected_var(request))
    mean = np.nanmean(errors, axis=0)
    return around(request, request.estimate.responses - mean, errors - mean)


def percentile_t(request: Request) -> Draws:
    return percentile_t_from(request, _corrected_var(request))


def world(request: Request) -> World:
    return resampled_world(request, _corrected_var(request))


def _corrected_var(request: Request) -> VarFit:
    return bias.bias_corrected(standard_fit(request, request.estimate.fit.lags))


def _errors(request: Request, model: VarFit) -> Floats:
    estimate, structure = request.estimate, request.estimate.structure
    scale, horizon = estimate.fit.residual_sd, estimate.horizon
    sampler = sampler_for(request, model, scale)

    def responses(chunk: slice) -> Floats:
        fitted = project(sampler.samples(chunk) * scale, estimate.design, model.lags, horizon)
        impact = estimate.scheme.impact(ReducedForm(fitted.slopes, fitted.factor), estimate.impact)
        return structural_responses(structure, fitted.reduced, impact)

    paths = np.concatenate(request.map(responses, request.chunks(request.sampling.n)))
    return paths - responses_of(request, model)
