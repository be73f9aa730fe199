"""The standard-deviation bands of Sims and Zha (1994). The level 0.683 gives one deviation."""

import numpy as np

from irfbands.arrays import Floats
from irfbands.bands.evidence import Evidence, Limits, normal_critical, symmetric


def mean_sd(evidence: Evidence, levels: Floats) -> Limits:
    """About the mean of the draws, so that bias shows."""
    sd = np.sqrt(np.square(evidence.centred()) @ evidence.shares)
    return symmetric(evidence.draws @ evidence.shares, normal_critical(levels) * sd)


def one_sided_sd(evidence: Evidence, levels: Floats) -> Limits:
    """Equation 20, times √2 so that symmetric draws give their standard deviation."""
    deviations, critical = evidence.draws - evidence.estimate[:, None], normal_critical(levels)
    below = np.sqrt(2 * np.square(np.minimum(deviations, 0)) @ evidence.shares)
    above = np.sqrt(2 * np.square(np.maximum(deviations, 0)) @ evidence.shares)
    return Limits(evidence.estimate - critical * below, evidence.estimate + critical * above)
