"""What Jordà (2009) measures on the estimates of one path, with their covariance across samples."""

import numpy as np
from scipy.special import chdtri

from irfbands.bands.building import family_limits
from irfbands.bands.family import Family
from irfbands.base.arrays import Floats

LEVELS = np.array([0.5, 0.68, 0.95])
LENGTHS = (5, 11, 23)
"""The tables' H = 6, 12 and 24 count the impact, which they leave out."""


def spread(estimates: Floats) -> Floats:
    """The covariance factor of (replications, horizons). Its leading blocks serve shorter paths."""
    # Across samples the covariance has full rank, unlike a VAR's asymptotic one.
    return np.linalg.cholesky(np.cov(estimates.T))


def wald_coverage(estimates: Floats, factor: Floats) -> Floats:
    """(lengths, levels, 2): the share of Wald statistics below that of a band's edge.

    The bands are the marginal one and Scheffé's, whose edge has the χ² quantile by construction.
    """
    marginal = _wald(_half_widths("pointwise", factor), factor)
    edges = np.stack([marginal, chdtri(np.array(LENGTHS)[:, None], 1 - LEVELS)], axis=-1)
    statistics = _wald(estimates - estimates.mean(axis=0), factor)
    return (statistics[:, None, None] <= edges[..., None]).mean(axis=-1)


def path_coverage(estimates: Floats, factor: Floats, truth: Floats) -> Floats:
    """(lengths, levels, 2): the share of samples in which each band holds the whole true path."""
    shares = np.empty((len(LENGTHS), len(LEVELS), 2))
    for row, length in enumerate(LENGTHS):
        errors = np.abs(estimates - truth)[:, None, :length]
        for column, method in enumerate(("pointwise", "scheffe")):
            half_widths = _half_widths(method, factor[:length, :length])
            shares[row, :, column] = (errors <= half_widths).all(axis=2).mean(axis=0)
    return shares


def rejections(estimates: Floats, factor: Floats) -> Floats:
    """(horizons + lengths, 2): how often the 95% marginal and conditional bands exclude zero at
    each horizon, and then how often the joint test of each length rejects."""
    bands = [_half_widths(method, factor)[-1] for method in ("pointwise", "conditional")]
    single = (np.abs(estimates)[..., None] > np.column_stack(bands)).mean(axis=0)
    joint = (_wald(estimates, factor) > chdtri(LENGTHS, 1 - LEVELS[-1])[:, None]).mean(axis=1)
    return np.vstack([single, np.column_stack([joint, joint])])


def _wald(deviations: Floats, factor: Floats) -> Floats:
    """(lengths, rows), from `deviations` (rows, horizons)."""
    squares = np.square(np.linalg.inv(factor) @ deviations.T)
    return np.array([squares[:length].sum(axis=0) for length in LENGTHS])


def _half_widths(method: str, factor: Floats) -> Floats:
    """(levels, horizons)"""
    return family_limits(method, Family(np.zeros(len(factor)), root=factor.T), LEVELS).upper
