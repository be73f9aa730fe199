"""Bands for all responses of a source, one family of cells at a time."""

from dataclasses import dataclass

import numpy as np

from irfbands.bands.cutting import families, family_of
from irfbands.bands.family import Family, Limits
from irfbands.base.arrays import Floats
from irfbands.base.errors import InputError
from irfbands.base.lookup import module_for
from irfbands.config.bands import BandSettings
from irfbands.config.methods import BAND_METHODS
from irfbands.uncertainty.covariance import Covariance
from irfbands.uncertainty.draws import Draws


@dataclass(frozen=True)
class ResponseBands:
    """Each has shape (levels, H + 1, K, S), with NaN outside the window of horizons."""

    lower: Floats
    upper: Floats


def family_limits(method: str, family: Family, levels: Floats) -> Limits:
    """A cell that does not vary is left out of the family, and gets a band of zero width."""
    free, value = family.varying()
    if family.weights is not None and not BAND_METHODS[method].weighted:
        raise InputError(f"The method {method} counts paths, and has no weighted form.")
    function = getattr(module_for("irfbands.bands.{}", BAND_METHODS[method].module), method)
    if free.all():
        return function(family, levels)
    lower, upper = np.tile(value, (2, len(levels), 1))
    if free.any():
        lower[:, free], upper[:, free] = function(family.cells(free), levels)
    return Limits(lower, upper)


def response_bands(
    source: Draws | Covariance,
    method: str,
    settings: BandSettings,
    pivot: Covariance | None = None,
) -> ResponseBands:
    """`pivot` is the covariance for whose statistics the draws give critical values, if any."""
    levels, estimate = np.array(settings.levels), source.estimate
    first, last = settings.window(len(estimate) - 1)
    lower, upper = np.full((2, len(levels), *estimate.shape), np.nan)
    scope = settings.family if BAND_METHODS[method].joint else "path"
    for responses, shocks in families(scope, *estimate.shape[1:]):
        cells = (slice(first, last + 1), responses, shocks)
        limits = family_limits(method, family_of(source, cells, settings, pivot), levels)
        shape = (len(levels), *estimate[cells].transpose(1, 2, 0).shape)
        for target, values in zip((lower, upper), limits, strict=True):
            target[:, *cells] = values.reshape(shape).transpose(0, 3, 1, 2)
    return ResponseBands(lower, upper)
