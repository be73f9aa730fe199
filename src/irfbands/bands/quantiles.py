"""Bands made of one interval for each cell."""

import numpy as np

from irfbands.arrays import Floats
from irfbands.bands.evidence import Evidence, Limits, normal_critical, symmetric


def pointwise(evidence: Evidence, levels: Floats) -> Limits:
    """Efron's percentile interval, or the normal one."""
    return _intervals(evidence, levels, f"a pointwise band at level {levels.max():g}")


def hall(evidence: Evidence, levels: Floats) -> Limits:
    return reflected(pointwise(evidence, levels), evidence.estimate)


def bonferroni(evidence: Evidence, levels: Floats) -> Limits:
    cells = len(evidence.estimate)
    what = f"a Bonferroni band over {cells} cells at level {levels.max():g}"
    return _intervals(evidence, 1 - (1 - levels) / cells, what)


def reflected(limits: Limits, estimate: Floats) -> Limits:
    """The band of the draws mirrored at the estimate (Grabowski et al., equations 4 and 14)."""
    return Limits(2 * estimate - limits.upper, 2 * estimate - limits.lower)


def quantiles(values: Floats, weights: Floats | None, probabilities: Floats) -> Floats:
    """(probabilities, cells) of `values` (cells, draws), interpolated as NumPy does by default.

    A weighted draw stands at the middle of its weight; equal weights give the unweighted result.
    """
    if weights is None:
        ordered, position = np.sort(values, axis=1).T, probabilities * (values.shape[1] - 1)
        below = np.minimum(position.astype(int), len(ordered) - 2)
        return ordered[below] + (position - below)[:, None] * (ordered[below + 1] - ordered[below])
    results = []
    for cell in values:
        order = np.argsort(cell)
        position = np.cumsum(weights[order]) - weights[order] / 2
        position = (position - position[0]) / (position[-1] - position[0])
        results.append(np.interp(probabilities, position, cell[order]))
    return np.column_stack(results)


def _intervals(evidence: Evidence, levels: Floats, what: str) -> Limits:
    if evidence.paths is None:
        sd = np.linalg.norm(evidence.covariance_root(), axis=0)
        return symmetric(evidence.estimate, normal_critical(levels) * sd)
    tails = (1 - levels) / 2
    evidence.require_tail(tails.min(), what)
    both = quantiles(evidence.paths, evidence.weights, np.concatenate([tails, 1 - tails]))
    return Limits(both[: len(levels)], both[len(levels) :])
