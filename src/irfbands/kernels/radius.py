"""The largest roots of many VARs, by Aberth's iteration on the values of f on a `circle`.

A few guesses move together by Newton's steps, each repelled by the others, towards different zeros
of q. The zeros are the reciprocals of the VAR's roots. Nothing here shows that the largest root is
among those found: the caller tests that.
"""

from functools import cache

import numpy as np

from irfbands.base.arrays import Floats
from irfbands.kernels.algebra import scratch
from irfbands.kernels.circle import (
    Circle,
    as_rows,
    circle_for,
    determinants,
    load_terms,
    reciprocal,
    room_for_terms,
    times,
)
from irfbands.kernels.compiling import kernel, routine
from irfbands.kernels.lanes import LANES, Lanes, as_lanes, if_less, magnitude, pack, splat, sqrt

_SETTLED = 1e-9


def largest_found(slopes: Floats, everywhere: bool, iterations: int) -> Floats:
    """(draws,): the largest modulus among the roots that are found; zero if none is.

    The search is around z = 1, and with `everywhere` along the rest of the circle too.
    """
    packed = pack(slopes)
    radii = np.empty(packed.shape[-1])
    _search(packed, *_tables(circle_for(slopes), everywhere), iterations, radii)
    return radii[: len(slopes)]


@cache
def _tables(circle: Circle, everywhere: bool) -> tuple[Floats, ...]:
    z, count = circle.points, min(circle.size + 1, circle.size * circle.lags)
    # Guesses that start real, or as a conjugate pair, would stay so. Hence the turn by 0.41.
    ring = 1 + abs(1 - z[0]) * (2 * np.exp(2j * np.pi * (np.arange(count) / count + 0.41)) - 1)
    starts = np.concatenate([ring, 1.005 * z[count // 2 :]]) if everywhere else ring
    return tuple(as_rows(each) for each in (circle.powers(z), z, z * circle.weights, starts))


@routine
def _logarithmic_slope(x: Lanes, y: Lanes, points: Floats, residues: Lanes) -> tuple[Lanes, Lanes]:
    """q' / q at x + i y, where q is Π (z - z_j) times the sum of the residues over z - z_j."""
    poles_x = poles_y = sum_x = sum_y = slope_x = slope_y = splat(0.0)
    for j in range(0, len(points), 2):
        for sign in (1.0, -1.0):
            a, b = reciprocal(x - points[j], y - sign * points[j + 1])
            c, d = times(a, b, residues[j, 0], sign * residues[j + 1, 0])
            poles_x, poles_y, sum_x, sum_y = poles_x + a, poles_y + b, sum_x + c, sum_y + d
            slope_x, slope_y = slope_x - a * c + b * d, slope_y - a * d - b * c
    a, b = reciprocal(sum_x, sum_y)
    a, b = times(a, b, slope_x, slope_y)
    return poles_x + a, poles_y + b


@kernel
def _search(
    slopes: Floats,
    powers: Floats,
    points: Floats,
    weights: Floats,
    starts: Floats,
    iterations: int,
    radii: Floats,
) -> None:
    size, states, count = slopes.shape
    terms, work = room_for_terms(size, states // size)
    f, results = scratch(len(powers), 1), as_lanes(radii)
    zeros = scratch(len(starts) // 2, 3)  # real part, imaginary part, size of the last step
    for block in range(count // LANES):
        load_terms(terms, slopes, block)
        determinants(terms, size, powers, work, f)
        for j in range(0, len(f), 2):
            f[j, 0], f[j + 1, 0] = times(
                f[j, 0], f[j + 1, 0], splat(weights[j]), splat(weights[j + 1])
            )
        for i in range(len(zeros)):
            zeros[i, 0], zeros[i, 1] = splat(starts[2 * i]), splat(starts[2 * i + 1])
            zeros[i, 2] = splat(1.0)
        for _ in range(iterations):
            for i in range(len(zeros)):
                x, y = _logarithmic_slope(zeros[i, 0], zeros[i, 1], points, f)
                for k in range(len(zeros)):
                    if k != i:
                        a, b = reciprocal(zeros[i, 0] - zeros[k, 0], zeros[i, 1] - zeros[k, 1])
                        x, y = x - a, y - b
                x, y = reciprocal(x, y)
                step = magnitude(x) + magnitude(y)  # NaN at an exact zero, where the guess stays
                zeros[i, 0] -= if_less(step, np.inf, x, 0.0)
                zeros[i, 1] -= if_less(step, np.inf, y, 0.0)
                zeros[i, 2] = if_less(step, np.inf, step, zeros[i, 2])
        largest = splat(0.0)
        for i in range(len(zeros)):
            radius = 1.0 / sqrt(zeros[i, 0] * zeros[i, 0] + zeros[i, 1] * zeros[i, 1])
            radius = if_less(zeros[i, 2], _SETTLED, radius, 0.0)
            largest = if_less(largest, radius, radius, largest)
        results[block] = largest
