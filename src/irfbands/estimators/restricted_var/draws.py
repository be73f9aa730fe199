"""The studentised mirror bootstrap under restrictions.

Each sample is fitted under the restrictions, and its error is whitened by its own moments. That
error is taken off the estimate in the data's whitened coordinates, and the result is brought back
to the nearest model that obeys the restrictions. Without any, this is `var.bootstrap.studentized`,
but for the bias: Pope's formula does not apply, so a first round of samples measures it.
"""

from dataclasses import replace

import numpy as np

from irfbands.base import notes
from irfbands.base.arrays import Floats
from irfbands.estimators.failures import require_enough
from irfbands.estimators.request import Request
from irfbands.estimators.var.assembly import assemble, responses_of, standard_fit
from irfbands.estimators.var.bootstrap.samples import Sampler, restricted_factor, sampler_for
from irfbands.estimators.var.bootstrap.studentized import ceiling_of, damp, note_damping
from irfbands.estimators.var.fits.fit import VarFit
from irfbands.estimators.var.fits.restricted import Surface, surface_of
from irfbands.estimators.var.fits.stability import is_stable, is_within
from irfbands.estimators.var.parameters import Parameters, join, split
from irfbands.identification.likelihood import inverses
from irfbands.uncertainty.draws import Draws
from irfbands.uncertainty.streams import Stream

_BIAS_DRAWS = 256
_SHARES = np.linspace(1, 0, 11)  # of a change that is tried, until the model is stable
_MOST_STEPS = 12


def mirror_studentized(request: Request) -> Draws:
    surface, scale = standard_surface(request), request.estimate.fit.residual_sd
    truth = corrected(request, surface)
    sampler, ceiling = sampler_for(request, truth, scale), ceiling_of(surface.fit)
    factor = restricted_factor(request, truth, scale)
    factor = truth.factor if factor is None else factor

    def models(chunk: slice) -> tuple[Parameters, int]:
        errors, inverse_roots = _pivots(surface, sampler, truth, chunk)
        lags = np.full(len(errors), truth.lags)
        slopes = surface.moved(-errors)[..., : truth.slopes.shape[1]]
        drawn = Parameters(slopes, np.tril(surface.root @ inverse_roots @ factor), lags)
        if truth.rank is None:
            return damp(drawn, ceiling)
        return _drawn_in(surface, drawn, -errors, ceiling)

    parts, counts = zip(*request.map(models, request.chunks(request.sampling.n)), strict=True)
    note_damping(request, sum(counts), ceiling)
    usable = np.concatenate([np.isfinite(part.factor).all(axis=(1, 2)) for part in parts])
    if not usable.all():
        require_enough(request, int(usable.sum()))
        parts = tuple(split(request, join(parts).take(usable)))
    return assemble(request, parts, responses_of(request, truth))


def standard_surface(request: Request) -> Surface:
    return surface_of(request.estimate.specification, standard_fit(request))


def corrected(request: Request, surface: Surface) -> VarFit:
    """The fit less its bias, as far as that leaves a stable model stable (Kilian 1998)."""
    fit, system = surface.fit, surface.system
    plain = system.fitted(fit, surface.coefficients, fit.freedom)
    sampler = sampler_for(request, plain, request.estimate.fit.residual_sd, Stream.BIAS)
    errors = _pivots(surface, sampler, plain, slice(0, _BIAS_DRAWS))[0]
    bias = np.nan_to_num(errors).mean(axis=0)
    tried = surface.moved(-_SHARES[:, None, None] * bias)
    slopes = tried[..., : fit.slopes.shape[1]]
    stable = is_stable(slopes) if fit.rank is None else is_within(slopes, 1 + 0.1 / fit.periods)
    share = stable.argmax() if stable[-1] else -1
    if _SHARES[share] < 1:
        notes.inform(
            f"{request.method}: {_SHARES[share]:.0%} of the estimate's bias is removed, since the "
            "model would not be stable with more."
        )
    return system.fitted(fit, tried[share], fit.freedom)


def _pivots(
    surface: Surface, sampler: Sampler, truth: VarFit, chunk: slice
) -> tuple[Floats, Floats]:
    """Each sample's whitened error, and the inverse factor of its residuals' cross-product."""
    system = surface.system
    coefficients = system.coefficients(truth)
    combine = system.combining(surface.basis, coefficients)
    samples = system.regress(sampler.process, sampler.words(chunk), combine, surface.corner)
    errors = surface.refitted(samples, coefficients)
    # What the restrictions keep out of the coefficients goes back into the residuals.
    rest = samples.whitened - errors
    failed = np.isnan(rest).any(axis=(1, 2), keepdims=True)
    growth = np.eye(len(coefficients)) + np.where(failed, 0, rest @ rest.mT)
    shrink = inverses(np.linalg.cholesky(growth))
    return shrink @ errors, shrink @ samples.inverse_root


def _drawn_in(
    surface: Surface, models: Parameters, changes: Floats, ceiling: float
) -> tuple[Parameters, int]:
    """Scaling the roots, as `damp` does, would move the unit roots. So an explosive draw moves
    towards the estimate, in steps of a fifth of the way, until its roots are below the ceiling."""
    slopes = np.array(models.slopes)
    rows = np.flatnonzero(~is_within(slopes, ceiling) & np.isfinite(slopes[:, 0, 0]))
    count = len(rows)
    for step in range(1, _MOST_STEPS + 1):
        if rows.size:
            slopes[rows] = surface.moved(changes[rows] * 0.8**step)[..., : slopes.shape[2]]
            rows = rows[~is_within(slopes[rows], ceiling)]
    return replace(models, slopes=slopes), count
