"""The stability of a large VAR, from powers of its companion matrix."""

import numpy as np

from irfbands.base.arrays import Floats
from irfbands.estimators.var.fit import companion, roots
from irfbands.identification.reduced_form import level_matrix

_SQUARINGS = 18


def stable_by_powers(slopes: Floats) -> bool:
    """With hundreds of states, a dozen products take a fraction of the time of the eigenvalues."""
    if np.linalg.det(level_matrix(slopes)) < 0:  # a real root lies beyond one
        return False
    power = companion(slopes)
    for _ in range(_SQUARINGS):
        power = power @ power
        if abs(np.trace(power)) > len(power):  # the sum of the roots' powers
            return False
        if np.linalg.norm(power) < 1:
            return True
    return bool(np.abs(roots(slopes)).max() < 1)
