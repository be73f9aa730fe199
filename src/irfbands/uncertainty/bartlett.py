"""Newey and West's weights."""

import numpy as np

from irfbands.base.arrays import Floats


def bartlett_root(scores: Floats, width: int) -> Floats:
    """Moving sums over the first axis: their cross-product weights lag j by 1 - j / (width + 1)."""
    if not width:
        return scores
    padding = np.zeros((width, *scores.shape[1:]))
    totals = np.concatenate([scores, padding]).cumsum(axis=0)
    totals[width + 1 :] -= totals[: -width - 1].copy()
    return totals / np.sqrt(width + 1)
