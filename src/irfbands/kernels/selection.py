"""Order statistics of each cell, in time linear in the draws. Paths are stored as (cell, draw).

Cut the draws into d groups: at least d of them are no greater than the greatest of the groups'
minima. That bound takes one vector pass, and leaves few draws among which to select. No loop over
the draws branches on their values, which the processor could not predict.
"""

import numpy as np

from irfbands.base.arrays import Floats, Integers
from irfbands.kernels.compiling import kernel, routine


@kernel
def neighbours(paths: Floats, ranks: Integers) -> Floats:
    """(2, 2, ranks, cells): the values of rank r and r + 1, each from below and from above."""
    cells, count = paths.shape
    found, depth = np.empty((2, 2, len(ranks), cells)), 0
    for rank in ranks:
        depth = max(depth, rank + 2)
    least, pool = np.empty(depth), np.empty(count + 1)
    for cell in range(cells):
        for side in range(2):
            sign = 1.0 - 2 * side
            size = _candidates(paths[cell], sign, least, pool)
            for k in range(len(ranks)):
                _select(pool, size, ranks[k] + 1)
                found[0, side, k, cell] = sign * _greatest(pool, ranks[k] + 1)
                found[1, side, k, cell] = sign * pool[ranks[k] + 1]
    return found


@routine
def _candidates(values: Floats, sign: float, least: Floats, pool: Floats) -> int:
    """Put some signed values in `pool`, the `len(least)` lowest among them, and count them."""
    for group in range(len(least)):
        least[group] = sign * values[group]
    for run in range(1, len(values) // len(least)):
        first = np.uint64(run * len(least))
        for group in range(len(least)):
            value = sign * values[first + np.uint64(group)]
            least[group] = value if value < least[group] else least[group]
    bound, size = _greatest(least, len(least)), 0
    for draw in range(len(values)):
        value = pool[np.uint64(size)] = sign * values[draw]
        size += not value > bound
    return size


@routine
def _greatest(values: Floats, size: int) -> float:
    greatest = values[0]
    for i in range(size):
        greatest = values[i] if values[i] > greatest else greatest
    return float(greatest)


@routine
def _select(pool: Floats, size: int, rank: int) -> None:
    """Hoare's selection: the value of that rank goes to its place, with no greater one before."""
    first, stop = 0, size
    while stop - first > 1:
        a, b, c = pool[first], pool[(first + stop) // 2], pool[stop - 1]
        pivot = max(min(a, b), min(max(a, b), c))
        middle = _partition(pool, first, stop, pivot, False)
        if middle == first:  # the pivot is the least, so take off all that tie with it
            middle = _partition(pool, first, stop, pivot, True)
            if rank < middle:
                return
        first, stop = (first, middle) if rank < middle else (middle, stop)


@routine
def _partition(pool: Floats, first: int, stop: int, pivot: float, ties: bool) -> int:
    """Move the values below the pivot to the front, and return where they end."""
    end = np.uint64(first)
    for i in range(np.uint64(first), np.uint64(stop)):
        value = pool[i]
        pool[i], pool[end] = pool[end], value
        end += np.uint64((not value > pivot) if ties else value < pivot)
    return np.int64(end).item()
