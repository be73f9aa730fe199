"""Searches for boxes that hold a share of the paths.

Paths are stored as (cell, draw), so that testing one cell of all draws is a vector loop.
"""

import numpy as np

from irfbands.arrays import Flags, Floats, Integers
from irfbands.kernels.lanes import kernel


@kernel
def deepest_box(paths: Floats, ordered: Floats, needed: int) -> int:
    """The most order statistics that can go from each tail of each cell with `needed` paths inside.

    `ordered` is `paths` with each cell sorted.
    """
    cells, count = paths.shape
    outside = np.empty(count, np.uint8)
    low, high = (count - needed) // (2 * cells), (count - needed) // 2 + 1
    while high - low > 1:
        depth = (low + high) // 2
        outside[:] = 0
        for cell in range(cells):
            lower, upper = ordered[cell, depth], ordered[cell, count - 1 - depth]
            for i in range(count):
                outside[i] |= (paths[cell, i] < lower) | (paths[cell, i] > upper)
        excluded = 0
        for i in range(count):
            excluded += outside[i]
        if count - excluded >= needed:
            low = depth
        else:
            high = depth
    return low


@kernel
def peel(paths: Floats, order: Integers, kept: Flags, removals: int) -> None:
    """Unflag in `kept`, `removals` times, the path whose removal narrows the envelope most.

    `order` sorts each cell. Only a path on the envelope can narrow it, by its gap to the next one.
    """
    cells, count = paths.shape
    edges = np.zeros((cells, 2), np.int64)
    edges[:, 1] = count - 1
    gains = np.zeros(count)
    for _ in range(removals):
        best = -1
        for cell in range(cells):
            for side in range(2):
                inwards = 1 - 2 * side
                while not kept[order[cell, edges[cell, side]]]:
                    edges[cell, side] += inwards
                behind = edges[cell, side] + inwards
                while not kept[order[cell, behind]]:
                    behind += inwards
                path = order[cell, edges[cell, side]]
                gains[path] += abs(paths[cell, path] - paths[cell, order[cell, behind]])
                if best < 0 or gains[path] > gains[best]:
                    best = path
        kept[best] = False
        for cell in range(cells):
            gains[order[cell, edges[cell, 0]]] = gains[order[cell, edges[cell, 1]]] = 0.0
