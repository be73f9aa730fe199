"""Highest-density-region bands (Lütkepohl, Staszewska-Bystrova and Winker 2016, section 3)."""

import numpy as np

from irfbands.bands.envelopes import cut_offs, envelope, path_scales
from irfbands.bands.family import Family, Limits
from irfbands.base import limits
from irfbands.base.arrays import Floats, Integers
from irfbands.kernels.density import log_kernel_sums

_PAIRS_AT_ONCE = 1_000_000


def hdr(family: Family, levels: Floats) -> Limits:
    return _densest(family, family.centred(), levels)


def hdr_s(family: Family, levels: Floats) -> Limits:
    centred = family.centred()
    return _densest(family, centred / np.sqrt(_variances(family, centred))[:, None], levels)


def hdr_w(family: Family, levels: Floats) -> Limits:
    cells = len(family.estimate)
    limits.check_numbers(6 * cells**2, "Whitening this family", "Use a smaller bands.family.")
    centred = family.centred() / path_scales(family)[:, None]
    factor = np.linalg.cholesky(shrunk_covariance(centred, family.shares))
    return _densest(family, np.linalg.inv(factor) @ centred, levels)


def shrunk_covariance(centred: Floats, shares: Floats) -> Floats:
    """The covariance, shrunk towards its diagonal with Schäfer and Strimmer's (2005) intensity."""
    unbiased = 1 / (1 - shares @ shares)
    means = (centred * shares) @ centred.T
    across = means - np.diag(np.diag(means))
    signal = np.square(across).sum()
    if signal == 0:
        return unbiased * means
    # The sum over i ≠ j and over draws of w² (x_i x_j - mean_ij)², with the square multiplied out.
    squares = np.square(centred)
    products = np.square(squares.sum(axis=0)) - np.square(squares).sum(axis=0)
    mixed = ((across @ centred) * centred).sum(axis=0)
    noise = unbiased * np.square(shares) @ (products - 2 * mixed + signal)
    return unbiased * (means - np.clip(noise / signal, 0, 1) * across)


def remoteness(points: Floats, family: Family, levels: Floats) -> Floats:
    """Minus the log density for a kernel of unit variance; exact wherever it decides a band.

    A path's own term is left out, since it would swamp the rest in many dimensions. The kernel
    brackets each density in single precision. Those that straddle a cut-off, underflowed ones
    included, are summed again in doubles and logarithms.
    """
    shares, weights = family.shares, family.weights
    others = np.log1p(-shares)
    most, least = (others - bound for bound in log_kernel_sums(points, shares))
    low, high = cut_offs(least, weights, levels), cut_offs(most, weights, levels)
    straddles = (most >= low[:, None]) & (least <= high[:, None])
    doubtful = np.flatnonzero(straddles[straddles.sum(axis=1) > 1].any(axis=0))
    step = max(_PAIRS_AT_ONCE // len(shares), 1)
    for first in range(0, len(doubtful), step):
        rows = doubtful[first : first + step]
        least[rows] = others[rows] - _exact_log_sums(points, shares, rows)
    return least


def _exact_log_sums(points: Floats, shares: Floats, rows: Integers) -> Floats:
    halves = np.einsum("dn,dn->n", points, points) / 2
    exponents = points.T[rows] @ points + (np.log(np.maximum(shares, 1e-300)) - halves)
    exponents[np.arange(len(rows)), rows] = -np.inf
    largest = exponents.max(axis=1)
    exponents -= largest[:, None]
    return np.log(np.exp(np.maximum(exponents, -60)).sum(axis=1)) + largest - halves[rows]


def _densest(family: Family, points: Floats, levels: Floats) -> Limits:
    spread = np.sqrt(_variances(family, points).mean())
    bandwidth = spread * family.effective ** (-1 / (len(points) + 4))  # Scott's rule
    # The paper's kernel is exp(-E / 2h), and its tables bear that out.
    points *= bandwidth ** (-1 if family.textbook_kernel else -0.5)
    return envelope(family, remoteness(points, family, levels), levels)


def _variances(family: Family, centred: Floats) -> Floats:
    if family.weights is None:
        squares = np.vecdot(centred, centred) / centred.shape[1]
    else:
        squares = np.square(centred) @ family.weights
    return squares / (1 - 1 / family.effective)
