"""Recursions over one sample. The bootstrap has its own kernels, for many samples at once."""

import numpy as np

from irfbands.base.arrays import Floats
from irfbands.kernels.compiling import kernel


def recurse(slopes: Floats, initial: Floats, forcing: Floats) -> Floats:
    """The `initial` rows, and then y_t = slopes (y_{t-1}, ..., y_{t-p}) + `forcing`_t."""
    values = np.ascontiguousarray(np.concatenate([initial, forcing]), float)
    _recurse(np.array(slopes, float, order="C"), values)
    return values


@kernel
def _recurse(slopes: Floats, values: Floats) -> None:
    size, states = slopes.shape
    for t in range(states // size, len(values)):
        for i in range(size):
            for lag in range(states // size):
                for k in range(size):
                    values[t, i] += slopes[i, lag * size + k] * values[t - 1 - lag, k]


@kernel
def garch_variances(shocks: Floats, weights: Floats) -> Floats:
    """(models, periods, K) of `shocks` with variance one, for each pair of `weights`."""
    variances = np.ones((len(weights), shocks.shape[0], shocks.shape[1]))
    for model in range(len(weights)):
        arch, garch = weights[model, 0], weights[model, 1]
        for t in range(1, shocks.shape[0]):
            for k in range(shocks.shape[1]):
                surprise, excess = shocks[t - 1, k] ** 2 - 1, variances[model, t - 1, k] - 1
                variances[model, t, k] += arch * surprise + garch * excess
    return variances
