"""The bands of Jordà (2009), section 2.3: devices for reading shape and significance.

None of them holds the whole path as often as its level says.
"""

import numpy as np
from scipy.special import chdtri

from irfbands.bands.family import Family, Limits, normal_critical, symmetric
from irfbands.base.arrays import Floats
from irfbands.uncertainty.covariance import ROUNDING_FLOOR
from irfbands.uncertainty.sequential import Sequential, sequential


def scheffe(family: Family, levels: Floats) -> Limits:
    """Equation 2.10. Its half-widths can be negative, so the limits are put in order."""
    ordered = _in_time_order(family)
    critical = _critical_values(family, ordered, levels)[:, -1:]
    return symmetric(family.estimate, critical * np.abs(ordered.factor.sum(axis=1)))


def scheffe_modified(family: Family, levels: Floats) -> Limits:
    """Staszewska-Bystrova (2013): absolute loadings, and a critical value for each horizon."""
    ordered = _in_time_order(family)
    critical = _critical_values(family, ordered, levels)
    return symmetric(family.estimate, critical @ np.abs(ordered.factor).T)


def conditional(family: Family, levels: Floats) -> Limits:
    """Equation 2.11: each cell's uncertainty given the path before it."""
    ordered = _in_time_order(family)
    sd = np.diag(ordered.factor)
    if not family.pivotal:
        return symmetric(family.estimate, normal_critical(levels) * sd)
    tails = (1 - levels) / 2
    lower, upper = np.quantile(_pivots(family, ordered), [tails, 1 - tails], axis=1)
    return Limits(family.estimate + lower * sd, family.estimate + upper * sd)


def _in_time_order(family: Family) -> Sequential:
    return sequential(family.covariance_root(), ROUNDING_FLOOR)


def _critical_values(family: Family, ordered: Sequential, levels: Floats) -> Floats:
    """(levels, cells): the root of c² / h, for the Wald statistic of the first h cells."""
    counts = np.arange(1, len(family.estimate) + 1)
    if family.pivotal:
        statistics = np.square(_pivots(family, ordered)).cumsum(axis=0)
        return np.sqrt(np.quantile(statistics, levels, axis=1) / counts)
    return np.sqrt(chdtri(counts, 1 - levels[:, None]) / counts)


def _pivots(family: Family, ordered: Sequential) -> Floats:
    ratios = np.zeros_like(family.draws)
    ratios[ordered.kept] = ordered.t_ratios(family.draws - family.estimate[:, None])
    return ratios
