"""Blanchard and Quah (1989): no shock moves an earlier variable in the long run."""

import numpy as np

from irfbands.base import notes
from irfbands.base.arrays import Floats
from irfbands.identification.cholesky import square_root_change
from irfbands.identification.reduced_form import Change, ReducedForm, level_matrix
from irfbands.identification.scheme import Scheme

# T |1 - root| below this is well inside the Dickey-Fuller test's acceptance region.
_NEAR_UNIT_ROOT = 10


class LongRun(Scheme):
    wording = "long-run restrictions, in the order of the variables"
    raises_own = False
    uses_level = True

    def impact(self, reduced: ReducedForm, near: Floats | None = None) -> Floats:
        # Π⁻¹ P Q must be lower triangular, with Q orthogonal. QR finds Q without squaring Π⁻¹.
        factor = reduced.factor
        rotation, upper = np.linalg.qr(np.linalg.solve(level_matrix(reduced.slopes), factor).mT)
        return factor @ rotation * np.sign(np.diagonal(upper, axis1=-2, axis2=-1))[..., None, :]

    def derivative(self, reduced: ReducedForm, impact: Floats, change: Change) -> Floats:
        long_run = np.linalg.solve(level_matrix(reduced.slopes), impact)
        above = np.triu(np.linalg.inv(impact) @ change.level @ long_run, 1)
        return square_root_change(impact, change.sigma, above)

    def review(self, reduced: ReducedForm, roots: np.ndarray, periods: int) -> None:
        doubt_the_long_run(roots, periods)


SCHEME = LongRun


def doubt_the_long_run(roots: np.ndarray, periods: int, rank: int | None = None) -> None:
    remedy = "Difference or detrend the persistent series."
    if rank is not None:
        remedy = "There may be one more common trend than model.rank leaves."
    if periods * (gap := np.abs(1 - roots).min(initial=np.inf)) < _NEAR_UNIT_ROOT:
        notes.warn(
            f"The long-run matrix is nearly singular: a root lies only {gap:.3f} from one. The "
            f"long-run restrictions then say little about the shocks. {remedy}"
        )
