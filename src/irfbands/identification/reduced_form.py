"""What a scheme is given: a reduced form, and changes in it."""

from dataclasses import dataclass

import numpy as np

from irfbands.base.arrays import Floats


@dataclass(frozen=True)
class ReducedForm:
    """Of one model or, with a leading axis, of draws."""

    slopes: Floats
    factor: Floats
    moment: Floats | None = None
    """(K, 1): the residuals' covariance with an instrument."""


@dataclass(frozen=True)
class Change:
    """Small changes in a reduced form, in m directions."""

    sigma: Floats
    """(m, K, K): in the residual covariance."""
    level: Floats
    """(m, K, K): in the `level_matrix`."""
    moment: Floats | None = None
    """(m, K, 1)"""


def level_matrix(slopes: Floats) -> Floats:
    """Π = I - A_1 - ... - A_p, whose inverse is the reduced form's long-run response."""
    size = slopes.shape[-2]
    return np.eye(size) - slopes.reshape(*slopes.shape[:-1], -1, size).sum(axis=-2)
