"""The impact matrix under each scheme, and its derivative. Shocks have unit variance here."""

import numpy as np

from irfbands.base.arrays import Floats
from irfbands.estimators.var.fit import level_matrix
from irfbands.identification import a0_likelihood as a0
from irfbands.identification.structure import Structure


def identify(
    structure: Structure, slopes: Floats, factor: Floats, near: Floats | None = None
) -> Floats:
    """The impact matrix of one model, or of draws.

    Draws of an `a0` model need the estimate as `near`: it starts the search and settles the signs.
    """
    if structure.scheme == "none":
        return np.broadcast_to(np.eye(factor.shape[-1]), factor.shape)
    if structure.scheme == "long_run":
        # Π⁻¹ P Q must be lower triangular, with Q orthogonal. QR finds Q without squaring Π⁻¹.
        rotation, upper = np.linalg.qr(np.linalg.solve(level_matrix(slopes), factor).mT)
        return factor @ rotation * np.sign(np.diagonal(upper, axis1=-2, axis2=-1))[..., None, :]
    if structure.pattern is None:
        return factor
    if near is None:
        best = a0.estimate_a0(factor, structure.pattern, structure.own)
        return a0.invert(best, structure.pattern)
    factors = factor.reshape(-1, *near.shape)
    starts = np.broadcast_to(np.linalg.inv(near) * structure.pattern, factors.shape)
    peaks = a0.climb(starts, factors, structure.pattern)
    peaks = a0.signed(peaks, orientation(structure, peaks, near))
    return a0.invert(peaks, structure.pattern).reshape(factor.shape)


def orientation(structure: Structure, draws: Floats, impact: Floats) -> Floats:
    """(draws, K): positive where an equation of a draw of A0 has the right sign.

    The `likelihood` rule is Waggoner and Zha's (2003): A0 times the estimated impact has a
    positive diagonal. Unlike a rule on one coefficient, it does not flip an equation at random when
    that coefficient is near zero.
    """
    if structure.signs == "diagonal":
        return draws[:, np.arange(len(impact)), structure.own]
    return np.vecdot(draws, impact.T)


def impact_change(
    structure: Structure,
    slopes: Floats,
    factor: Floats,
    impact: Floats,
    sigma_change: Floats,
    level_change: Floats,
) -> Floats:
    """The derivative of the impact B along each of m changes (m, K, K) in Σ and in Π."""
    if structure.scheme == "none":
        return np.zeros_like(sigma_change)
    inverse = np.linalg.inv(impact)
    if (pattern := structure.pattern) is not None:
        # The score stays zero: information × dA0 = -A0 dΣ in the free coefficients.
        change = np.zeros_like(sigma_change)
        pull = (inverse @ sigma_change)[:, pattern]
        change[:, pattern] = -np.linalg.solve(a0.information(inverse, factor, pattern), pull.T).T
        return -impact @ change @ impact * a0.reach(pattern)
    # With dB = B X, the covariance gives X + X' and the restrictions give X above the diagonal.
    symmetric = inverse @ sigma_change @ inverse.T
    above = np.zeros_like(symmetric)
    if structure.scheme == "long_run":
        long_run = np.linalg.solve(level_matrix(slopes), impact)
        above = np.triu(inverse @ level_change @ long_run, 1)
    below = np.tril(symmetric - above.mT, -1)
    return impact @ (above + below + symmetric * np.eye(len(impact)) / 2)
