"""Envelopes of subsets of the paths. Paths are stored as (cell, draw)."""

import numpy as np

from irfbands.arrays import Flags, Floats, Integers
from irfbands.kernels.lanes import kernel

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
def peel(paths: Floats, tails: Integers, kept: Flags, removals: int) -> None:
    """Unflag in `kept`, `removals` times, the path whose removal narrows the envelope most.

    Only a path on the envelope can narrow it, by its gap to the next one. `tails` comes from
    `extremes`, and is at least one deeper than the number of paths that are unflagged in the end.
    """
    cells = len(paths)
    edges, gains = np.zeros((cells, 2), np.int64), np.zeros(len(kept))
    for _ in range(removals):
        best = -1
        for cell in range(cells):
            for side in range(2):
                while not kept[tails[cell, side, edges[cell, side]]]:
                    edges[cell, side] += 1
                behind = edges[cell, side] + 1
                while not kept[tails[cell, side, behind]]:
                    behind += 1
                path = tails[cell, side, edges[cell, side]]
                gains[path] += abs(paths[cell, path] - paths[cell, tails[cell, side, behind]])
                if best < 0 or gains[path] > gains[best]:
                    best = path
        kept[best] = False
        for cell in range(cells):
            for side in range(2):
                gains[tails[cell, side, edges[cell, side]]] = 0.0
