"""One sample from a VAR. The bootstrap has its own kernel, for many samples at once."""

import numpy as np

from irfbands.arrays import Floats
from irfbands.kernels.lanes import kernel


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
