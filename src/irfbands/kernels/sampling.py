"""Simulating samples from a VAR.

One block of samples is a scratch matrix (period, variable, lane). Time runs downwards, so the lags
of a period are one contiguous run, oldest first. Random numbers come in as raw words and are turned
into rows of a pool of innovations as they are needed.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import as_strided

from irfbands.base.arrays import Floats, Integers
from irfbands.kernels.algebra import scratch, store
from irfbands.kernels.compiling import inlined, kernel, routine
from irfbands.kernels.lanes import (
    GATHERED,
    LANES,
    Lanes,
    as_lanes,
    gather,
    padded,
    plain,
    splat,
    sqrt,
    unpack,
)
from irfbands.kernels.products import add_shared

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
class Resampling:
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
    weights: Floats | None = None
    """(choices,): with them, a sample's innovations are divided by the root of its mean weight."""

    @cached_property
    def flat_pool(self) -> Floats:
        """It can be large, and several processes may share it."""
        return _for_gather(self.pool)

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
    resampling: Resampling
    data: Floats
    """(rows, K): any p consecutive rows may be the initial values."""

    @cached_property
    def recipe(self) -> Recipe:
        resampling = self.resampling
        size = len(self.slopes)  # a sample's lags lie in memory oldest first
        slopes = self.slopes.reshape(size, -1, size)[:, ::-1].reshape(size, -1)
        floats = (
            plain(slopes),
            plain(self.drift),
            resampling.flat_pool,
            _for_gather(self.data),
        )
        rule = np.array([resampling.words, resampling.offsets * size], np.uint32)
        volatility = resampling.volatility or Volatility(np.empty((0, size, 2)), np.empty((0, 0)))
        picking = rule, np.uint32(resampling.stride * size), np.uint32(resampling.choices)
        weights = plain(np.empty(0) if resampling.weights is None else resampling.weights)
        return *floats, *picking, _for_gather(volatility.weights), plain(volatility.factor), weights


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

    def run(self, chunk: slice) -> "Words":
        """Successive draws, from a multiple of `LANES`."""
        blocks = self.blocks[chunk.start // LANES : padded(chunk.stop) // LANES]
        return Words(blocks, chunk.stop - chunk.start)

    def take(self, draws: Integers) -> "Words":
        """Any draws. The last block is filled with copies of the last of them."""
        blocks = np.empty((padded(len(draws)) // LANES, *self.blocks.shape[1:]), np.uint32)
        _regroup(self.blocks, np.array(draws, np.int64), blocks)
        return Words(blocks, len(draws))


def simulate(process: Process, words: Words) -> Floats:
    """The samples themselves, (draws, periods, K)."""
    size, states = process.slopes.shape
    samples = np.empty((len(process.drift) + states // size, size, padded(words.count)))
    _simulate_all(process.recipe, words.blocks, samples)
    return unpack(samples, words.count)


def _for_gather(array: Floats) -> Floats:
    """Flat, with room at the end for a load that runs over."""
    return np.concatenate([array.ravel(), np.zeros(GATHERED)])


@kernel
def _regroup(source: Integers, draws: Integers, target: Integers) -> None:
    length, flat, starts = source.shape[1], source.ravel(), np.empty(LANES, np.uint64)
    for block in range(len(target)):
        for lane in range(LANES):
            draw = draws[min(block * LANES + lane, len(draws) - 1)]
            starts[lane] = draw // LANES * length * LANES + draw % LANES
        for word in range(length):
            for lane in range(LANES):
                target[block, word, lane] = flat[starts[lane] + np.uint64(word * LANES)]


@routine
def sample_space(recipe: Recipe) -> Lanes:
    """Room for a block's samples, (period, variable)."""
    size, states = recipe[0].shape
    return scratch(recipe[1].shape[0] + states // size, size)


@inlined
def windows(y: Lanes, width: int) -> Lanes:
    """A view whose row t has the `width` values that follow the start of period t."""
    return as_strided(y, (len(y) - width // y.shape[1] + 1, width), y.strides)


@inlined
def _below(count: int, word: int) -> np.uint32:
    """Uniform on 0 to `count` - 1."""
    return np.uint32(np.uint64(word) * np.uint64(count) >> np.uint64(32))


@routine
def _picks(recipe: Recipe, words: Integers) -> Integers:
    """(word, lane): what each word of a block adds to a period's place in the flattened pool."""
    stride, choices = recipe[5], recipe[6]
    flat, sources = words.ravel(), np.empty(words.size, np.uint32)
    for i in range(len(flat)):
        sources[i] = np.uint32(stride * _below(choices, flat[i]))
    return sources.reshape(words.shape)


@routine
def _normalisation(recipe: Recipe, words: Integers) -> Lanes:
    rule, choices, weights = recipe[4], recipe[6], recipe[9]
    if not len(weights):
        return splat(1.0)
    totals = np.zeros(LANES)
    for word in rule[0]:
        for lane in range(LANES):
            totals[lane] += weights[_below(choices, words[word, lane])]
    return sqrt(float(rule.shape[1]) / as_lanes(totals)[0])


@routine
def _volatile_innovations(recipe: Recipe, words: Integers, sources: Integers, y: Lanes) -> None:
    """Fill the last periods of `y` with the drift and the innovations."""
    _, drift, pool, _, rule, _, _, weights, factor, _ = recipe
    size, warming = len(factor), rule.shape[1] - len(drift)
    # The columns of `work` are the ARCH weight, the GARCH weight, the variance and the shock.
    models, work = np.empty(LANES, np.uint32), scratch(size, 4)
    for lane in range(LANES):
        models[lane] = _below((len(weights) - GATHERED) // (2 * size), words[-2, lane]) * 2 * size
    for k in range(size):
        work[k, 0], work[k, 1], _, _ = gather(weights, models, 0, 2 * k)
        work[k, 2] = splat(1.0)
    for t in range(rule.shape[1]):
        for k in range(size):
            value = gather(pool, sources, rule[0, t], rule[1, t] + k)[0]
            shock = work[k, 3] = value * sqrt(work[k, 2])
            work[k, 2] = 1.0 + work[k, 0] * (shock * shock - 1.0) + work[k, 1] * (work[k, 2] - 1.0)
        if t >= warming:
            for i in range(size):
                innovation = splat(drift[t - warming, i])
                for k in range(i + 1):
                    innovation += factor[i, k] * work[k, 3]
                y[len(y) - rule.shape[1] + t, i] = innovation


@inlined
def _recurse(recipe: Recipe, sources: Integers, scale: Lanes, y: Lanes, size: int) -> None:
    slopes, drift, pool, _, rule, _, _, _, factor, _ = recipe
    later, past = y[len(y) - len(drift) :].T, windows(y, slopes.shape[1]).T
    for t in range(len(drift)):
        if not len(factor):  # volatile innovations are in place already
            for group in range(-(-size // GATHERED)):
                k = group * GATHERED
                a, b, c, d = gather(pool, sources, rule[0, t], rule[1, t] + k)
                later[k, t] = scale * a + drift[t, k]
                if k + 1 < size:
                    later[k + 1, t] = scale * b + drift[t, k + 1]
                if k + 2 < size:
                    later[k + 2, t] = scale * c + drift[t, k + 2]
                if k + 3 < size:
                    later[k + 3, t] = scale * d + drift[t, k + 3]
        add_shared(later, slopes, past, size, t)


@routine
def simulate_block(recipe: Recipe, words: Integers, y: Lanes) -> None:
    """Fill `y` with the samples that one block's `words` (word, lane) give."""
    _, drift, _, data, _, _, _, _, factor, _ = recipe
    lags, size = len(y) - len(drift), y.shape[1]
    starts, sources = np.empty(LANES, np.uint32), _picks(recipe, words)
    for lane in range(LANES):
        starts[lane] = _below((len(data) - GATHERED) // size - lags + 1, words[-1, lane]) * size
    for t in range(lags):
        for k in range(size):
            y[t, k] = gather(data, starts, 0, t * size + k)[0]
    if len(factor):
        _volatile_innovations(recipe, words, sources, y)
    scale = _normalisation(recipe, words)
    if size == 2:  # with a constant size, the loops over variables vanish from small models
        _recurse(recipe, sources, scale, y, 2)
    elif size == 3:
        _recurse(recipe, sources, scale, y, 3)
    else:
        _recurse(recipe, sources, scale, y, size)


@kernel
def _simulate_all(recipe: Recipe, words: Integers, samples: Floats) -> None:
    y = sample_space(recipe)
    for block in range(len(words)):
        simulate_block(recipe, words[block], y)
        store(samples, block, y)
