"""Conditioning all responses on linear restrictions (Jordà 2009, section 3)."""

from dataclasses import dataclass, replace

import numpy as np

from irfbands.base.arrays import Floats
from irfbands.inference.rank import RankRule
from irfbands.inference.restrictions import Linear
from irfbands.inference.wald import Reference, wald_test
from irfbands.uncertainty.covariance import Covariance


@dataclass(frozen=True)
class Anchored:
    covariance: Covariance
    """The anchored responses, and their covariance."""
    sensitivity: Floats
    """(K, S): equation 3.2, over the cells that still vary. NaN for a path with none."""
    unsupported: float
    """The largest move, in standard errors, that restrictions dropped by the rank rule need."""
    errors: Floats | None
    """Those of a pivotal reference, anchored as the estimate is."""


def anchor(
    covariance: Covariance, linear: Linear, rule: RankRule, reference: Reference | None = None
) -> Anchored:
    """Project on the combinations of restrictions that the rank rule keeps.

    A dropped one is all but decided by the kept ones, so it can carry no news to other
    responses. What remains of it is imposed on its own cells, and its size is reported.
    """
    shape, matrix = covariance.estimate.shape, linear.matrix
    root, se = covariance.root.reshape(-1, matrix.shape[1]), covariance.standard_errors.ravel()
    weights = rule.whitening(root, matrix)
    news = weights.T @ (root @ (weights @ matrix).T).T @ root
    # The least move in standard errors that meets all restrictions; none if all were kept.
    weighted = matrix * se
    lengths = np.linalg.norm(weighted, axis=1)
    move = np.linalg.pinv(weighted / lengths[:, None]) / lengths

    def conditioned(values: Floats, target: Floats | float = 0.0) -> tuple[Floats, Floats]:
        projected = values + (target - values @ matrix.T) @ news
        rest = (target - projected @ matrix.T) @ move.T
        return (projected + rest * se).reshape(*values.shape[:-1], *shape), rest

    estimate, rest = conditioned(covariance.estimate.ravel(), linear.target)
    root = conditioned(root)[0]
    root[:, np.linalg.norm(root, axis=0) < 1e-8 * se.reshape(shape)] = 0
    anchored, errors = replace(covariance, estimate=estimate, root=root), None
    if reference is not None and reference.pivotal:
        errors = conditioned(reference.errors.reshape(-1, len(se)))[0] * anchored.free
    sensitivity = np.empty(shape[1:])
    for i, j in np.ndindex(*shape[1:]):
        rows = np.eye(shape[0])[root[:, :, i, j].any(axis=0)]
        shift = rows @ (estimate - covariance.estimate)[:, i, j]
        sensitivity[i, j] = wald_test(shift, root[:, :, i, j], rows, rule).statistic
    return Anchored(anchored, sensitivity, np.abs(rest).max(), errors)
