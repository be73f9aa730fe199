"""Running a draw method."""

from pkgutil import resolve_name

from irfbands import limits
from irfbands.draws.assembly import without_failures
from irfbands.draws.registry import DRAW_METHODS
from irfbands.draws.request import Request
from irfbands.draws.result import Draws


def draw(request: Request) -> Draws:
    estimate = request.estimate
    each = max(estimate.responses.size, estimate.fit.slopes.size, len(estimate.design.values))
    limits.check_numbers(
        request.sampling.n * each, "The draws", "Use fewer draws, variables or horizons."
    )
    return without_failures(request, resolve_name(DRAW_METHODS[request.method].function)(request))
