"""The standard-deviation bands of Sims and Zha (1994). The level 0.683 gives one deviation."""

import numpy as np

from irfbands.bands.family import Family, Limits, normal_critical, symmetric
from irfbands.base.arrays import Floats


def mean_sd(family: Family, levels: Floats) -> Limits:
    """About the mean of the draws, so that bias shows."""
    sd = np.sqrt(np.square(family.centred()) @ family.shares)
    return symmetric(family.draws @ family.shares, normal_critical(levels) * sd)


def one_sided_sd(family: Family, levels: Floats) -> Limits:
    """Equation 20, times √2 so that symmetric draws give their standard deviation."""
    deviations, critical = family.draws - family.estimate[:, None], normal_critical(levels)
    below = np.sqrt(2 * np.square(np.minimum(deviations, 0)) @ family.shares)
    above = np.sqrt(2 * np.square(np.maximum(deviations, 0)) @ family.shares)
    return Limits(family.estimate - critical * below, family.estimate + critical * above)
