"""Skewness-adjusted draws (Grabowski et al. 2018): slopes are mirrored before they propagate."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from irfbands.arrays import Floats
from irfbands.draws.assembly import assemble, responses_of
from irfbands.draws.bootstrap import analytic_corrector
from irfbands.draws.engine import Corrector, resample
from irfbands.draws.models import join, split
from irfbands.draws.request import Request
from irfbands.draws.result import Draws


def mirror(request: Request) -> Draws:
    return _mirrored(request, reflect, None)


def mirror_percentile(request: Request) -> Draws:
    return _mirrored(request, reflect_by_rank, None)


def mirror_percentile_bc(request: Request) -> Draws:
    return _mirrored(request, reflect_by_rank, analytic_corrector)


def reflect(slopes: Floats, centre: Floats) -> Floats:
    """Equation 5."""
    return 2 * centre - slopes


def reflect_by_rank(slopes: Floats, centre: Floats) -> Floats:
    """Equation 6: the draw of rank r takes the reflection of the draw of rank n + 1 - r."""
    values = np.ascontiguousarray(slopes.reshape(len(slopes), -1).T)
    order = np.argsort(values, axis=1)
    swapped = np.empty_like(values)
    np.put_along_axis(swapped, order, np.take_along_axis(values, order[:, ::-1], axis=1), axis=1)
    return reflect(swapped.T.reshape(slopes.shape), centre)


def _mirrored(
    request: Request, reflection: Callable[[Floats, Floats], Floats], corrector: Corrector | None
) -> Draws:
    resampled = resample(request, corrector)
    models = join(resampled.parts)
    for lags in np.unique(models.lags):  # each draw is mirrored about the estimate of its own order
        centre = resampled.orders[lags].centre.slopes
        own = (models.lags == lags, slice(None), slice(centre.shape[1]))
        models.slopes[own] = reflection(models.slopes[own], centre)
    centre = (
        responses_of(request, resampled.generating) if corrector else request.estimate.responses
    )
    return assemble(request, split(request, replace(models, wald_parts=None)), centre)
