"""Whether many VARs are stable, without eigenvalues.

Eigenvalue routines iterate and branch, so they cannot run on lanes. The Schur-Cohn recursion needs
only the polynomial q(z) = det(I - A_1 z - ... - A_p zᵖ), whose coefficients are the Fourier
transform of its values at N points around the unit circle. Those come in conjugate pairs, so half
as many K × K determinants give them all. Blocks are laid out as in `algebra`.

A polynomial describes clustered roots badly, and the determinants are taken without pivoting. So
the kernel gauges its error by the coefficients that are known, and declines if that leaves doubt.
"""

from functools import cache

import numpy as np

from irfbands.base.arrays import Floats
from irfbands.kernels.algebra import ROUNDING, clear, load, scratch
from irfbands.kernels.compiling import kernel, routine
from irfbands.kernels.lanes import LANES, Lanes, as_lanes, floor, if_less, magnitude, pack, splat
from irfbands.kernels.products import add_shared

_SAFETY = 100.0


def stability(slopes: Floats) -> Floats:
    """For each draw, 1 if the VAR is stable, 0 if it is not, and NaN if rounding leaves doubt."""
    packed = pack(slopes)
    verdicts = np.empty(packed.shape[-1])
    _stability(packed, _powers(slopes.shape[2]), verdicts)
    return verdicts[: len(slopes)]


def stable_steps(slopes: Floats, step: Floats, most: int) -> Floats:
    """(2, draws): a number of steps after which the VAR is stable, and a greater one where not.

    It must be stable after none, and not after `most`. Bisection brings the two next to each other,
    unless rounding leaves doubt on the way.
    """
    packed = pack(slopes)
    bounds = np.empty((2, packed.shape[-1]))
    _bisect(packed, pack(step), most, _powers(slopes.shape[2]), bounds)
    return bounds[:, : len(slopes)]


@cache
def _powers(degree: int) -> Floats:
    """(N, N): row k has the real and imaginary part of zᵏ for each point in the upper half-plane.

    There are at least two more points than the degree. None is 1 or -1, where unit roots lie.
    """
    count = 2 * ((degree + 3) // 2)
    steps = np.outer(np.arange(count), np.arange(1, count, 2)) % (2 * count)
    return np.exp(1j * np.pi * steps / count).view(float)


@routine
def _determinant(
    slopes: Lanes, powers: Floats, point: int, real: Lanes, imaginary: Lanes
) -> tuple[Lanes, Lanes]:
    """q at one point, by Crout's elimination in the K × K work space."""
    size, lags = len(slopes), slopes.shape[1] // len(slopes)
    total_x, total_y = splat(1.0), splat(0.0)
    for i in range(size):
        inverse_x = inverse_y = splat(0.0)
        for j in range(size):
            x, y = splat(1.0 if i == j else 0.0), splat(0.0)
            for lag in range(lags):
                slope = slopes[i, np.uint64(lag * size + j)]
                x -= powers[lag + 1, np.uint64(2 * point)] * slope
                y -= powers[lag + 1, np.uint64(2 * point + 1)] * slope
            for k in range(min(i, j)):
                a, b, c, d = real[i, k], imaginary[i, k], real[k, j], imaginary[k, j]
                x, y = x - a * c + b * d, y - a * d - b * c
            if j == i:
                total_x, total_y = total_x * x - total_y * y, total_x * y + total_y * x
                scale = 1.0 / (x * x + y * y)
                inverse_x, inverse_y = x * scale, 0.0 - y * scale
            elif j > i:
                x, y = x * inverse_x - y * inverse_y, x * inverse_y + y * inverse_x
            real[i, j], imaginary[i, j] = x, y
    return total_x, total_y


@routine
def _schur_cohn(q: Lanes, states: int, error: Lanes) -> Lanes:
    """The verdict on q[:, 0]. A copy in q[:, 1], disturbed by over `error`, shows if it is safe."""
    for i in range(1, states + 1):
        q[i, 1] = q[i, 0]
    q[states, 1] += _SAFETY * error
    verdict = splat(1.0)
    for degree in range(states, 0, -1):
        margin, doubt = 1.0 - magnitude(q[degree, 0]), magnitude(q[degree, 0] - q[degree, 1])
        step = if_less(2.0 * doubt, magnitude(margin), if_less(0.0, margin, 1.0, 0.0), np.nan)
        verdict = if_less(0.5, verdict, step, verdict)  # the first step that is not stable decides
        for copy in range(2):
            reflection = q[degree, copy]
            scale = 1.0 / (1.0 - reflection * reflection)
            for i in range(1, degree // 2 + 1):
                low, high = q[i, copy], q[degree - i, copy]
                q[i, copy] = (low - reflection * high) * scale
                q[degree - i, copy] = (high - reflection * low) * scale
    return verdict


@routine
def _work_space(size: int, points: int) -> tuple[Lanes, ...]:
    return scratch(size, size), scratch(size, size), scratch(points, 1), scratch(points, 2)


@routine
def _verdict(slopes: Lanes, powers: Floats, work: tuple[Lanes, ...]) -> Lanes:
    (size, states), (real, imaginary, values, q) = slopes.shape, work
    weight, error = 2.0 / len(powers), splat(0.0)
    for point in range(len(powers) // 2):
        x, y = _determinant(slopes, powers, point, real, imaginary)
        values[2 * point, 0], values[2 * point + 1, 0] = weight * x, weight * y
        error += (ROUNDING * weight * size) * (magnitude(x) + magnitude(y))
    clear(q)
    add_shared(q, powers, values, len(q), 0)
    error += magnitude(q[0, 0] - 1.0) + magnitude(q[states + 1, 0])
    return _schur_cohn(q, states, error)


@kernel
def _stability(all_slopes: Floats, powers: Floats, verdicts: Floats) -> None:
    size, states, count = all_slopes.shape
    slopes, work = scratch(size, states), _work_space(size, len(powers))
    results = as_lanes(verdicts)
    for block in range(count // LANES):
        load(slopes, all_slopes, block)
        results[block] = _verdict(slopes, powers, work)


@kernel
def _bisect(starts: Floats, steps: Floats, most: int, powers: Floats, bounds: Floats) -> None:
    size, states, count = starts.shape
    slopes, work = scratch(size, states), _work_space(size, len(powers))
    start, step, results = as_lanes(starts), as_lanes(steps), as_lanes(bounds)
    for block in range(count // LANES):
        low, high = splat(0.0), splat(most)
        for _ in range(int(np.ceil(np.log2(most)))):
            middle = floor(0.5 * (low + high))
            for i in range(size):
                for j in range(states):
                    slopes[i, j] = start[i, j, block] + middle * step[i, j, block]
            verdict = _verdict(slopes, powers, work)  # a NaN moves neither bound
            low, high = if_less(0.5, verdict, middle, low), if_less(verdict, 0.5, middle, high)
        results[0, block], results[1, block] = low, high
