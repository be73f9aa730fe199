"""Simulate samples from a VAR and fit a VAR to each.

One block of samples is a scratch matrix (period, variable, lane). It never leaves the cache: only
the Cholesky factor of its moment matrix does. With the moments ordered [lag 1 ... lag p, current],
that one factor holds the slopes, the factor of the residual covariance, and the residual covariance
of every lower lag order. The data should be centred and scaled, since moments square the condition
number.
"""

from dataclasses import dataclass

import numpy as np

from irfbands.arrays import Floats, Integers
from irfbands.kernels.algebra import aligned, cholesky, clear, divide, scratch, store
from irfbands.kernels.lanes import LANES, Lanes, as_lanes, kernel, pack, routine, splat, unpack

_TILE_ENTRIES = 96  # periods × variables that fit the first-level cache


@dataclass(frozen=True)
class Process:
    """What generates the samples: y_t = drift_t + slopes (y_{t-1}, ..., y_{t-p}) + innovation_t."""

    slopes: Floats
    drift: Floats
    """(periods - p, K): the deterministic and exogenous part."""
    pool: Floats
    """(rows, K): the innovations to pick from."""
    data: Floats
    """(rows, K): the series from which the first p periods are taken."""


@dataclass(frozen=True)
class Picks:
    """All that is random in a set of samples."""

    innovations: Integers
    """(draws, periods - p): rows of the pool."""
    starts: Integers
    """(draws,): the row of the data at which the initial values begin."""

    def subset(self, draws: Integers) -> "Picks":
        return Picks(self.innovations[draws], self.starts[draws])


@dataclass(frozen=True)
class Controls:
    """The regressors beside the lags, over the periods that are fitted."""

    constant: bool
    basis: Floats
    """(count, periods fitted): orthonormal rows, orthogonal to the constant if there is one."""


@dataclass(frozen=True)
class Fits:
    """Least-squares estimates, one for each draw."""

    slopes: Floats
    factor: Floats
    """Of the residual covariance, with the degrees-of-freedom correction."""
    lag_factor: Floats
    """(draws, K p, K p): lower factor of the lags' cross-product, net of the controls."""


def simulate(process: Process, picks: Picks) -> Floats:
    """The samples themselves, (draws, periods, K)."""
    recipe = _recipe(process, picks)
    size, states = process.slopes.shape
    samples = np.empty((len(process.drift) + states // size, size, len(recipe[-1])))
    _simulate_all(recipe, samples)
    return unpack(samples, len(picks.starts))


def refit(process: Process, picks: Picks, lags: int, controls: Controls) -> Fits:
    """Fit a VAR with `lags` lags to each sample. A singular fit comes out as NaN."""
    size, states, count = len(process.slopes), len(process.slopes) * lags, len(picks.starts)
    recipe = _recipe(process, picks)
    shapes = (size, states), (size, size), (states, states)
    results = [np.empty((*shape, len(recipe[-1]))) for shape in shapes]
    _refit_all(recipe, controls.constant, _plain(controls.basis), *results)
    return Fits(*(unpack(result, count) for result in results))


def residual_determinants(
    process: Process, picks: Picks, max_lags: int, controls: Controls
) -> Floats:
    """(draws, max_lags): det of the residual cross-product by lag order, on a common sample."""
    recipe = _recipe(process, picks)
    determinants = np.empty((max_lags, len(recipe[-1])))
    _determinants_all(recipe, controls.constant, _plain(controls.basis), determinants)
    return unpack(determinants, len(picks.starts))


def _plain(array: Floats) -> Floats:
    """One array type for all callers, so that each kernel is compiled once."""
    return np.require(array, np.float64, ["C", "W"])


def _recipe(process: Process, picks: Picks) -> tuple[np.ndarray, ...]:
    arrays = process.slopes, process.drift, process.pool, process.data
    rows = picks.innovations, picks.starts
    return *map(_plain, arrays), *(pack(row.astype(np.uint32, copy=False)) for row in rows)


@routine
def _sample_space(recipe: tuple[np.ndarray, ...]) -> Floats:
    size, states = recipe[0].shape
    return aligned(recipe[1].shape[0] + states // size, size)


@routine
def _simulate(recipe: tuple[np.ndarray, ...], block: int, space: Floats) -> None:
    slopes, drift, pool, data, innovations, starts = recipe
    size = slopes.shape[0]
    lags = slopes.shape[1] // size
    first = block * LANES
    for t in range(lags):
        for k in range(size):
            for lane in range(LANES):
                space[t, k * LANES + lane] = data[starts[first + lane] + t, k]
    for t in range(drift.shape[0]):
        for k in range(size):
            for lane in range(LANES):
                row = innovations[t, np.uint64(first + lane)]
                space[np.uint64(lags + t), np.uint64(k * LANES + lane)] = pool[row, k]
    y = as_lanes(space)
    for t in range(lags, y.shape[0]):
        for i in range(0, size, 2):
            i2 = min(i + 1, size - 1)
            upper, lower = y[t, i] + drift[t - lags, i], y[t, i2] + drift[t - lags, i2]
            for lag in range(lags - 1, -1, -1):  # the newest value last: it is still being made
                for k in range(size):
                    past = y[t - 1 - lag, k]
                    upper += slopes[i, lag * size + k] * past
                    lower += slopes[i2, lag * size + k] * past
            y[t, i], y[t, i2] = upper, lower


@routine
def _cross_products(y: Lanes, moments: Lanes) -> None:
    """The last K rows of `moments`: the current values times each lag and themselves."""
    periods, size = y.shape
    states = moments.shape[0] - size
    lags = states // size
    tile = max(_TILE_ENTRIES // size, 8)
    for begin in range(lags, periods, tile):
        end = min(begin + tile, periods)
        for lag in range(lags + 1):
            column = states if lag == 0 else (lag - 1) * size
            for i in range(0, size, 2):
                i2 = min(i + 1, size - 1)
                for j in range(0, i + 1 if lag == 0 else size, 2):
                    j2 = min(j + 1, size - 1)
                    a, b = moments[states + i, column + j], moments[states + i, column + j2]
                    c, d = moments[states + i2, column + j], moments[states + i2, column + j2]
                    for t in range(begin, end):
                        left, right = y[t - lag, j], y[t - lag, j2]
                        upper, lower = y[t, i], y[t, i2]
                        a += upper * left
                        b += upper * right
                        c += lower * left
                        d += lower * right
                    moments[states + i, column + j], moments[states + i, column + j2] = a, b
                    moments[states + i2, column + j], moments[states + i2, column + j2] = c, d


@routine
def _shift_products(y: Lanes, moments: Lanes) -> None:
    """Fill in the lags' own products.

    The product of lags i and j is that of lags i - 1 and j - 1, with one period gained at the start
    and one lost at the end. That takes a factor of p out of the cost.
    """
    periods, size = y.shape
    states = moments.shape[0] - size
    lags = states // size
    for j in range(lags):
        for i in range(j, lags):
            for a in range(size):
                row = i * size + a
                for b in range(a + 1 if i == j else size):
                    if j > 0:
                        before = moments[row - size, (j - 1) * size + b]
                    elif i > 0:
                        before = moments[states + b, row - size]
                    else:
                        before = moments[states + a, states + b]
                    gained = y[lags - 1 - i, a] * y[lags - 1 - j, b]
                    lost = y[periods - 1 - i, a] * y[periods - 1 - j, b]
                    moments[row, j * size + b] = before + gained - lost


@routine
def _partial_out(y: Lanes, constant: bool, basis: Floats, sums: Lanes, moments: Lanes) -> None:
    periods, size = y.shape
    states = moments.shape[0] - size
    lags = states // size
    for control in range(-1 if constant else 0, basis.shape[0]):
        for k in range(size):
            total = splat(0.0)
            for lag in range(lags + 1):
                if control >= 0:
                    total = splat(0.0)
                    for t in range(lags, periods):
                        total += basis[control, t - lags] * y[t - lag, k]
                elif lag == 0:
                    for t in range(lags, periods):
                        total += y[t, k]
                else:
                    total += y[lags - lag, k] - y[periods - lag, k]
                sums[0, k + (states if lag == 0 else (lag - 1) * size)] = total
        weight = 1.0 if control >= 0 else 1.0 / (periods - lags)
        for i in range(states + size):
            scaled = sums[0, i] * weight
            for j in range(i + 1):
                moments[i, j] -= scaled * sums[0, j]


@routine
def _factorize(space: Floats, constant: bool, basis: Floats, sums: Lanes, moments: Lanes) -> None:
    y = as_lanes(space)
    clear(moments)
    _cross_products(y, moments)
    _shift_products(y, moments)
    _partial_out(y, constant, basis, sums, moments)
    cholesky(moments)


@kernel
def _simulate_all(recipe: tuple[np.ndarray, ...], samples: Floats) -> None:
    space = _sample_space(recipe)
    for block in range(samples.shape[2] // LANES):
        _simulate(recipe, block, space)
        store(samples, block, as_lanes(space))


@kernel
def _refit_all(
    recipe: tuple[np.ndarray, ...],
    constant: bool,
    basis: Floats,
    slopes: Floats,
    factors: Floats,
    lag_factors: Floats,
) -> None:
    size, states, count = slopes.shape
    space = _sample_space(recipe)
    moments, sums = scratch(states + size, states + size), scratch(1, states + size)
    rows, factor = scratch(size, states), scratch(size, size)
    freedom = space.shape[0] - states // size - states - basis.shape[0] - (1 if constant else 0)
    scale = 1.0 / np.sqrt(freedom)
    for block in range(count // LANES):
        _simulate(recipe, block, space)
        _factorize(space, constant, basis, sums, moments)
        for i in range(size):
            for j in range(states):
                rows[i, j] = moments[states + i, j]
            for j in range(i + 1):
                factor[i, j] = moments[states + i, states + j] * scale
        divide(rows, moments)
        store(slopes, block, rows)
        store(factors, block, factor)
        store(lag_factors, block, moments)


@kernel
def _determinants_all(
    recipe: tuple[np.ndarray, ...], constant: bool, basis: Floats, determinants: Floats
) -> None:
    size = recipe[0].shape[0]
    max_lags, count = determinants.shape
    width = size * (max_lags + 1)
    space = _sample_space(recipe)
    moments, sums = scratch(width, width), scratch(1, width)
    products, factor = scratch(size, size), scratch(size, size)
    results = as_lanes(determinants)
    for block in range(count // LANES):
        _simulate(recipe, block, space)
        _factorize(space, constant, basis, sums, moments)
        clear(products)
        for lags in range(max_lags, 0, -1):  # each lag dropped returns its columns to the residuals
            for i in range(size):
                for j in range(i + 1):
                    for k in range(lags * size, (lags + 1) * size):
                        products[i, j] += (
                            moments[width - size + i, k] * moments[width - size + j, k]
                        )
                    factor[i, j] = products[i, j]
            cholesky(factor)
            determinant = splat(1.0)
            for i in range(size):
                determinant *= factor[i, i] * factor[i, i]
            results[lags - 1, block] = determinant
