"""Wald tests of linear restrictions on the responses (Jordà 2009, equations 2.5 and 3.1)."""

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc

from irfbands.base.arrays import Floats
from irfbands.inference.restrictions import Linear
from irfbands.uncertainty.covariance import Covariance
from irfbands.uncertainty.sequential import sequential


@dataclass(frozen=True)
class WaldTest:
    statistic: float
    df: int
    p_value: float
    restrictions: int
    """More than `df` if the rank rule dropped some."""


def wald_test(gap: Floats, root: Floats, floor: float, pivots: Floats | None = None) -> WaldTest:
    """Test that `gap` has mean zero, given a root (m, restrictions) of its covariance.

    `pivots` (draws, restrictions), if given, replace the χ² distribution.
    """
    ordered = sequential(root, floor)
    if not ordered.rank:
        return WaldTest(np.nan, 0, np.nan, len(gap))
    statistic = float(ordered.wald(gap))
    if pivots is None:
        p_value = chdtrc(ordered.rank, statistic)
    else:
        p_value = (1 + (ordered.wald(pivots.T) >= statistic).sum()) / (1 + len(pivots))
    return WaldTest(statistic, ordered.rank, float(p_value), len(gap))


def linear_test(covariance: Covariance, linear: Linear, errors: Floats | None = None) -> WaldTest:
    """`errors` (draws, H + 1, K, S) are percentile-t draws less the estimate."""

    def restricted(stack: Floats) -> Floats:
        return stack.reshape(len(stack), -1) @ linear.matrix.T

    gap = linear.matrix @ covariance.estimate.ravel() - linear.target
    pivots = None if errors is None else restricted(errors)
    return wald_test(gap, restricted(covariance.root), covariance.rank_floor, pivots)


def path_tests(
    covariance: Covariance, response: int, shock: int, errors: Floats | None = None
) -> dict[str, WaldTest]:
    """That the path is zero wherever it is free, and that its sum is zero."""
    path, root = covariance.estimate[:, response, shock], covariance.root[:, :, response, shock]
    selections = {
        "joint": np.eye(len(path))[root.any(axis=0)],
        "cumulative": np.ones((1, len(path))),
    }
    return {
        name: wald_test(
            rows @ path,
            root @ rows.T,
            covariance.rank_floor,
            None if errors is None else errors[:, :, response, shock] @ rows.T,
        )
        for name, rows in selections.items()
    }
