"""Resampling schemes. Each is a pool of innovations with mean zero, and a rule to pick from it."""

import numpy as np

from irfbands.arrays import Floats
from irfbands.config.draws import Sampling
from irfbands.errors import InputError
from irfbands.kernels.bootstrap import Scheme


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
    periods = np.arange(len(residuals))
    pool = residuals - residuals.mean(axis=0)
    return Scheme(pool, words=periods, offsets=0 * periods, stride=1, choices=len(periods))


def _wild(residuals: Floats) -> Scheme:
    """Each period keeps its residual, with a random sign (Gonçalves and Kilian 2004)."""
    periods = np.arange(len(residuals))
    pool = np.concatenate([residuals, -residuals])
    return Scheme(pool, words=periods, offsets=periods, stride=len(periods), choices=2)


def _moving_blocks(residuals: Floats, length: int) -> Scheme:
    """Overlapping blocks, centred by position in the block (Brüggemann et al. 2016)."""
    starts = len(residuals) - length + 1
    blocks = residuals[np.arange(starts)[:, None] + np.arange(length)]
    pool = (blocks - blocks.mean(axis=0)).reshape(starts * length, -1)
    block, position = np.divmod(np.arange(len(residuals)), length)
    return Scheme(pool, words=block, offsets=position, stride=length, choices=starts)
