"""Draws of the responses, and samples from the fitted model, whatever the estimator."""

from typing import Protocol

from irfbands.base import limits
from irfbands.base.lookup import module_for
from irfbands.estimators.failures import without_failures
from irfbands.estimators.request import Request
from irfbands.estimators.world import World
from irfbands.uncertainty.draws import Draws


class DrawsModule(Protocol):
    """It also has a function from a `Request` to `Draws` for each of its draw methods."""

    def world(self, request: Request) -> World:
        """The fitted, bias-corrected model as the truth, with samples of the user's length.

        Trends, dummies and exogenous series stay as they are.
        """


def draw(request: Request) -> Draws:
    estimate = request.estimate
    each = max(estimate.responses.size, estimate.fit.slopes.size, len(estimate.design.values))
    limits.check_numbers(
        request.sampling.n * each, "The draws", "Use fewer draws, variables or horizons."
    )
    return without_failures(request, getattr(_module(request), request.method)(request))


def fitted_world(request: Request) -> World:
    return _module(request).world(request)


def _module(request: Request) -> DrawsModule:
    return module_for("irfbands.estimators.{}.draws", request.estimate.folder)
