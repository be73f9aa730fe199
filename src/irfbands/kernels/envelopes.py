"""Envelopes of subsets of the paths. Paths are stored as (cell, draw)."""

import numpy as np

from irfbands.base.arrays import Flags, Floats
from irfbands.kernels.compiling import kernel
from irfbands.kernels.tails import plant, take

_RUN = 128


@kernel
def hull(paths: Floats, kept: Flags, limits: Floats) -> None:
    """Fill `limits` (2, subsets, cells) with the range of each subset, a row of `kept`."""
    lower, upper = np.empty(_RUN), np.empty(_RUN)
    for subset in range(len(kept)):
        for cell in range(len(paths)):
            lower[:], upper[:] = np.inf, -np.inf
            for first in range(0, paths.shape[1], _RUN):  # side by side, which vectorises
                values, flags = (
                    paths[cell, first : first + _RUN],
                    kept[subset, first : first + _RUN],
                )
                for i in range(len(values)):
                    lower[i] = values[i] if flags[i] & (values[i] < lower[i]) else lower[i]
                    upper[i] = values[i] if flags[i] & (values[i] > upper[i]) else upper[i]
            limits[0, subset, cell], limits[1, subset, cell] = lower.min(), upper.max()


@kernel
def peel(paths: Floats, beyond: int, needed: int) -> Flags:
    """Flag the `needed` paths that stay. First go the `beyond` outermost draws of each tail, and
    then, one at a time, the path whose removal narrows the envelope most.

    Only a path on the envelope can narrow it, by its gap to the next one. So each tail keeps its
    two outermost draws at hand, and is opened no deeper than that takes.
    """
    cells, count = paths.shape
    trees, taken = plant(paths)
    kept, gains = np.ones(count, np.bool_), np.zeros(count)
    outer = np.empty((cells, 2, 2), np.int64)
    for rank in range(beyond + 2):
        for cell in range(cells):
            for side in range(2):
                draw = take(paths, trees, taken, cell, side)
                if rank < beyond:
                    kept[draw] = False
                else:
                    outer[cell, side, rank - beyond] = draw
    for _ in range(kept.sum() - needed):
        best = -1
        for cell in range(cells):
            for side in range(2):
                edge, behind = outer[cell, side, 0], outer[cell, side, 1]
                while not (kept[edge] and kept[behind]):
                    edge = edge if kept[edge] else behind
                    behind = take(paths, trees, taken, cell, side)
                outer[cell, side, 0], outer[cell, side, 1] = edge, behind
                gains[edge] += abs(paths[cell, edge] - paths[cell, behind])
                if best < 0 or gains[edge] > gains[best]:
                    best = edge
        kept[best] = False
        for cell in range(cells):
            for side in range(2):
                gains[outer[cell, side, 0]] = 0.0
    return kept
