"""Draws of the responses, and samples from the fitted model, whatever the estimator."""

from irfbands.base import limits
from irfbands.estimators.estimator import estimator_of
from irfbands.estimators.failures import without_failures
from irfbands.estimators.longer import with_longer_draws
from irfbands.estimators.request import Request
from irfbands.estimators.world import World
from irfbands.uncertainty.draws import Draws


def draw(request: Request) -> Draws:
    estimate = request.estimate
    each = max(estimate.responses.size, estimate.fit.slopes.size, len(estimate.design.values))
    limits.check_numbers(
        request.sampling.n * each, "The draws", "Use fewer draws, variables or horizons."
    )
    method = estimator_of(estimate.specification).draw_methods[request.method]
    draws = with_longer_draws(request, method) if request.sampling.longer_lags else method(request)
    return without_failures(request, draws)


def fitted_world(request: Request) -> World:
    return estimator_of(request.estimate.specification).world(request)
