"""Innovations that stay at their own dates, and so keep the sample's history of volatility.

A random sign alone, as in the wild bootstrap, would leave the residual covariance fixed. So each
residual is also multiplied by the root of an exponential weight, as in the Bayesian bootstrap
(Rubin 1981), and a sample's weights are normalised to mean one. The weights take a few equally
likely values, which makes the pool finite.
"""

import numpy as np

from irfbands.base import limits
from irfbands.base.arrays import Floats
from irfbands.kernels.sampling import Resampling

_WEIGHTS = 32


def weighted_resampling(residuals: Floats, block_length: int) -> Resampling:
    """The periods of a block share a weight. Their signs are uncorrelated all the same."""
    periods = np.arange(len(residuals))
    patterns: Floats = np.ones((1, 1))
    while len(patterns) < block_length:  # Hadamard's matrix
        patterns = np.kron([[1, 1], [1, -1]], patterns)
    limits.check_numbers(
        2 * _WEIGHTS * len(patterns) * residuals.size,
        "The weighted innovations",
        "Use a shorter draws.block_length, or other innovations.",
    )
    signs = np.concatenate([patterns, -patterns])[:, periods % block_length]
    multipliers = (np.sqrt(exponential_weights())[:, None, None] * signs).reshape(-1, len(periods))
    pool = np.repeat(multipliers, residuals.shape[1], axis=1) * residuals.ravel()
    rule = periods // block_length, periods, len(periods), len(multipliers)
    return Resampling(
        pool.reshape(-1, residuals.shape[1]), *rule, weights=np.square(multipliers[:, 0])
    )


def exponential_weights() -> Floats:
    """The means of Exp(1) within slices of equal probability."""
    beyond = 1 - np.arange(_WEIGHTS) / _WEIGHTS
    return -np.diff(beyond * (1 - np.log(beyond)), append=0) * _WEIGHTS
