"""The identified sets of posterior draws of the reduced form (Giacomini and Kitagawa 2021)."""

import numpy as np

from irfbands.base import notes
from irfbands.base.arrays import Floats
from irfbands.base.threads import in_threads
from irfbands.estimators.request import Request
from irfbands.estimators.var.bayesian.candidates import Proposal
from irfbands.kernels.propagation import cholesky_responses
from irfbands.kernels.rotations import extremes
from irfbands.uncertainty.streams import Stream, substream

_MODELS, _MOST_MODELS = 500, 50_000
_STEPS = 4000  # for each shock
_FEWEST_TRIES, _THOROUGHNESS = 3000, 100


def response_bounds(request: Request, proposal: Proposal, tries: int) -> Floats | None:
    """(models, 2, H + 1, K, S). Each reduced form counts once, however large its set.

    The sampler gives each so many `tries`; a set is taken for empty after many times more.
    """
    seed, wanted = request.stream(Stream.SETS), min(request.sampling.n, _MODELS)
    tries, constraints = max(_THOROUGHNESS * tries, _FEWEST_TRIES), proposal.constraints
    shocks = len(constraints.places)
    starts: list[tuple[Floats, ...]] = []
    examined = 0
    while len(starts) < wanted and examined * proposal.batch < _MOST_MODELS:
        models, found = proposal.attempt(substream(seed, 0, examined), tries, 1)
        slopes = proposal.slopes(models.coefficients)
        starts += zip(slopes, models.factor, models.rows, found.rotations, strict=True)
        examined += 1
    share = len(starts) / (examined * proposal.batch)
    if len(starts) < wanted:
        notes.warn(
            f"Only {share:.2%} of the reduced forms have any rotation that meets the restrictions, "
            "too few for a robust region. The data speak against identification.restrictions."
        )
        return None
    notes.inform(
        f"A rotation that meets the restrictions was found for {share:.1%} of the reduced forms. "
        f"The robust region rests on {wanted} of those."
    )

    def bounds(number: int) -> Floats:
        (slopes, factor, rows, start), horizon = starts[number], request.estimate.horizon
        cells = cholesky_responses(slopes[None], factor[None], horizon, proposal.cumulated)[0]
        flat, stream = cells.reshape(-1, len(start)), substream(seed, 1, number)
        found = extremes(rows, constraints.layout, start, flat, _STEPS * shocks, stream)
        return found[:, constraints.places].mT.reshape(2, *cells.shape[:2], shocks)

    return np.array(in_threads(bounds, range(wanted), request.threads, "Bounding the responses"))
