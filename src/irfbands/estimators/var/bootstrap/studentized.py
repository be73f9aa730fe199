"""The studentised mirror bootstrap: this package's own method, and its default for a VAR.

A bootstrap sample's estimation error is divided by that sample's own standard errors, which makes
it nearly pivotal. It is then multiplied by the data's standard errors and taken off the estimate.
That reverses bias and skewness, as the mirroring of Grabowski et al. does, and conditions on how
informative the data are, as Sims and Zha ask. With A, P and L the slopes, the residual factor and
the lag factor of the data, b marking a sample and c the bias-corrected model that generates it:

    A* = A - P Pb⁻¹ (Ab - Ac) Lb L⁻¹        P* = P Pb⁻¹ Pc

docs/methods.md gives the steps. The evidence for it is simulation, in docs/evidence.md.
"""

from dataclasses import replace

import numpy as np

from irfbands.base import notes
from irfbands.base.arrays import Floats
from irfbands.estimators.request import Request
from irfbands.estimators.var.assembly import assemble, responses_of
from irfbands.estimators.var.bootstrap.engine import Order, resample
from irfbands.estimators.var.bootstrap.residual import analytic_corrector
from irfbands.estimators.var.dynamics import roots
from irfbands.estimators.var.fits.fit import VarFit
from irfbands.estimators.var.fits.stability import is_stable, largest_roots, scaled_roots
from irfbands.estimators.var.parameters import Parameters
from irfbands.estimators.var.proxy import instrument_moment
from irfbands.kernels.bootstrap import Fits
from irfbands.kernels.deviations import studentize
from irfbands.kernels.lanes import take
from irfbands.uncertainty.draws import Draws


def mirror_studentized(request: Request) -> Draws:
    ceiling, counts = ceiling_of(request.estimate.fit), []

    def treat(fits: Fits, order: Order, moment: Floats | None) -> Parameters:
        models, count = damp(mirrored_pivots(fits, order, moment), ceiling)
        counts.append(count)
        return models

    resampled = resample(request, analytic_corrector, treat)
    note_damping(request, sum(counts), ceiling)
    return assemble(request, resampled.parts, responses_of(request, resampled.generating))


def note_damping(request: Request, damped: int, ceiling: float) -> None:
    if damped:
        notes.inform(
            f"{request.method}: {damped} of {request.sampling.n} draws had a root above "
            f"{ceiling:.4f}, and are damped to that. That is usual if the estimate has a root near "
            "one."
        )


def mirrored_pivots(fits: Fits, order: Order, moment: Floats | None) -> Parameters:
    fit, truth = order.fit, order.truth
    centre = order.centre.slopes
    if fit.lags > truth.lags:  # the lags that the truth lacks are estimates of zero
        centre = np.pad(truth.slopes, [(0, 0), (0, centre.shape[1] - truth.slopes.shape[1])])
    errors, ratios = studentize(fits.slopes, fits.factor, fits.lag_factor, (centre, truth.factor))
    slopes = fit.slopes - _between(fit.factor, errors, fit.inverse_lag_factor)
    factor = _between(fit.factor, ratios)
    if moment is not None:
        error = _direction(moment, fits.factor) - _direction(instrument_moment(truth), truth.factor)
        moment = factor @ (_direction(instrument_moment(fit), fit.factor) - error)
    return Parameters(slopes, factor, np.full(len(slopes), fit.lags), moment=moment)


def ceiling_of(fit: VarFit) -> float:
    """Local to unity: a true unit root stays well inside, and so does an explosive estimate."""
    return max(np.abs(roots(fit.slopes)).max(), 1) + 1 / fit.periods


def damp(models: Parameters, ceiling: float) -> tuple[Parameters, int]:
    """Scale the roots of each draw whose largest exceeds `ceiling`. Also the number of those.

    Mirroring turns the long lower tail of a root near one into a long explosive tail, which adds
    much to a band's width and little to its coverage.
    """
    stable = is_stable(models.slopes)
    explosive = np.flatnonzero(~stable & np.isfinite(models.slopes[:, 0, 0]))
    factors, slopes = np.ones(len(stable)), models.slopes
    if explosive.size:
        factors[explosive] = np.minimum(ceiling / largest_roots(take(slopes, explosive)), 1)
        slopes = scaled_roots(slopes, factors)
    return replace(models, slopes=slopes, stable=stable), int((factors < 1).sum())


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
