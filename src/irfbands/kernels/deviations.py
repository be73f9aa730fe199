"""What follows from moving a draw's slopes away from least squares.

The kernels start from W = D L, for a change D in the slopes and the factor L of the lags'
cross-product: W W' is the rise in the residual cross-product, and so needs no residuals.
Blocks are laid out as in `algebra`, and L as in `bootstrap.Fits`.
"""

import numpy as np

from irfbands.base.arrays import Floats
from irfbands.kernels.algebra import cholesky, forward_solve, load, scratch, store
from irfbands.kernels.compiling import kernel, routine
from irfbands.kernels.lanes import LANES, Lanes, as_lanes, pack, plain, splat, unpack
from irfbands.kernels.products import SIDE, multiply


def moved_factor(change: Floats, factor: Floats, lag_factor: Floats, freedom: int) -> Floats:
    """The factor of the residual covariance once `change` is added to the slopes."""
    packed = pack(factor)
    moved = np.empty_like(packed)
    _moved_factor(
        pack(change), np.zeros(change.shape[1:]), packed, lag_factor, 1.0 / freedom, moved
    )
    return unpack(moved, len(factor))


def wald_parts(
    slopes: Floats, factor: Floats, lag_factor: Floats, centre: tuple[Floats, Floats], periods: int
) -> Floats:
    """(draws, 1 + K): Wald distances of the slopes and of each column of the factor.

    `centre` has the slopes and the factor from which they are measured. Each draw is studentised
    with its own asymptotic covariance, under which the parts are independent.
    """
    errors, ratios = studentize(slopes, factor, lag_factor, centre)
    identity = np.eye(factor.shape[-1])
    gaps = np.tril(identity - ratios)  # P⁻¹ dP has variance 1 / 2T on the diagonal, 1 / T below it
    columns = np.einsum("dij,dij,ij->dj", gaps, gaps, periods * (1 + identity))
    return np.column_stack([np.einsum("dij,dij->d", errors, errors), columns])


def studentize(
    slopes: Floats, factor: Floats, lag_factor: Floats, centre: tuple[Floats, Floats]
) -> tuple[Floats, Floats]:
    """P⁻¹ W and P⁻¹ times the factor in `centre`, for each draw's own factor P."""
    packed, packed_factor = pack(slopes), pack(factor)
    errors, ratios = np.empty_like(packed), np.empty_like(packed_factor)
    _studentize(packed, packed_factor, lag_factor, *map(plain, centre), errors, ratios)
    return unpack(errors, len(slopes)), unpack(ratios, len(slopes))


@routine
def _load_product(
    rows: Lanes, slopes: Floats, origin: Floats, lag_factors: Floats, block: int
) -> None:
    """W, where D is `slopes` less `origin`."""
    given = as_lanes(slopes)
    for i in range(rows.shape[0]):
        for j in range(rows.shape[1]):
            rows[i, j] = given[i, j, block] - origin[i, j]
    lower = as_lanes(lag_factors)[block, :, :, 0]
    for j in range(0, len(lower), SIDE):  # in place, since each tile is read before it is written
        multiply(rows[:, j : j + SIDE], rows[:, j:], lower[j:, j:])


@kernel
def _moved_factor(
    slopes: Floats,
    origin: Floats,
    factors: Floats,
    lag_factors: Floats,
    weight: float,
    moved: Floats,
) -> None:
    size, states, count = slopes.shape
    rows, factor, sigma = scratch(size, states), scratch(size, size), scratch(size, size)
    for block in range(count // LANES):
        _load_product(rows, slopes, origin, lag_factors, block)
        load(factor, factors, block)
        for i in range(size):
            for j in range(i + 1):
                entry = splat(0.0)
                for k in range(states):
                    entry += rows[i, k] * rows[j, k]
                entry *= weight
                for k in range(j + 1):
                    entry += factor[i, k] * factor[j, k]
                sigma[i, j] = entry
        cholesky(sigma)
        store(moved, block, sigma)


@kernel
def _studentize(
    slopes: Floats,
    factors: Floats,
    lag_factors: Floats,
    origin: Floats,
    centre: Floats,
    errors: Floats,
    ratios: Floats,
) -> None:
    size, states, count = slopes.shape
    rows, factor, ratio = scratch(size, states), scratch(size, size), scratch(size, size)
    for block in range(count // LANES):
        _load_product(rows, slopes, origin, lag_factors, block)
        load(factor, factors, block)
        for i in range(size):
            for j in range(size):
                ratio[i, j] = splat(centre[i, j])
        forward_solve(factor, rows)
        forward_solve(factor, ratio)
        store(errors, block, rows)
        store(ratios, block, ratio)
