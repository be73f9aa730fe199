"""What the slopes of a VAR imply: its roots, its responses and the covariance of its lags."""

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


def moving_average(slopes: Floats, horizon: int) -> Floats:
    """The reduced-form responses of one VAR."""
    size = len(slopes)
    history = np.zeros(((horizon + 1) * size + slopes.shape[1], size))  # the latest horizon first
    history[horizon * size : (horizon + 1) * size] = np.eye(size)
    for row in range(horizon * size, 0, -size):
        history[row - size : row] = slopes @ history[row : row + slopes.shape[1]]
    return history.reshape(-1, size, size)[horizon::-1].copy()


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
