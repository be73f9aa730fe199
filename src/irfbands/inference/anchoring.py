"""Conditioning all responses on linear restrictions (Jordà 2009, section 3)."""

from dataclasses import dataclass, replace

import numpy as np

from irfbands.base.arrays import Floats
from irfbands.inference.restrictions import Linear
from irfbands.inference.wald import WaldTest, linear_test, wald_test
from irfbands.uncertainty.covariance import Covariance
from irfbands.uncertainty.sequential import sequential


@dataclass(frozen=True)
class Anchored:
    covariance: Covariance
    """The anchored responses, and their covariance."""
    test: WaldTest
    """Equation 3.1."""
    sensitivity: Floats
    """(K, S): equation 3.2, over the cells that still vary. NaN for a path with none."""
    unsupported: float
    """The largest move, in standard errors, that restrictions dropped by the rank rule need."""


def anchor(covariance: Covariance, linear: Linear) -> Anchored:
    """Project on the restrictions that the rank rule keeps.

    A dropped restriction is all but decided by the kept ones, so it can carry no news to other
    responses. What remains of it is imposed on its own cells, and its size is reported.
    """
    shape, matrix = covariance.estimate.shape, linear.matrix
    root, se = covariance.root.reshape(-1, matrix.shape[1]), covariance.standard_errors.ravel()
    restricted = root @ matrix.T
    kept = sequential(restricted, covariance.rank_floor).kept
    basis, upper = np.linalg.qr(restricted[:, kept])
    loadings = basis.T @ root
    estimate = covariance.estimate.ravel()
    projected = (
        estimate + np.linalg.solve(upper.T, (linear.target - matrix @ estimate)[kept]) @ loadings
    )
    root = root - basis @ loadings
    # The least move in standard errors that meets all restrictions; none if all were kept.
    weighted = matrix * se
    lengths = np.linalg.norm(weighted, axis=1)
    move = np.linalg.pinv(weighted / lengths[:, None]) / lengths
    rest = move @ (linear.target - matrix @ projected)
    root -= (root @ matrix.T) @ (move.T * se)
    root[:, np.linalg.norm(root, axis=0) < 1e-8 * se] = 0
    anchored = replace(
        covariance, estimate=(projected + rest * se).reshape(shape), root=root.reshape(-1, *shape)
    )
    sensitivity = np.empty(shape[1:])
    for i, j in np.ndindex(*shape[1:]):
        shift = anchored.estimate[:, i, j] - covariance.estimate[:, i, j]
        sensitivity[i, j] = wald_test(
            shift, anchored.root[:, :, i, j], anchored.rank_floor
        ).statistic
    return Anchored(anchored, linear_test(covariance, linear), sensitivity, np.abs(rest).max())
