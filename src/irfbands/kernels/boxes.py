"""Searches for boxes that hold a share of the paths. Paths are stored as (cell, draw)."""

import numpy as np

from irfbands.arrays import Flags, Floats, Integers
from irfbands.kernels.lanes import kernel, routine

_FAN = 8
_RUN = 128


@kernel
def deepest_boxes(paths: Floats, needed: Integers, limits: Floats) -> Integers:
    """For each count `needed`, the narrowest equal-tailed box with as many paths inside.

    Fills `limits` (2, counts, cells), and returns how many draws lie beyond each limit. Only the
    few most extreme draws of a cell matter, so they are drawn from a tournament tree, one from each
    tail of each cell in a round, until too many paths have been touched. Nothing is sorted.
    """
    cells, count = paths.shape
    groups = 1
    while groups * _FAN < count:
        groups *= 2
    # Leaf g stands for draws g, g + groups, ... A node at i < n, of a level with n nodes, is stored
    # at n + i and has the children i and i + n of the next level: building it is a vector loop.
    trees = np.empty((cells, 2, 2 * groups))
    for cell in range(cells):
        _build(paths[cell], trees[cell, 0], trees[cell, 1])
    taken = np.zeros((cells, 2, groups), np.uint8)
    edges, touched = np.empty((2, cells)), np.zeros(count, np.bool_)
    depths, inside = np.zeros(len(needed), np.int64), count
    for depth in range((count - needed.min()) // 2 + 1):
        holding = inside
        for cell in range(cells):
            for side in range(2):
                draw = _take(paths, trees, taken, cell, side)
                edges[side, cell] = paths[cell, draw]
                inside -= not touched[draw]
                touched[draw] = True
        for level in range(len(needed)):
            if holding >= needed[level]:
                depths[level] = depth
                for cell in range(cells):
                    limits[0, level, cell], limits[1, level, cell] = edges[0, cell], edges[1, cell]
        if inside < needed.min():
            break
    return depths


@routine
def _build(values: Floats, lows: Floats, highs: Floats) -> None:
    """Trees of minima, of the values and of their negatives."""
    groups = len(lows) // 2
    for tree, sign in ((lows, 1.0), (highs, -1.0)):
        leaves = tree[groups:]
        for g in range(groups):
            leaves[g] = sign * values[g]
        for first in range(groups, len(values), groups):
            run = values[first : first + groups]
            for g in range(len(run)):
                value = sign * run[g]
                leaves[g] = value if value < leaves[g] else leaves[g]
        nodes = groups // 2
        while nodes:
            level, left, right = tree[nodes:], tree[2 * nodes :], tree[3 * nodes :]
            for i in range(nodes):
                level[i] = left[i] if left[i] < right[i] else right[i]
            nodes //= 2


@routine
def _take(paths: Floats, trees: Floats, taken: Integers, cell: int, side: int) -> int:
    """Remove the most extreme draw that is left in one tail, and return its number."""
    groups, least, sign = taken.shape[2], trees[cell, side, 1], 1.0 - 2 * side
    group, nodes = 0, 1
    while nodes < groups:
        group += nodes * (trees[cell, side, np.uint64(2 * nodes + group)] != least)
        nodes *= 2
    gone, member, first, second = taken[cell, side, group], 0, np.inf, np.inf
    for k in range(_FAN):
        draw = group + k * groups
        if draw < paths.shape[1]:
            value = np.inf if gone >> k & 1 else sign * paths[cell, np.uint64(draw)]
            member = k if value < first else member
            second = min(second, max(first, value))
            first = min(first, value)
    taken[cell, side, group] = gone | 1 << member
    node = group
    while nodes > 1:
        trees[cell, side, np.uint64(nodes + node)] = second
        second = min(second, trees[cell, side, np.uint64(nodes + (node ^ nodes // 2))])
        nodes //= 2
        node &= nodes - 1
    trees[cell, side, 1] = second
    return group + member * groups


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
