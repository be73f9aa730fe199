"""Resampling schemes. Each is a pool of innovations and a way to draw rows of it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from irfbands.arrays import Floats, Integers
from irfbands.config.draws import Sampling
from irfbands.errors import InputError


@dataclass(frozen=True)
class Scheme:
    pool: Floats
    """(rows, K), with mean zero under the scheme."""
    pick: Callable[[np.random.Generator, int], Integers]
    """Rows of the pool for a number of samples, as (periods, samples)."""


def resampling_scheme(residuals: Floats, sampling: Sampling) -> Scheme:
    if sampling.innovations == "wild":
        return _wild(residuals)
    if sampling.innovations == "block":
        return _moving_blocks(residuals, block_length(len(residuals), sampling))
    return _independent(residuals)


def block_length(periods: int, sampling: Sampling) -> int:
    """By default the rule of Jentsch and Lunsford (2019)."""
    if sampling.block_length is None:
        return max(min(round(5.03 * periods**0.25), periods // 4), 1)
    if sampling.block_length > periods // 2:
        raise InputError(
            f"draws.block_length is {sampling.block_length}, and {periods} residuals allow at "
            f"most {periods // 2}."
        )
    return sampling.block_length


def _independent(residuals: Floats) -> Scheme:
    periods = len(residuals)

    def pick(generator: np.random.Generator, count: int) -> Integers:
        return generator.integers(periods, size=(periods, count), dtype=np.uint32)

    return Scheme(residuals - residuals.mean(axis=0), pick)


def _wild(residuals: Floats) -> Scheme:
    """Each period keeps its residual, with a random sign (Gonçalves and Kilian 2004)."""
    periods = len(residuals)

    def pick(generator: np.random.Generator, count: int) -> Integers:
        flipped = generator.integers(2, size=(periods, count), dtype=np.uint32)
        return np.arange(periods, dtype=np.uint32)[:, None] + periods * flipped

    return Scheme(np.concatenate([residuals, -residuals]), pick)


def _moving_blocks(residuals: Floats, length: int) -> Scheme:
    """Overlapping blocks, centred by position in the block (Brüggemann et al. 2016)."""
    periods, starts = len(residuals), len(residuals) - length + 1
    blocks = residuals[np.arange(starts)[:, None] + np.arange(length)]
    block, position = np.divmod(np.arange(periods, dtype=np.uint32), length)

    def pick(generator: np.random.Generator, count: int) -> Integers:
        chosen = generator.integers(starts, size=(block[-1] + 1, count), dtype=np.uint32)
        return chosen[block] * length + position[:, None]

    return Scheme((blocks - blocks.mean(axis=0)).reshape(starts * length, -1), pick)
