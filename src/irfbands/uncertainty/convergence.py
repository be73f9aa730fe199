"""Diagnostics of Markov chains, as in Gelman et al., Bayesian Data Analysis, chapter 11.

`chains` has shape (steps, chains, quantities).
"""

import numpy as np

from irfbands.base.arrays import Floats


def split_r_hat(chains: Floats) -> Floats:
    """Near one if both halves of all chains have the same distribution."""
    halves = _split(chains)
    return np.sqrt(_pooled_variance(halves) / halves.var(axis=0, ddof=1).mean(axis=0))


def effective_size(chains: Floats) -> Floats:
    """The number of draws over their autocorrelation time, summed by Geyer's rule."""
    halves = _split(chains)
    steps, count = halves.shape[:2]
    spectrum = np.abs(np.fft.rfft(halves - halves.mean(axis=0), 2 * steps, axis=0)) ** 2
    autocovariance = np.fft.irfft(spectrum.mean(axis=1), axis=0)[:steps] / steps
    correlation = 1 - (autocovariance[0] - autocovariance) / _pooled_variance(halves)
    pairs = correlation[0 : steps - 1 : 2] + correlation[1:steps:2]
    time = 2 * np.minimum.accumulate(np.maximum(pairs, 0)).sum(axis=0) - 1
    return steps * count / np.maximum(time, 1)


def _split(chains: Floats) -> Floats:
    half = len(chains) // 2
    return np.concatenate([chains[:half], chains[-half:]], axis=1)


def _pooled_variance(chains: Floats) -> Floats:
    return chains.var(axis=0).mean(axis=0) + chains.mean(axis=0).var(axis=0, ddof=1)
