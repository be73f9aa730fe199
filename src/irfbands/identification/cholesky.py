"""Recursive identification: no shock moves an earlier variable on impact."""

import numpy as np

from irfbands.base.arrays import Flags, Floats
from irfbands.identification.reduced_form import Change, ReducedForm
from irfbands.identification.scheme import Scheme


class Cholesky(Scheme):
    wording = "recursive (Cholesky), in the order of the variables"

    def impact(self, reduced: ReducedForm, near: Floats | None = None) -> Floats:
        return reduced.factor

    def derivative(self, reduced: ReducedForm, impact: Floats, change: Change) -> Floats:
        return square_root_change(impact, change.sigma, np.zeros_like(change.sigma))

    def fixed_cells(self) -> Flags:
        return ~np.tri(len(self.structure.own), dtype=bool)

    def factor_columns(self) -> Flags:
        return np.eye(len(self.structure.own), dtype=bool)


def square_root_change(impact: Floats, sigma_change: Floats, above: Floats) -> Floats:
    """dB = B X, where B B' = Σ gives X + X' and the restrictions give X `above` the diagonal."""
    inverse = np.linalg.inv(impact)
    symmetric = inverse @ sigma_change @ inverse.T
    below = np.tril(symmetric - above.mT, -1)
    return impact @ (above + below + symmetric * np.eye(len(impact)) / 2)


SCHEME = Cholesky
