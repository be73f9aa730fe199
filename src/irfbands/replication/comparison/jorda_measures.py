"""What Jordà (2009) measures on the estimates of one path, with their covariance across samples."""

import numpy as np
from scipy.special import chdtri

from irfbands.arrays import Floats
from irfbands.bands.evidence import Evidence
from irfbands.bands.families import family_limits
from irfbands.covariance.result import ROUNDING_FLOOR
from irfbands.covariance.sequential import Sequential, sequential

LEVELS = np.array([0.5, 0.68, 0.95])
LENGTHS = (5, 11, 23)
"""The tables' H = 6, 12 and 24 count the impact, which they leave out."""


def spread(estimates: Floats) -> Sequential:
    """Of `estimates` (replications, horizons). Its leading blocks serve the shorter paths."""
    centred = estimates - estimates.mean(axis=0)
    return sequential(centred / np.sqrt(len(estimates) - 1), ROUNDING_FLOOR)


def wald_coverage(estimates: Floats, ordered: Sequential) -> Floats:
    """(lengths, levels, 2): the share of Wald statistics below that of a band's edge.

    The bands are the marginal one and Scheffé's, whose edge has the χ² quantile by construction.
    """
    last = np.array(LENGTHS) - 1

    def statistics(deviations: Floats) -> Floats:
        return np.square(ordered.t_ratios(deviations.T)).cumsum(axis=0)[last]

    marginal = statistics(_half_widths("pointwise", ordered.factor))
    edges = np.stack([marginal, chdtri(last[:, None] + 1, 1 - LEVELS)], axis=-1)
    return (statistics(estimates - estimates.mean(axis=0))[:, None, None] <= edges[..., None]).mean(
        -1
    )


def path_coverage(estimates: Floats, ordered: Sequential, truth: Floats) -> Floats:
    """(lengths, levels, 2): the share of samples in which each band holds the whole true path."""
    shares = np.empty((len(LENGTHS), len(LEVELS), 2))
    for row, length in enumerate(LENGTHS):
        errors = np.abs(estimates - truth)[:, None, :length]
        for column, method in enumerate(("pointwise", "scheffe")):
            half_widths = _half_widths(method, ordered.factor[:length, :length])
            shares[row, :, column] = (errors <= half_widths).all(axis=2).mean(axis=0)
    return shares


def rejections(estimates: Floats, ordered: Sequential) -> Floats:
    """(horizons + lengths, 2): how often the 95% marginal and conditional bands exclude zero at
    each horizon, and then how often the joint test of each length rejects."""
    bands = [_half_widths(method, ordered.factor)[-1] for method in ("pointwise", "conditional")]
    single = (np.abs(estimates)[..., None] > np.column_stack(bands)).mean(axis=0)
    lengths = np.array(LENGTHS)
    statistics = np.square(ordered.t_ratios(estimates.T)).cumsum(axis=0)[lengths - 1]
    joint = (statistics > chdtri(lengths, 1 - LEVELS[-1])[:, None]).mean(axis=1)
    return np.vstack([single, np.column_stack([joint, joint])])


def _half_widths(method: str, factor: Floats) -> Floats:
    """(levels, horizons)"""
    return family_limits(method, Evidence(np.zeros(len(factor)), root=factor.T), LEVELS).upper
