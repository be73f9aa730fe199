"""The studentised mirror bootstrap: this package's own method, and its default for a VAR.

A bootstrap sample's estimation error is divided by that sample's own standard errors, which makes
it nearly pivotal. It is then multiplied by the data's standard errors and taken off the estimate.
That reverses bias and skewness, as the mirroring of Grabowski et al. does, and conditions on how
informative the data are, as Sims and Zha ask. With A, P and L the slopes, the residual factor and
the lag factor of the data, b marking a sample and c the bias-corrected model that generates it:

    A* = A - P Pb⁻¹ (Ab - Ac) Lb L⁻¹        P* = P Pb⁻¹ Pc

The evidence for it is simulation, in docs/choosing-a-band.md.
"""

from dataclasses import replace

import numpy as np

from irfbands.base import notes
from irfbands.base.arrays import Floats
from irfbands.estimators.request import Request
from irfbands.estimators.var.assembly import assemble, responses_of
from irfbands.estimators.var.bias import is_stable, largest_roots
from irfbands.estimators.var.bootstrap import analytic_corrector
from irfbands.estimators.var.engine import Order, resample
from irfbands.estimators.var.fit import roots
from irfbands.estimators.var.parameters import Parameters
from irfbands.estimators.var.proxy import instrument_moment
from irfbands.kernels.bootstrap import Fits
from irfbands.kernels.deviations import studentize
from irfbands.uncertainty.draws import Draws


def mirror_studentized(request: Request) -> Draws:
    fit = request.estimate.fit
    # Local to unity: a true unit root stays well inside, and so does an explosive estimate.
    ceiling = max(np.abs(roots(fit.slopes)).max(), 1) + 1 / fit.periods
    resampled = resample(request, analytic_corrector, mirrored_pivots)
    parts, counts = zip(
        *request.map(lambda part: damp(part, ceiling), resampled.parts), strict=True
    )
    if damped := sum(counts):
        notes.inform(
            f"{request.method}: {damped} of {request.sampling.n} draws had a root above "
            f"{ceiling:.4f}, and are damped to that. That is usual if the estimate has a root near "
            "one."
        )
    return assemble(request, parts, responses_of(request, resampled.generating))


def mirrored_pivots(fits: Fits, order: Order, moment: Floats | None) -> Parameters:
    fit, truth = order.fit, order.truth
    centre = order.centre.slopes
    if fit.lags > truth.lags:  # the lags that the truth lacks are estimates of zero
        centre = np.pad(truth.slopes, [(0, 0), (0, centre.shape[1] - truth.slopes.shape[1])])
    errors, ratios = studentize(fits.slopes, fits.factor, fits.lag_factor, (centre, truth.factor))
    slopes = fit.slopes - _between(fit.factor, errors, np.linalg.inv(fit.lag_factor))
    factor = _between(fit.factor, ratios)
    if moment is not None:
        error = _direction(moment, fits.factor) - _direction(instrument_moment(truth), truth.factor)
        moment = factor @ (_direction(instrument_moment(fit), fit.factor) - error)
    return Parameters(slopes, factor, np.full(len(slopes), fit.lags), moment=moment)


def damp(models: Parameters, ceiling: float) -> tuple[Parameters, int]:
    """Scale the roots of each draw whose largest exceeds `ceiling`. Also the number of those.

    Mirroring turns the long lower tail of a root near one into a long explosive tail, which adds
    much to a band's width and little to its coverage.
    """
    size, states = models.slopes.shape[1:]
    lag = np.arange(states) // size + 1
    excessive = np.flatnonzero(~is_stable(models.slopes * ceiling**-lag))
    slopes = models.slopes.copy(order="K")
    for order in np.unique(models.lags[excessive]):
        own = excessive[models.lags[excessive] == order]
        largest = largest_roots(slopes[own, :, : order * size])
        slopes[own] *= (ceiling / largest)[:, None, None] ** lag
    return replace(models, slopes=slopes), len(excessive)


def _between(left: Floats, draws: Floats, right: Floats | None = None) -> Floats:
    """`left` @ each draw @ `right`, as two large products in the kernels' layout."""
    packed = draws.transpose(1, 2, 0)
    if right is not None:
        packed = right.T @ packed
    return np.tensordot(left, packed, 1).transpose(2, 0, 1)


def _direction(moment: Floats, factor: Floats) -> Floats:
    """A proxy's shock among the Cholesky shocks: a unit vector."""
    loadings = np.linalg.solve(factor, moment)
    return loadings / np.linalg.norm(loadings, axis=-2, keepdims=True)
