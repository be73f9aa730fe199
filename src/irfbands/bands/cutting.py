"""Cutting the responses of a source into families of cells."""

from collections.abc import Iterator

import numpy as np

from irfbands.bands.family import Family
from irfbands.base.arrays import Floats
from irfbands.config.bands import BandSettings
from irfbands.uncertainty.covariance import Covariance
from irfbands.uncertainty.draws import Draws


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

    numerators = denominators = None
    if (ratio := source.ratio) is not None:
        rows = len(ratio.denominators)
        denominators = by_cell(np.broadcast_to(ratio.denominators, (rows, *source.estimate.shape)))
        if ratio.numerators is not None:
            usable = np.isfinite(ratio.numerators[:, -1]).all(axis=(1, 2))
            both = by_cell(ratio.numerators), denominators
            numerators, denominators = (each.compress(usable, axis=1) for each in both)
    if isinstance(source, Covariance):
        null_root = None if source.null_root is None else by_cell(source.null_root).T
        root = by_cell(source.root).T
        return Family(estimate.ravel(), root=root, denominators=denominators, null_root=null_root)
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
        numerators=numerators,
        denominators=denominators,
    )
