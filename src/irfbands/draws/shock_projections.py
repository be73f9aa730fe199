"""The percentile-t bootstrap for projections on an external series.

After Montiel Olea and Plagborg-Møller (2021): samples come from a bias-corrected VAR of the series
and the variables, and each t-ratio is centred on that VAR's response, not on the estimate.
"""

import numpy as np

from irfbands.arrays import Floats
from irfbands.covariance.external import bandwidth, bartlett_root
from irfbands.draws.projections import around
from irfbands.draws.request import Request
from irfbands.draws.result import Draws
from irfbands.draws.samples import sampler_for
from irfbands.estimation import Estimate
from irfbands.identification.shock_projections import Plan, by_horizon, plan_for
from irfbands.identification.structure import cumulate
from irfbands.models.bias import bias_corrected
from irfbands.models.var import VarFit, moving_average

_SAMPLES_AT_ONCE = 32  # their regressors stay in cache from one horizon to the next


def percentile_t(request: Request) -> Draws:
    estimate = request.estimate
    plan = plan_for(estimate.fit, estimate.specification, estimate.structure)
    model = bias_corrected(estimate.fit)
    sampler, truth = sampler_for(request, model), implied_responses(estimate, model)
    _, se = _estimates_and_errors(request, plan, estimate.fit.design.values[None])

    def ratios(samples: Floats) -> Floats:
        responses, own = _estimates_and_errors(request, plan, np.ascontiguousarray(samples))
        return np.divide(responses - truth, own, out=np.zeros_like(own), where=se > 0)

    def chunk_ratios(chunk: slice) -> Floats:
        samples = sampler.samples(chunk)
        parts = np.array_split(samples, -(-len(samples) // _SAMPLES_AT_ONCE))
        return np.concatenate([ratios(part) for part in parts])

    pivots = np.concatenate(request.map(chunk_ratios, request.chunks(request.sampling.n)))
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
    structure, width = request.estimate.structure, bandwidth(request.estimate, request.covariance)
    responses, errors = np.empty((2, len(samples), *request.estimate.responses.shape))
    total = np.zeros((len(samples), samples.shape[1], responses.shape[2]))
    for horizon, (slopes, scores) in enumerate(by_horizon(samples, plan)):
        if structure.cumulated.any():
            total *= structure.cumulated
            total[:, : scores.shape[1]] += scores
            scores = total
        root = bartlett_root(scores.swapaxes(0, 1), width)
        responses[:, horizon, :, 0] = slopes
        errors[:, horizon, :, 0] = np.sqrt(np.einsum("tnk,tnk->nk", root, root))
    return cumulate(structure, responses * structure.directions), errors
