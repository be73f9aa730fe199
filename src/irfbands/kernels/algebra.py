"""Small-matrix algebra on `Lanes`, for use inside kernels.

A kernel copies one block of draws into scratch matrices (row, column, lane), which are contiguous
and stay in cache, works there, and copies the results out. No routine branches on a value, since
all lanes take the same path: a draw that fails comes out as NaN.
"""

import numpy as np

from irfbands.base.arrays import Floats
from irfbands.kernels.compiling import pasted, routine
from irfbands.kernels.lanes import LANES, Lanes, as_lanes, if_less, splat, sqrt
from irfbands.kernels.products import SIDE, add_product, multiply

ROUNDING = 2.0**-52
# A Cholesky pivot below this share of its diagonal entry is rounding error.
_SMALLEST_PIVOT = 1e-13


@routine
def scratch(rows: int, columns: int) -> Lanes:
    """Zeros that start on a cache line."""
    size = rows * columns * LANES
    raw = np.empty(size + 8)
    skip = (8 - np.int64(raw.ctypes.data) // 8 % 8) % 8
    matrix = as_lanes(raw[skip : skip + size].reshape(rows, columns * LANES))
    clear(matrix)
    return matrix


@routine
def clear(matrix: Lanes) -> None:
    for i in range(matrix.shape[0]):
        for j in range(matrix.shape[1]):
            matrix[i, j] = splat(0.0)


@routine
def load(matrix: Lanes, packed: Floats, block: int) -> None:
    """Copy one block of `packed` (rows, columns, draws) into the corner of `matrix`."""
    source = as_lanes(packed)
    for i in range(source.shape[0]):
        for j in range(source.shape[1]):
            matrix[i, j] = source[i, j, block]


@routine
def store(packed: Floats, block: int, matrix: Lanes) -> None:
    """The reverse of `load`."""
    target = as_lanes(packed)
    for i in range(target.shape[0]):
        for j in range(target.shape[1]):
            target[i, j, block] = matrix[i, j]


@routine
def cholesky(matrix: Lanes) -> None:
    """Replace a symmetric matrix's lower triangle with its Cholesky factor. Zeros above it stay."""
    size = matrix.shape[0]
    for first in range(0, size, SIDE):
        stop = min(first + SIDE, size)
        diagonal = (
            matrix[first, first],
            matrix[min(first + 1, stop - 1), min(first + 1, stop - 1)],
            matrix[stop - 1, stop - 1],
        )
        if first:
            known = matrix[first:, :first]
            add_product(matrix[first:, first:stop], known, known[: stop - first].T, -1.0)
        for j in range(first, stop):
            reciprocal = splat(0.0)
            for i in range(j, size):
                entry = matrix[i, j]
                for k in range(first, j):
                    entry -= matrix[i, k] * matrix[j, k]
                if i == j:
                    least = diagonal[j - first] * _SMALLEST_PIVOT
                    matrix[j, j] = sqrt(if_less(least, entry, entry, np.nan))
                    reciprocal = 1.0 / matrix[j, j]
                else:
                    matrix[i, j] = entry * reciprocal
            for i in range(first, j):
                matrix[i, j] = splat(0.0)


@routine
def divide(rows: Lanes, factor: Lanes) -> None:
    """Replace `rows` with `rows` L⁻¹, where L is the leading corner of the lower `factor`."""
    size = rows.shape[1]
    for stop in range(size, 0, -SIDE):
        first = max(stop - SIDE, 0)
        if stop < size:
            add_product(rows[:, first:stop], rows[:, stop:], factor[stop:size, first:stop], -1.0)
        for j in range(stop - 1, first - 1, -1):
            reciprocal = 1.0 / factor[j, j]
            for i in range(rows.shape[0]):
                entry = rows[i, j]
                for k in range(j + 1, stop):
                    entry -= rows[i, k] * factor[k, j]
                rows[i, j] = entry * reciprocal


@routine
def forward_solve(factor: Lanes, columns: Lanes) -> None:
    """Replace `columns` with L⁻¹ `columns`, where L is the leading corner of `factor`."""
    for i in range(columns.shape[0]):
        reciprocal = 1.0 / factor[i, i]
        for j in range(columns.shape[1]):
            entry = columns[i, j]
            for k in range(i):
                entry -= factor[i, k] * columns[k, j]
            columns[i, j] = entry * reciprocal


@routine
def solve(system: Lanes) -> None:
    """Solve [M | B] in place, leaving M⁻¹ B in B.

    Householder reflections are stable without pivoting, which would differ from lane to lane.
    """
    size, width = system.shape
    for j in range(size):
        norm = splat(0.0)
        for i in range(j, size):
            norm += system[i, j] * system[i, j]
        norm = sqrt(norm)
        norm = if_less(system[j, j], 0.0, 0.0 - norm, norm)
        system[j, j] += norm
        scale = 1.0 / (norm * system[j, j])
        for column in range(j + 1, width):
            weight = splat(0.0)
            for i in range(j, size):
                weight += system[i, j] * system[i, column]
            weight *= scale
            for i in range(j, size):
                system[i, column] -= weight * system[i, j]
        system[j, j] = -1.0 / norm  # the reciprocal of the triangle's diagonal
    for j in range(size - 1, -1, -1):
        for column in range(size, width):
            entry = system[j, column]
            for k in range(j + 1, size):
                entry -= system[j, k] * system[k, column]
            system[j, column] = entry * system[j, j]


@pasted
def advance(slopes: Lanes, history: Lanes, row: int, known: int) -> None:
    """One step of a VAR: the K rows from `row` become `slopes` times the K p rows below them.

    Time runs upwards in `history`, so that the lags of a step are contiguous and in the order of
    the slopes. Only the first `known` lags are read: the rest are zero, as before a shock.
    """
    size = len(slopes)
    multiply(history[row : row + size], slopes[:, : known * size], history[row + size :])
