"""Simulate samples from a VAR and fit a VAR to each.

One block of samples is a scratch matrix (period, variable, lane). It never leaves the cache: only
the Cholesky factor of its moment matrix does. With the moments ordered [lag 1 ... lag p, current],
that one factor holds the slopes, the factor of the residual covariance, and the residual covariance
of every lower lag order. The data should be centred and scaled, since moments square the condition
number.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from irfbands.arrays import Floats, Integers
from irfbands.kernels.algebra import aligned, cholesky, clear, divide, scratch, store
from irfbands.kernels.lanes import (
    LANES,
    Lanes,
    as_lanes,
    empty,
    kernel,
    padded,
    routine,
    splat,
    unpack,
)

_TILE_ENTRIES = 96  # periods × variables that fit the first-level cache

Recipe = tuple[Any, ...]
"""A `Process` as Numba takes it."""


@dataclass(frozen=True)
class Scheme:
    """How innovations are resampled.

    Period t takes row `offsets[t] + stride × c` of the pool, where c is one of `choices` and is
    decided by the draw's random word number `words[t]`. Periods that share a word move together.
    """

    pool: Floats
    """(rows, K)"""
    words: Integers
    offsets: Integers
    stride: int
    choices: int


@dataclass(frozen=True)
class Process:
    """What generates samples: y_t = drift_t + slopes (y_{t-1}, ..., y_{t-p}) + innovation_t.

    The functions below take `words` (draws, words), uniform 32-bit integers that are all that is
    random in a sample. The last one picks the initial values.
    """

    slopes: Floats
    drift: Floats
    """(periods - p, K): the deterministic and exogenous part."""
    scheme: Scheme
    data: Floats
    """(rows, K): any p consecutive rows may be the initial values."""

    @cached_property
    def recipe(self) -> Recipe:
        scheme = self.scheme
        floats = map(_plain, (self.slopes, self.drift, scheme.pool, self.data))
        rule = np.array([scheme.words, scheme.offsets], np.uint64)
        return *floats, rule, np.uint64(scheme.stride), np.uint64(scheme.choices)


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
    """(draws, K p, K p): lower factor of the lags' cross-product, net of the controls. The entries
    above the diagonal are not set."""


def simulate(process: Process, words: Integers) -> Floats:
    """The samples themselves, (draws, periods, K)."""
    size, states = process.slopes.shape
    samples = np.empty((len(process.drift) + states // size, size, padded(len(words))))
    _simulate_all(process.recipe, words, samples)
    return unpack(samples, len(words))


def refit(process: Process, words: Integers, lags: int, controls: Controls) -> Fits:
    """Fit a VAR with `lags` lags to each sample. A singular fit comes out as NaN."""
    size, states, count = len(process.slopes), len(process.slopes) * lags, len(words)
    shapes = (size, states), (size, size), (states, states)
    results = [empty(*shape, padded(count)) for shape in shapes]
    _refit_all(process.recipe, words, controls.constant, _plain(controls.basis), *results)
    return Fits(*(unpack(result, count) for result in results))


def residual_determinants(
    process: Process, words: Integers, max_lags: int, controls: Controls
) -> Floats:
    """(draws, max_lags): det of the residual cross-product by lag order, on a common sample."""
    determinants = np.empty((max_lags, padded(len(words))))
    _determinants_all(
        process.recipe, words, controls.constant, _plain(controls.basis), determinants
    )
    return unpack(determinants, len(words))


def _plain(array: Floats) -> Floats:
    """One array type for all callers, so that each kernel is compiled once."""
    return np.array(array, np.float64, order="C")


@routine
def _sample_space(recipe: Recipe) -> Floats:
    size, states = recipe[0].shape
    return aligned(recipe[1].shape[0] + states // size, size)


@routine
def _simulate(recipe: Recipe, words: Integers, block: int, space: Floats) -> None:
    slopes, drift, pool, data, rule, stride, choices = recipe
    size = slopes.shape[0]
    lags = slopes.shape[1] // size
    # Unsigned indices spare the test for a negative one. A word times n, shifted, is below n.
    shift, starts = np.uint64(32), np.uint64(data.shape[0] - lags + 1)
    draws, sources = np.empty(LANES, np.uint64), np.empty(LANES, np.uint64)
    for lane in range(LANES):
        draws[lane] = min(block * LANES + lane, words.shape[0] - 1)
        start = np.int64(np.uint64(words[draws[lane], -1]) * starts >> shift)
        for t in range(lags):
            for k in range(size):
                space[t, k * LANES + lane] = data[start + t, k]
    for t in range(drift.shape[0]):
        word, offset = rule[0, t], rule[1, t]
        for lane in range(LANES):
            sources[lane] = offset + stride * (
                np.uint64(words[draws[lane], word]) * choices >> shift
            )
        for k in range(size):
            for lane in range(LANES):
                space[np.uint64(lags + t), np.uint64(k * LANES + lane)] = pool[sources[lane], k]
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
def _simulate_all(recipe: Recipe, words: Integers, samples: Floats) -> None:
    space = _sample_space(recipe)
    for block in range(samples.shape[2] // LANES):
        _simulate(recipe, words, block, space)
        store(samples, block, as_lanes(space))


@kernel
def _refit_all(
    recipe: Recipe,
    words: Integers,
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
    scale, lower = 1.0 / np.sqrt(freedom), as_lanes(lag_factors)
    for block in range(count // LANES):
        _simulate(recipe, words, block, space)
        _factorize(space, constant, basis, sums, moments)
        for i in range(size):
            for j in range(states):
                rows[i, j] = moments[states + i, j]
            for j in range(i + 1):
                factor[i, j] = moments[states + i, states + j] * scale
        divide(rows, moments)
        store(slopes, block, rows)
        store(factors, block, factor)
        for i in range(states):
            for j in range(i + 1):
                lower[i, j, block] = moments[i, j]


@kernel
def _determinants_all(
    recipe: Recipe, words: Integers, constant: bool, basis: Floats, determinants: Floats
) -> None:
    size = recipe[0].shape[0]
    max_lags, count = determinants.shape
    width = size * (max_lags + 1)
    space = _sample_space(recipe)
    moments, sums = scratch(width, width), scratch(1, width)
    products, factor = scratch(size, size), scratch(size, size)
    results = as_lanes(determinants)
    for block in range(count // LANES):
        _simulate(recipe, words, block, space)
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
