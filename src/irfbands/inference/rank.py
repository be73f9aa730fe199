"""Which combinations of restrictions a nearly singular covariance can support."""

from dataclasses import dataclass

import numpy as np

from irfbands.base.arrays import Floats
from irfbands.uncertainty.sequential import sequential


@dataclass(frozen=True)
class RankRule:
    floor: float
    in_order: bool = False
    """Whether restrictions are kept or dropped one by one, in their order."""

    def whitening(self, root: Floats, matrix: Floats) -> Floats:
        """(rank, restrictions): weights that make the kept combinations standard and independent.

        `root` (m, cells) is of the cells' covariance, and `matrix` (restrictions, cells) has full
        rank over those that vary. The cells are standardised and the restrictions made orthonormal,
        so that neither units nor the way a hypothesis is written matter. A principal direction is
        kept if its variance exceeds `floor` times the mean.
        """
        restricted = root @ matrix.T
        if not restricted.any():
            return np.zeros((0, len(matrix)))
        if self.in_order:
            return sequential(restricted, self.floor).t_ratios(np.eye(len(matrix)))
        standardised = matrix * np.linalg.norm(root, axis=0)
        lengths = np.linalg.norm(standardised, axis=1)
        basis = np.linalg.inv(np.linalg.qr(standardised.T / lengths)[1]).T / lengths
        _, sd, axes = np.linalg.svd(
            np.linalg.qr(restricted @ basis.T, mode="r"), full_matrices=False
        )
        kept = sd**2 > self.floor * (sd @ sd) / len(matrix)
        return axes[kept] @ basis / sd[kept, None]
