"""The bands of Jordà (2009), section 2.3: devices for reading shape and significance.

None of them holds the whole path as often as its level says.
"""

import numpy as np
from scipy.special import chdtri

from irfbands.arrays import Floats
from irfbands.bands.evidence import Evidence, Limits, normal_critical, symmetric
from irfbands.covariance.result import ROUNDING_FLOOR
from irfbands.covariance.sequential import Sequential, sequential


def scheffe(evidence: Evidence, levels: Floats) -> Limits:
    """Equation 2.10. Its half-widths can be negative, so the limits are put in order."""
    ordered = _in_time_order(evidence)
    critical = _critical_values(evidence, ordered, levels)[:, -1:]
    return symmetric(evidence.estimate, critical * np.abs(ordered.factor.sum(axis=1)))


def scheffe_modified(evidence: Evidence, levels: Floats) -> Limits:
    """Staszewska-Bystrova (2013): absolute loadings, and a critical value for each horizon."""
    ordered = _in_time_order(evidence)
    critical = _critical_values(evidence, ordered, levels)
    return symmetric(evidence.estimate, critical @ np.abs(ordered.factor).T)


def conditional(evidence: Evidence, levels: Floats) -> Limits:
    """Equation 2.11: each cell's uncertainty given the path before it."""
    ordered = _in_time_order(evidence)
    sd = np.diag(ordered.factor)
    if not evidence.pivotal:
        return symmetric(evidence.estimate, normal_critical(levels) * sd)
    tails = (1 - levels) / 2
    lower, upper = np.quantile(_pivots(evidence, ordered), [tails, 1 - tails], axis=1)
    return Limits(evidence.estimate + lower * sd, evidence.estimate + upper * sd)


def _in_time_order(evidence: Evidence) -> Sequential:
    return sequential(evidence.covariance_root(), ROUNDING_FLOOR)


def _critical_values(evidence: Evidence, ordered: Sequential, levels: Floats) -> Floats:
    """(levels, cells): the root of c² / h, for the Wald statistic of the first h cells."""
    counts = np.arange(1, len(evidence.estimate) + 1)
    if evidence.pivotal:
        statistics = np.square(_pivots(evidence, ordered)).cumsum(axis=0)
        return np.sqrt(np.quantile(statistics, levels, axis=1) / counts)
    return np.sqrt(chdtri(counts, 1 - levels[:, None]) / counts)


def _pivots(evidence: Evidence, ordered: Sequential) -> Floats:
    ratios = np.zeros_like(evidence.draws)
    ratios[ordered.kept] = ordered.t_ratios(evidence.draws - evidence.estimate[:, None])
    return ratios
