"""Running a draw method."""

from irfbands.base import limits, notes
from irfbands.base.lookup import resolve
from irfbands.config.methods import DRAW_METHODS
from irfbands.estimators.request import Request
from irfbands.estimators.var.assembly import without_failures
from irfbands.uncertainty.draws import Draws


def draw(request: Request) -> Draws:
    estimate = request.estimate
    each = max(estimate.responses.size, estimate.fit.slopes.size, len(estimate.design.values))
    limits.check_numbers(
        request.sampling.n * each, "The draws", "Use fewer draws, variables or horizons."
    )
    design, scheme = estimate.specification.design, estimate.structure.scheme
    wild = request.sampling.innovations == "wild" and design != "shock_lp"
    if wild and scheme != "none" and not DRAW_METHODS[request.method].bayesian:
        notes.warn(
            "Wild innovations leave the residual covariance almost unchanged, so the bands of "
            "identified shocks are too narrow at short horizons (Brüggemann, Jentsch and Trenkler "
            "2016). GARCH and block innovations do not have that fault."
        )
    return without_failures(request, resolve(DRAW_METHODS[request.method].function)(request))
