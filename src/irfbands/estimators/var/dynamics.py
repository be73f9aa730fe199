"""What the slopes of a VAR imply: its roots, and the covariance of its lags."""

import numpy as np

from irfbands.base.arrays import Floats


def companion(slopes: Floats) -> Floats:
    """(..., K p, K p): the VAR written with one lag."""
    size, states = slopes.shape[-2:]
    matrix = np.zeros((*slopes.shape[:-2], states, states))
    matrix[..., :size, :] = slopes
    matrix[..., size:, :-size] = np.eye(states - size)
    return matrix


def roots(slopes: Floats) -> np.ndarray:
    """Eigenvalues of the companion matrix. The VAR is stable if all lie inside the unit circle."""
    return np.linalg.eigvals(companion(slopes))


def state_covariance(slopes: Floats, factor: Floats) -> Floats:
    """(..., K p, K p): the covariance of the lags of a stable VAR, by doubling its series."""
    power, size = companion(slopes), slopes.shape[-2]
    total = np.zeros_like(power)
    total[..., :size, :size] = factor @ factor.mT
    for _ in range(64):
        total += power @ total @ power.mT
        power = power @ power
        if np.abs(power).max() < 1e-9:
            break
    return total
