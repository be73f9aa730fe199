"""Gaussian kernel densities of paths, without the matrix of distances.

Points are stored as (block, dimension, lane). Four points of one block meet a whole other block at
a time: their dot products stay in registers, go through a vector exponential, and are added to the
densities of both sides, so that each pair is visited once and memory stays linear.
"""

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial

from irfbands.arrays import Floats
from irfbands.kernels.algebra import aligned, clear
from irfbands.kernels.lanes import (
    LANES,
    ROUNDER,
    Lanes,
    as_lanes,
    if_less,
    kernel,
    magnitude,
    padded,
    power_of_two,
    routine,
    splat,
)

UNDERFLOW = 1e-280
"""Each term is at least 2^-1000, so a density below this says only that it is small."""

# 2^x on [-1/2, 1/2], to a relative error of 1e-10.
_EXP2 = tuple(Chebyshev.interpolate(np.exp2, 7, [-0.5, 0.5]).convert(kind=Polynomial).coef)


def kernel_sums(points: Floats, weights: Floats) -> Floats:
    """For each column i of `points` (dimensions, n): Σ over j ≠ i of w_j exp(-|x_i - x_j|² / 2)."""
    dimensions, count = points.shape
    rows = np.zeros((dimensions + 2, padded(count)))
    np.multiply(points, np.sqrt(np.log2(np.e)), out=rows[:dimensions, :count])
    rows[-2] = -np.einsum("dn,dn->n", rows[:dimensions], rows[:dimensions]) / 2
    rows[-1, :count] = weights
    sums = np.zeros(rows.shape[1])
    _kernel_sums(rows, sums)
    return sums[:count]


@routine
def _exp2(x: Lanes) -> Lanes:
    x = if_less(x, -1000.0, -1000.0, x)
    rounded = x + ROUNDER
    rest = x - (rounded - ROUNDER)
    value = splat(_EXP2[7])
    for power in range(6, -1, -1):
        value = value * rest + _EXP2[power]
    return value * power_of_two(rounded)


@kernel
def _kernel_sums(rows: Floats, sums: Floats) -> None:
    """`rows` holds the coordinates, then minus half the squared norm, then the weight."""
    height, blocks = rows.shape[0], rows.shape[1] // LANES
    norm, weight = height - 2, height - 1
    scalars = aligned(blocks, height).reshape(blocks, height, LANES)
    vectors = as_lanes(scalars.reshape(blocks, height * LANES))
    for block in range(blocks):
        for k in range(height):
            vectors[block, k] = as_lanes(rows)[k, block]
    own_scalars = aligned(LANES, 1)
    own, totals = as_lanes(own_scalars), as_lanes(sums)
    lane_numbers = as_lanes(np.arange(0.0, LANES))[0]
    for block in range(blocks):
        clear(own)
        for other in range(block + 1):
            total = splat(0.0)
            for i in range(0, LANES, 4):
                a = vectors[other, norm] + scalars[block, norm, i]
                b = vectors[other, norm] + scalars[block, norm, i + 1]
                c = vectors[other, norm] + scalars[block, norm, i + 2]
                d = vectors[other, norm] + scalars[block, norm, i + 3]
                for k in range(norm):
                    coordinate = vectors[other, k]
                    a += coordinate * scalars[block, k, i]
                    b += coordinate * scalars[block, k, i + 1]
                    c += coordinate * scalars[block, k, i + 2]
                    d += coordinate * scalars[block, k, i + 3]
                for step, exponent in enumerate((a, b, c, d)):
                    term = _exp2(exponent)
                    if other == block:  # both orders of each pair come up; a point is no pair
                        term = if_less(magnitude(lane_numbers - (i + step)), 0.5, 0.0, term)
                    else:
                        own[i + step, 0] += term * vectors[other, weight]
                    total += term * scalars[block, weight, i + step]
            totals[other] += total
        for i in range(LANES):
            for lane in range(LANES):
                sums[block * LANES + i] += own_scalars[i, lane]
