"""Pope's bias for many VARs, without eigenvalues.

Eigenvalue routines iterate and branch, so they cannot run on lanes. The bias follows instead from
the polynomial q(z) = det(I - z A) of the companion matrix A, in a fixed number of steps:

- Pope's sum over eigenvalues, of l (I - l A)⁻¹, is -q'(A) q(A)⁻¹.
- With adj(I - z A) = Σ zᵏ M_k, the state covariance is q(A)⁻¹ Σ Aᵏ G M_k'.

Only the first K columns of each matrix are needed, and those are impulse responses: they are kept
in a history matrix (time and variable, column, lane) that `advance` fills from the bottom up.

A polynomial describes clustered roots badly. So the kernel also estimates its rounding error and
returns NaN where that is too large, and the caller turns to LAPACK for those draws. Variables
should be scaled to innovations of similar size.
"""

import numpy as np

from irfbands.base.arrays import Floats
from irfbands.kernels.algebra import (
    ROUNDING,
    advance,
    cholesky,
    clear,
    divide,
    forward_solve,
    load,
    scratch,
    solve,
)
from irfbands.kernels.compiling import kernel, routine
from irfbands.kernels.lanes import LANES, Lanes, as_lanes, if_less, magnitude, pack, splat, unpack

_BIAS_TOLERANCE = 1e-7  # relative, on a correction that is itself of order 1 / T


def scaled_bias(slopes: Floats, factor: Floats, trend_terms: int) -> Floats:
    """T times the bias of each draw's slopes, or NaN. Has a meaning for stable draws only."""
    packed = pack(slopes)
    bias = np.empty_like(packed)
    _bias(packed, pack(factor), float(trend_terms), bias)
    return unpack(bias, len(slopes))


@routine
def _characteristic(slopes: Lanes, adjugate: Lanes, q: Lanes) -> Lanes:
    """Faddeev-LeVerrier: q[0, k] and the top corners of M_k. Returns the absolute error of q."""
    size, states = slopes.shape
    q[0, 0] = splat(1.0)
    for i in range(size):
        adjugate[states * size + i, i] = splat(1.0)
    largest, last = splat(1.0), states - states // size + 1
    for k in range(1, states + 1):
        row = (states - k) * size
        trace = splat(0.0)
        for lag in range(1, states // size + 1):
            for i in range(size):
                part = splat(0.0)
                for j in range(size):
                    part += slopes[i, (lag - 1) * size + j] * adjugate[row + lag * size + j, i]
                trace += lag * part
        q[0, k] = trace * (-1.0 / k)
        largest += magnitude(q[0, k])
        if k <= last:
            advance(slopes, adjugate, row, k)
            for i in range(size):
                adjugate[row + i, i] += q[0, k]
    error = largest * ROUNDING
    for i in range(size):  # the adjugate has degree n - p, so its last term is all rounding
        for j in range(size):
            error += magnitude(adjugate[(states - last) * size + i, j])
    return error


@routine
def _horner(slopes: Lanes, terms: Lanes, history: Lanes, system: Lanes, column: int) -> None:
    """K columns of `system` become Σ Aᵏ J' T_k, for K × K `terms` T_k stacked from k = 0."""
    size, states = slopes.shape
    for k in range(states, -1, -1):
        advance(slopes, history, k * size, states - k)
        for i in range(k * size, (k + 1) * size):
            for j in range(size):
                history[i, j] += terms[i, j]
    for i in range(states):
        for j in range(size):
            system[i, column + j] = history[i, j]


@routine
def _complete(slopes: Lanes, system: Lanes) -> None:
    """Extend the first K columns of q(A) to all of it, from the fact that it commutes with A."""
    size, states = slopes.shape
    for column in range(size, states):
        for i in range(states):
            if i < size:
                entry = splat(0.0)
                for k in range(states):
                    entry += slopes[i, k] * system[k, column - size]
            else:
                entry = system[i - size, column - size]
            for k in range(size):
                entry -= system[i, k] * slopes[k, column - size]
            system[i, column] = entry


@routine
def _add_resolvent(slopes: Lanes, z: float, weight: float, small: Lanes, total: Lanes) -> None:
    """Add `weight` times the first K columns of (I - z A)⁻¹, for z = 1 or -1."""
    size, states = slopes.shape
    clear(small)
    for i in range(size):
        small[i, i] = small[i, size + i] = splat(1.0)
        for j in range(states):
            small[i, j % size] -= (z if j // size % 2 == 0 else 1.0) * slopes[i, j]
    solve(small)
    for i in range(states):
        for j in range(size):
            total[i, j] += weight * (1.0 if i // size % 2 == 0 else z) * small[i % size, size + j]


@kernel
def _bias(all_slopes: Floats, factors: Floats, trend_terms: float, all_bias: Floats) -> None:
    size, states, count = all_slopes.shape
    rows = (states + 1) * size
    slopes, factor, sigma = scratch(size, states), scratch(size, size), scratch(size, size)
    adjugate, history = scratch(rows + states, size), scratch(rows + states, size)
    q, terms = scratch(1, states + 1), scratch(rows, size)
    system, small = scratch(states, states + 3 * size), scratch(size, 2 * size)
    total, gamma, flipped = scratch(states, size), scratch(states, states), scratch(size, states)
    bias = as_lanes(all_bias)
    for block in range(count // LANES):
        load(slopes, all_slopes, block)
        load(factor, factors, block)
        clear(sigma)
        for i in range(size):
            for j in range(size):
                for k in range(size):
                    sigma[i, j] += factor[i, k] * factor[j, k]
        error = _characteristic(slopes, adjugate, q)

        # The system is [q(A) | q'(A) J' | Σ Aᵏ G M_k' J' | J']; the last part gauges q(A)⁻¹.
        clear(terms)
        for row in range(rows):
            terms[row, row % size] = q[0, row // size]
        _horner(slopes, terms, history, system, 0)
        _complete(slopes, system)
        for row in range(rows):
            k = row // size + 1
            terms[row, row % size] = k * q[0, k] if k <= states else splat(0.0)
        _horner(slopes, terms, history, system, states)
        clear(terms)
        for k in range(states):
            for i in range(size):
                for j in range(size):
                    for m in range(size):
                        terms[k * size + i, j] += sigma[i, m] * adjugate[(states - k) * size + j, m]
        _horner(slopes, terms, history, system, states + size)
        for i in range(states):
            for j in range(size):
                system[i, states + 2 * size + j] = splat(1.0 if i == j else 0.0)
        solve(system)

        gain = splat(0.0)
        for i in range(states):
            for j in range(size):
                total[i, j] = 0.0 - system[i, states + j]
                gain += magnitude(system[i, states + 2 * size + j])
            for j in range(i + 1):  # the state covariance is block Toeplitz
                gamma[i, j] = system[i - j // size * size, states + size + j % size]
        # A (I - A²)⁻¹ is half the difference of (I - A)⁻¹ and (I + A)⁻¹.
        _add_resolvent(slopes, 1.0, trend_terms + 0.5, small, total)
        _add_resolvent(slopes, -1.0, -0.5, small, total)

        cholesky(gamma)
        forward_solve(gamma, total)
        clear(flipped)
        for i in range(size):
            for j in range(states):
                for k in range(size):
                    flipped[i, j] -= sigma[i, k] * total[j, k]
        divide(flipped, gamma)
        for i in range(size):
            for j in range(states):
                bias[i, j, block] = if_less(error * gain, _BIAS_TOLERANCE, flipped[i, j], np.nan)
