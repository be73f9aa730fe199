"""Giacomini and Kitagawa's (2021) robust credible region, for any prior on the rotations."""

import numpy as np

from irfbands.bands.family import share_count
from irfbands.base.arrays import Floats


def robust_region(lower: Floats, upper: Floats, level: float) -> Floats:
    """(2, ...): for each cell, the shortest interval that holds the share `level` of the sets.

    `lower` and `upper` (draws, ...) bound the identified set of each draw.
    """
    order = np.argsort(lower, axis=0)
    lower, upper = (np.take_along_axis(each, order, axis=0) for each in (lower, upper))
    needed = share_count(len(lower), level)
    firsts = range(len(lower) - needed + 1)
    ends = np.array(
        [np.partition(upper[k:], needed - 1, axis=0)[needed - 1].copy() for k in firsts]
    )
    best = (ends - lower[: len(ends)]).argmin(axis=0)[None]
    return np.concatenate([np.take_along_axis(each, best, axis=0) for each in (lower, ends)])
