"""A VAR's lag polynomial at points of a `circle`.

`terms` has a row for each lag from zero, with that lag's K × K matrix laid flat. A product with
the powers of some points then gives the polynomial at each: a row of real parts, and one of
imaginary parts. Eliminations do not pivot, since lanes would differ in that. So the callers gauge
their own errors.
"""

import numpy as np

from irfbands.base.arrays import Floats
from irfbands.kernels.algebra import scratch
from irfbands.kernels.compiling import inlined, routine
from irfbands.kernels.lanes import Lanes, as_lanes, splat
from irfbands.kernels.products import COLUMN, multiply_shared

_ONE = np.uint64(1)  # an unsigned index needs no test of its sign


@inlined
def times(a: Lanes, b: Lanes, c: Lanes, d: Lanes) -> tuple[Lanes, Lanes]:
    """(a + i b) (c + i d)"""
    return a * c - b * d, a * d + b * c


@inlined
def reciprocal(a: Lanes, b: Lanes) -> tuple[Lanes, Lanes]:
    """1 / (a + i b)"""
    scale = 1.0 / (a * a + b * b)
    return a * scale, 0.0 - b * scale


@routine
def room_for_terms(size: int, lags: int) -> tuple[Lanes, Lanes]:
    """`terms`, with the identity in place, and the work space of `determinants`."""
    terms = scratch(lags + 1, size * size)
    for i in range(size):
        terms[0, i * size + i] = splat(1.0)
    return terms, scratch(COLUMN, size * size)


@routine
def load_terms(terms: Lanes, slopes: Floats, block: int) -> None:
    given, size = as_lanes(slopes), len(slopes)
    for lag in range(1, len(terms)):
        for i in range(size):
            for j in range(size):
                terms[lag, i * size + j] = 0.0 - given[i, (lag - 1) * size + j, block]


@routine
def determinants(terms: Lanes, size: int, powers: Floats, work: Lanes, values: Lanes) -> None:
    """Fill the first column of `values`, by Gauss's elimination."""
    side = np.uint64(size)
    for first in range(0, len(powers), COLUMN):
        multiply_shared(work, powers[first : first + COLUMN], terms, 0.0)
        rows = min(COLUMN, len(powers) - first)
        for row in range(0, rows, 2):
            values[first + row, 0], values[first + row + 1, 0] = splat(1.0), splat(0.0)
        for k in range(side):
            for row in range(
                0, rows, 2
            ):  # the points take turns, so that none waits for a division
                re, im, place = np.uint64(row), np.uint64(row + 1), np.uint64(first + row)
                x, y = work[re, k * side + k], work[im, k * side + k]
                total = times(values[place, 0], values[place + _ONE, 0], x, y)
                values[place, 0], values[place + _ONE, 0] = total
                x, y = reciprocal(x, y)
                for i in range(k + _ONE, side):
                    a, b = times(x, y, work[re, i * side + k], work[im, i * side + k])
                    for j in range(k + _ONE, side):
                        c, d = work[re, k * side + j], work[im, k * side + j]
                        work[re, i * side + j] = work[re, i * side + j] - a * c + b * d
                        work[im, i * side + j] = work[im, i * side + j] - a * d - b * c


@routine
def invert(matrices: Lanes, row: int, size: int) -> tuple[Lanes, Lanes]:
    """Invert the matrix at `row` in place, by Gauss and Jordan. Returns its determinant."""
    side, re, im = np.uint64(size), np.uint64(row), np.uint64(row + 1)
    total_x, total_y = splat(1.0), splat(0.0)
    for k in range(side):
        pivot = k * side + k
        total_x, total_y = times(total_x, total_y, matrices[re, pivot], matrices[im, pivot])
        a, b = reciprocal(matrices[re, pivot], matrices[im, pivot])
        matrices[re, pivot], matrices[im, pivot] = splat(1.0), splat(0.0)
        for j in range(k * side, k * side + side):
            matrices[re, j], matrices[im, j] = times(a, b, matrices[re, j], matrices[im, j])
        for i in range(side):
            if i != k:
                a, b = matrices[re, i * side + k], matrices[im, i * side + k]
                matrices[re, i * side + k] = matrices[im, i * side + k] = splat(0.0)
                for j in range(side):
                    c, d = matrices[re, k * side + j], matrices[im, k * side + j]
                    matrices[re, i * side + j] = matrices[re, i * side + j] - a * c + b * d
                    matrices[im, i * side + j] = matrices[im, i * side + j] - a * d - b * c
    return total_x, total_y
