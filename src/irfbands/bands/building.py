"""Bands for all responses of a source, one family of cells at a time."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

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


def families(scope: str, responses: int, shocks: int) -> Iterator[tuple[slice, slice]]:
    every = slice(None)
    for response in [every] if scope != "path" else [slice(i, i + 1) for i in range(responses)]:
        for shock in [every] if scope == "all" else [slice(j, j + 1) for j in range(shocks)]:
            yield response, shock


def family_of(
    source: Draws | Covariance,
    cells: tuple[slice, slice, slice],
    settings: BandSettings,
    pivot: Covariance | None,
) -> Family:
    """Cells are ordered by response, shock and horizon."""
    estimate = source.estimate[cells].transpose(1, 2, 0)

    def by_cell(stack: Floats) -> Floats:
        return np.ascontiguousarray(stack[:, *cells].transpose(2, 3, 1, 0)).reshape(-1, len(stack))

    if isinstance(source, Covariance):
        return Family(estimate.ravel(), root=by_cell(source.root).T)
    several = estimate[..., 0].size > 1
    # The last column of the Wald scores stands for all shocks at once.
    column = -1 if cells[2].start is None else cells[2].start
    return Family(
        estimate.ravel(),
        paths=by_cell(source.paths),
        weights=source.weights,
        root=None if pivot is None else by_cell(pivot.root).T,
        wald=None if source.wald is None else source.wald[:, column],
        path_of=np.arange(estimate.size) // estimate.shape[-1] if several else None,
        pivotal=pivot is not None,
        textbook_kernel=settings.hdr_kernel == "textbook",
    )
