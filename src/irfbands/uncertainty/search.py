"""What the draws of a set-identified model have beside their paths."""

from dataclasses import dataclass

import numpy as np

from irfbands.base.arrays import Floats


@dataclass(frozen=True)
class Search:
    acceptance: float
    """The share of the pairs of a reduced form and a rotation that met the restrictions."""
    risk: Floats
    """(draws,): the `absolute_risk` of each. The draw with the least is the central model."""
    coefficients: Floats
    """(K, d + K p): the central model's, the controls first."""
    factor: Floats
    impact: Floats
    bounds: Floats | None = None
    """(models, 2, H + 1, K, S): each response's least and greatest value over the admissible
    rotations, for draws of the reduced form that have any."""


def absolute_risk(paths: Floats, weights: Floats | None) -> Floats:
    """Inoue and Kilian (2022): each draw's mean distance from all draws, summed over all cells.

    In a sorted cell it follows from running sums, which spares comparing all pairs.
    """
    count = len(paths)
    shares, risk = np.full(count, 1 / count) if weights is None else weights, np.zeros(count)
    for response, shock in np.ndindex(paths.shape[2:]):
        cells = np.ascontiguousarray(paths[:, :, response, shock].T)
        order = np.argsort(cells, axis=1)
        values, ranked = np.take_along_axis(cells, order, axis=1), shares[order]
        below = (ranked * values).cumsum(axis=1)
        distances = values * (2 * ranked.cumsum(axis=1) - 1) + below[:, -1:] - 2 * below
        risk += np.bincount(order.ravel(), distances.ravel(), count)
    return risk
