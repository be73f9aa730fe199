"""A joint band around zero, which holds the estimate if the path is zero (Jordà and Taylor)."""

import numpy as np

from irfbands.bands.family import Family, Limits
from irfbands.bands.sup_t import sup_t
from irfbands.base.arrays import Floats


def significance(family: Family, levels: Floats) -> Limits:
    """The Gaussian sup-t band, with the standard errors that hold if the path is zero."""
    return sup_t(Family(np.zeros_like(family.estimate), root=family.null_root), levels)
