"""The percentile-t bootstrap for projections on an external series.

After Montiel Olea and Plagborg-Møller (2021): samples come from a bias-corrected VAR of the series
and the variables, and each t-ratio is centred on that VAR's response, not on the estimate.
Every second ratio is reversed, which makes the bands symmetric: the ratios' skewness is estimated
too poorly to be of use, and symmetric bands covered better in simulations.
"""

import numpy as np

from irfbands.base.arrays import Floats
from irfbands.estimators.estimate import Estimate
from irfbands.estimators.projections.draws import around
from irfbands.estimators.request import Request
from irfbands.estimators.shock_projections.covariance import bandwidth
from irfbands.estimators.shock_projections.fit import Plan, plan_for
from irfbands.estimators.var.bias import bias_corrected
from irfbands.estimators.var.fit import VarFit, moving_average
from irfbands.estimators.var.samples import sampler_for
from irfbands.identification.structure import cumulate
from irfbands.kernels.projections import project_samples
from irfbands.uncertainty.draws import Draws


def percentile_t(request: Request) -> Draws:
    estimate = request.estimate
    plan = plan_for(estimate.fit, estimate.specification, estimate.structure)
    model = bias_corrected(estimate.fit)
    sampler, truth = sampler_for(request, model), implied_responses(estimate, model)
    _, se = _estimates_and_errors(request, plan, estimate.fit.design.values[None])

    def ratios(chunk: slice) -> Floats:
        responses, own = _estimates_and_errors(request, plan, sampler.samples(chunk))
        return np.divide(responses - truth, own, out=np.zeros_like(own), where=se > 0)

    pivots = np.concatenate(request.map(ratios, request.chunks(request.sampling.n)))
    pivots[1::2] *= -1
    return around(request, estimate.responses, -pivots * se)


def implied_responses(estimate: Estimate, model: VarFit) -> Floats:
    """What the projections estimate, if `model` generates the system."""
    specification, structure = estimate.specification, estimate.structure
    paths = moving_average(model.slopes, specification.horizon) @ model.factor[:, :1]
    paths = paths / paths[0, 0 if structure.scheme == "observed" else 1 + structure.own[0]]
    if specification.model.long_differences:
        paths = paths.cumsum(axis=0)
    return cumulate(structure, paths[:, 1:] * structure.directions)


def _estimates_and_errors(request: Request, plan: Plan, samples: Floats) -> tuple[Floats, Floats]:
    """Each (draws, H + 1, K, 1), as reported."""
    structure = request.estimate.structure
    responses, errors = project_samples(
        samples,
        plan.controls[plan.lags :],
        plan.horizon,
        plan.regressor,
        common=plan.common,
        differenced=plan.differenced,
        cumulated=structure.cumulated,
        bandwidth=bandwidth(request.estimate, request.covariance),
    )
    if plan.regressor:  # it moves itself by one: what is left is rounding
        errors[:, 0, plan.regressor - 1] = 0
    return responses[..., None] * structure.directions, errors[..., None]
