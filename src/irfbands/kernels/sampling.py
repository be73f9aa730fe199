"""Simulating samples from a VAR.

One block of samples is a scratch matrix (period, variable, lane). Time runs downwards, so the lags
of a period are one contiguous run, oldest first. Random numbers come in as raw words and are turned
into rows of a pool of innovations as they are needed.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from irfbands.arrays import Floats, Integers
from irfbands.kernels.algebra import aligned, scratch, store
from irfbands.kernels.lanes import (
    LANES,
    Lanes,
    as_lanes,
    gather,
    inlined,
    kernel,
    pack,
    padded,
    routine,
    splat,
    sqrt,
    unpack,
)

Recipe = tuple[Any, ...]
"""A `Process` as Numba takes it."""


@dataclass(frozen=True)
class Volatility:
    """GARCH(1, 1) variances, with mean one, by which the rows of a pool are scaled."""

    weights: Floats
    """(models, K, 2): of the last squared shock and the last variance. A draw picks one model."""
    factor: Floats
    """Turns the scaled rows into innovations."""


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
    volatility: Volatility | None = None
    """With it, `words` and `offsets` begin with extra periods that only warm the variances up."""

    def rows(self, words: "Words") -> Integers:
        """(draws, periods): the rows of the pool that the kernels pick."""
        choice = words.by_draw()[:, self.words].astype(np.int64) * self.choices >> 32
        return self.offsets + self.stride * choice


@dataclass(frozen=True)
class Process:
    """What generates samples: y_t = drift_t + slopes (y_{t-1}, ..., y_{t-p}) + innovation_t."""

    slopes: Floats
    drift: Floats
    """(periods - p, K): the deterministic and exogenous part."""
    scheme: Scheme
    data: Floats
    """(rows, K): any p consecutive rows may be the initial values."""

    @cached_property
    def recipe(self) -> Recipe:
        scheme = self.scheme
        size = len(self.slopes)  # a sample's lags lie in memory oldest first
        slopes = self.slopes.reshape(size, -1, size)[:, ::-1].reshape(size, -1)
        floats = map(plain, (slopes, self.drift, scheme.pool, self.data))
        rule = np.array([scheme.words, scheme.offsets], np.uint64)
        volatility = scheme.volatility or Volatility(np.empty((0, size, 2)), np.empty((0, 0)))
        picking = rule, np.uint64(scheme.stride), np.uint64(scheme.choices)
        return *floats, *picking, plain(volatility.weights), plain(volatility.factor)


@dataclass(frozen=True)
class Words:
    """Uniform 32-bit integers: all that is random in `count` samples.

    A draw's last word picks its initial values, and the one before that its volatility model.
    """

    blocks: Integers
    """(block, word, lane)"""
    count: int

    def by_draw(self) -> Integers:
        return self.blocks.swapaxes(1, 2).reshape(-1, self.blocks.shape[1])[: self.count]

    @classmethod
    def of_draws(cls, words: Integers) -> "Words":
        blocks = pack(words).reshape(words.shape[1], -1, LANES).swapaxes(0, 1)
        return cls(np.ascontiguousarray(blocks), len(words))


def simulate(process: Process, words: Words) -> Floats:
    """The samples themselves, (draws, periods, K)."""
    size, states = process.slopes.shape
    samples = np.empty((len(process.drift) + states // size, size, padded(words.count)))
    _simulate_all(process.recipe, words.blocks, samples)
    return unpack(samples, words.count)


def plain(array: Floats) -> Floats:
    """One array type for all callers, so that each kernel is compiled once."""
    return np.array(array, np.float64, order="C")


@routine
def sample_space(recipe: Recipe) -> Floats:
    size, states = recipe[0].shape
    return aligned(recipe[1].shape[0] + states // size, size)


@inlined
def _pick(recipe: Recipe, words: Integers, block: int, t: int, sources: Integers) -> None:
    """Where each lane's row for period t begins in the flattened pool."""
    _, _, pool, _, rule, stride, choices, _, _ = recipe
    word, offset = rule[0, t], rule[1, t]
    for lane in range(LANES):
        sources[lane] = (offset + stride * _below(choices, words[block, word, lane])) * np.uint64(
            pool.shape[1]
        )


@routine
def _below(count: int, word: int) -> np.uint64:
    """Uniform on 0 to `count` - 1. Unsigned indices spare the test for a negative one."""
    return np.uint64(word) * np.uint64(count) >> np.uint64(32)


@routine
def _volatile_innovations(recipe: Recipe, words: Integers, block: int, y: Lanes) -> None:
    """Fill the last periods of `y`."""
    _, drift, pool, _, rule, _, _, weights, factor = recipe
    size, sources = len(factor), np.empty(LANES, np.uint64)
    flat_pool, work = pool.ravel(), scratch(size, 4)  # two weights, the variance, the shock
    for lane in range(LANES):
        sources[lane] = _below(len(weights), words[block, -2, lane]) * np.uint64(2 * size)
    for k in range(size):
        work[k, 0] = gather(weights.ravel(), sources, 2 * k)
        work[k, 1], work[k, 2] = gather(weights.ravel(), sources, 2 * k + 1), splat(1.0)
    for t in range(rule.shape[1]):
        _pick(recipe, words, block, t, sources)
        for k in range(size):
            shock = work[k, 3] = gather(flat_pool, sources, k) * sqrt(work[k, 2])
            work[k, 2] = 1.0 + work[k, 0] * (shock * shock - 1.0) + work[k, 1] * (work[k, 2] - 1.0)
        if rule.shape[1] - t <= len(drift):
            for i in range(size):
                innovation = splat(0.0)
                for k in range(i + 1):
                    innovation += factor[i, k] * work[k, 3]
                y[len(y) - rule.shape[1] + t, i] = innovation


@routine
def simulate_block(recipe: Recipe, words: Integers, block: int, space: Floats) -> None:
    slopes, drift, pool, data, _, _, _, weights, _ = recipe
    size = slopes.shape[0]
    lags = slopes.shape[1] // size
    sources, volatile = np.empty(LANES, np.uint64), len(weights) > 0
    for lane in range(LANES):
        start = np.int64(_below(data.shape[0] - lags + 1, words[block, -1, lane]))
        for t in range(lags):
            for k in range(size):
                space[t, k * LANES + lane] = data[start + t, k]
    y, states = as_lanes(space.ravel()), lags * size
    flat_pool = pool.ravel()
    if volatile:
        _volatile_innovations(recipe, words, block, as_lanes(space))
    for t in range(drift.shape[0]):
        if not volatile:
            _pick(recipe, words, block, t, sources)
        past, now = np.uint64(t * size), np.uint64(t * size + states)
        for i in range(0, size, 3):
            i1, i2, i3 = (
                np.uint64(i),
                np.uint64(min(i + 1, size - 1)),
                np.uint64(min(i + 2, size - 1)),
            )
            a, b, c = splat(drift[t, i1]), splat(drift[t, i2]), splat(drift[t, i3])
            for k in range(np.uint64(states)):
                value = y[past + k]
                a, b, c = (
                    a + slopes[i1, k] * value,
                    b + slopes[i2, k] * value,
                    c + slopes[i3, k] * value,
                )
            y[now + i1] = a + (y[now + i1] if volatile else gather(flat_pool, sources, i1))
            if i2 > i1:
                y[now + i2] = b + (y[now + i2] if volatile else gather(flat_pool, sources, i2))
            if i3 > i2:
                y[now + i3] = c + (y[now + i3] if volatile else gather(flat_pool, sources, i3))


@kernel
def _simulate_all(recipe: Recipe, words: Integers, samples: Floats) -> None:
    space = sample_space(recipe)
    for block in range(samples.shape[2] // LANES):
        simulate_block(recipe, words, block, space)
        store(samples, block, as_lanes(space))
