"""Three 68% intervals for the root of an AR(1) (Sims and Zha 1994, section 2 and footnote 5).

The innovations have a known variance of one, y(0) = 1 and T = 60. The text gives the estimate as 1,
but its intervals are those for 0.95.
"""

import numpy as np
import pandas as pd

from irfbands.base.arrays import Floats
from irfbands.studies.replication.experiments.records import stream, tidy

ESTIMATE, STANDARD_ERROR = 0.95, 0.046
INTERVALS = ("classical", "bayesian", "bootstrap")

_PERIODS, _SAMPLES = 60, 1000
_GRID = np.arange(80, 111) / 100
_TAILS = (0.16, 0.84)


def run(seed: int, numbers: range) -> pd.DataFrame:
    limits = [intervals(np.random.default_rng(stream(seed, "ar1", number))) for number in numbers]
    axes = {"replication": numbers, "interval": INTERVALS, "limit": ("lower", "upper")}
    return tidy(axes, value=limits)


def intervals(generator: np.random.Generator) -> Floats:
    """(intervals, 2). All roots on the grid share their innovations."""
    shocks = generator.standard_normal((_PERIODS, _SAMPLES))
    errors, information = least_squares_errors(_GRID, shocks)
    low, high = np.quantile(errors * np.sqrt(information), _TAILS, axis=1)
    observed = (ESTIMATE - _GRID) / STANDARD_ERROR
    # The roots that a t-test does not reject. The observed statistic falls faster along the grid
    # than its quantiles move, so each is crossed once.
    classical = [np.interp(0, quantile - observed, _GRID) for quantile in (high, low)]
    bayesian = [ESTIMATE - STANDARD_ERROR, ESTIMATE + STANDARD_ERROR]
    bootstrap = ESTIMATE + np.quantile(errors[_GRID == ESTIMATE], _TAILS)
    return np.array([classical, bayesian, bootstrap])


def least_squares_errors(roots: Floats, shocks: Floats) -> tuple[Floats, Floats]:
    """The estimate less the root, and Σ y(t - 1)², each (roots, samples)."""
    level = np.ones((len(roots), shocks.shape[1]))
    score, information = np.zeros_like(level), np.zeros_like(level)
    for shock in shocks:
        score += level * shock
        information += level * level
        level = roots[:, None] * level + shock
    return score / information, information
