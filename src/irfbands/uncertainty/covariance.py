"""A Gaussian description of the responses' uncertainty."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from irfbands.base.arrays import Flags, Floats
from irfbands.base.errors import InputError
from irfbands.uncertainty.ratio import Ratio

ROUNDING_FLOOR = 1e-10
"""The rank floor of a covariance that is singular, if at all, only where it is exactly so."""


@dataclass(frozen=True)
class Covariance:
    """The matrix is kept as a root: that is smaller, and shows its rank to twice the digits."""

    source: str
    response_names: tuple[str, ...]
    shock_names: tuple[str, ...]
    estimate: Floats
    root: Floats
    """(m, H + 1, K, S). Cells that identification fixes are exactly zero."""
    rank_floor: float
    """The share of variance below which tests take a direction for singular."""
    signed: Flags | None = None
    """(K, S): a VAR's impacts that are positive by construction, and so say nothing in a test."""
    ratio: Ratio | None = None
    """If one instrument identifies a shock of a given size."""
    null_root: Floats | None = None
    """For projections: `root`, with the scores of a path that is zero."""

    @property
    def standard_errors(self) -> Floats:
        return np.sqrt(np.einsum("m...,m...->...", self.root, self.root))

    @property
    def free(self) -> Flags:
        """The cells that vary."""
        return np.asarray(self.root.any(axis=0))


class Roots(NamedTuple):
    """What an estimator gives of a `Covariance`."""

    root: Floats
    rank_floor: float
    ratio: Ratio | None = None
    null_root: Floats | None = None


def var_rank_floor(periods: int) -> float:
    """The rank floor for the responses of a VAR.

    Their covariance is singular, or nearly so, and terms of order 1 / T that the Gaussian
    approximation omits would swamp its smallest directions. So the floor falls more slowly than
    that, as in Lütkepohl and Burda (1997).
    """
    return periods ** (-1 / 3)


def root_of(matrix: Floats) -> Floats:
    """A root of a covariance matrix that a user gives, which may be singular."""
    variances = np.diag(matrix)
    sd = np.sqrt(np.abs(variances))
    scale = np.where(sd > 0, sd, 1.0)
    correlation = matrix / np.outer(scale, scale)
    if np.abs(correlation - correlation.T).max() > 1e-6:
        raise InputError("The covariance is not symmetric.")
    eigenvalues, vectors = np.linalg.eigh(correlation)
    if eigenvalues[0] < -1e-8 * len(matrix):
        raise InputError(
            "The covariance is not positive semi-definite: as a correlation matrix it has the "
            f"eigenvalue {eigenvalues[0]:.2g}. If it was rounded, give it with all its digits."
        )
    real = eigenvalues > 1e-15 * len(matrix)
    return (vectors[:, real] * np.sqrt(eigenvalues[real])).T * sd
