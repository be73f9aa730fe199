"""Highest-density-region bands (Lütkepohl, Staszewska-Bystrova and Winker 2016, section 3)."""

import numpy as np
from scipy.spatial.distance import cdist
from scipy.special import logsumexp

from irfbands import limits
from irfbands.arrays import Floats
from irfbands.bands.envelopes import envelope, path_scales
from irfbands.bands.evidence import Evidence, Limits
from irfbands.kernels.density import UNDERFLOW, kernel_sums

_PAIRS_AT_ONCE = 1_000_000


def hdr(evidence: Evidence, levels: Floats) -> Limits:
    return _densest(evidence, evidence.centred(), levels)


def hdr_s(evidence: Evidence, levels: Floats) -> Limits:
    centred = evidence.centred()
    return _densest(evidence, centred / np.sqrt(_variances(evidence, centred))[:, None], levels)


def hdr_w(evidence: Evidence, levels: Floats) -> Limits:
    cells = len(evidence.estimate)
    limits.check_numbers(6 * cells**2, "Whitening this family", "Use a smaller bands.family.")
    centred = evidence.centred() / path_scales(evidence)[:, None]
    factor = np.linalg.cholesky(shrunk_covariance(centred, evidence.shares))
    return _densest(evidence, np.linalg.inv(factor) @ centred, levels)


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


def log_densities(points: Floats, shares: Floats) -> Floats:
    """Leave-one-out, up to a constant, for a kernel of unit variance.

    A path's own term would swamp the rest in many dimensions. Where even the rest underflows, it is
    summed again in logarithms, or the outliers would tie.
    """
    sums = kernel_sums(points, shares)
    logs = np.log(np.maximum(sums, UNDERFLOW))
    remote, step = np.flatnonzero(sums < UNDERFLOW), max(_PAIRS_AT_ONCE // len(sums), 1)
    for first in range(0, len(remote), step):
        rows = remote[first : first + step]
        exponents = cdist(points.T[rows], points.T, "sqeuclidean") / -2
        exponents[np.arange(len(rows)), rows] = -np.inf
        logs[rows] = logsumexp(exponents, axis=1, b=shares)
    return logs - np.log1p(-shares)


def _densest(evidence: Evidence, points: Floats, levels: Floats) -> Limits:
    spread = np.sqrt(_variances(evidence, points).mean())
    bandwidth = spread * evidence.effective ** (-1 / (len(points) + 4))  # Scott's rule
    # The paper's kernel is exp(-E / 2h), and its tables bear that out.
    kernel_sd = bandwidth if evidence.textbook_kernel else np.sqrt(bandwidth)
    return envelope(evidence, -log_densities(points / kernel_sd, evidence.shares), levels)


def _variances(evidence: Evidence, centred: Floats) -> Floats:
    return np.square(centred) @ evidence.shares / (1 - 1 / evidence.effective)
