"""The lag order of each draw, where a criterion chose that of the estimate."""

import numpy as np

from irfbands.base import notes
from irfbands.base.arrays import Integers
from irfbands.estimators.design import Design
from irfbands.estimators.request import Request
from irfbands.estimators.var.bootstrap.samples import Sampler
from irfbands.estimators.var.fits.lag_order import criterion_values
from irfbands.estimators.var.fits.least_squares import controls_of
from irfbands.kernels.bootstrap import residual_determinants
from irfbands.kernels.sampling import Words


def choose_orders(request: Request, sampler: Sampler, design: Design) -> tuple[Words, Integers]:
    """Each sample's random words, and the order that the criterion chooses in it."""
    rule = request.estimate.lag_rule
    criterion, longest = rule.lags, rule.highest(design)
    assert not isinstance(criterion, int)
    controls = controls_of(design, longest)
    words = sampler.words(slice(0, request.sampling.n))

    def choose(chunk: slice) -> Integers:
        determinants = residual_determinants(sampler.process, words.run(chunk), longest, controls)
        values = criterion_values(np.log(determinants), design, criterion)
        # A sample that is singular at the highest order is given that order, and fails there.
        return np.where(np.isnan(values).any(axis=1), longest, values.argmin(axis=1) + 1)

    return words, np.concatenate(request.map(choose, request.chunks(words.count)))


def shares_of_orders(request: Request) -> dict[int, int]:
    """How many draws each lag order gets, of those that get any."""
    weights, count = request.estimate.lag_rule.weights(request.estimate.design), request.sampling.n
    counts = np.diff(np.round(weights.cumsum() * count), prepend=0).astype(int)
    shares = {int(index) + 1: int(counts[index]) for index in np.flatnonzero(counts)}
    listed = [f"{lags} ({n / count:.0%})" for lags, n in shares.items() if n >= count / 100]
    if len(listed) > 1:
        notes.inform(
            f"{request.method}: the criterion's weights share the draws among the lag orders "
            f"{', '.join(listed)}."
        )
    return shares
