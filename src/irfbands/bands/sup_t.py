"""The sup-t band (Montiel Olea and Plagborg-Møller 2019), and the test that it implies."""

from functools import cache

import numpy as np
from scipy.special import ndtr

from irfbands.bands.family import (
    ROUNDING,
    Family,
    Limits,
    draws_needed,
    normal_critical,
    share_count,
    symmetric,
)
from irfbands.base import notes
from irfbands.base.arrays import Flags, Floats
from irfbands.kernels.tails import deepest_boxes, extremes

_BATCHES, _BATCH = 10, 5000  # the simulated band's coverage then errs by about 0.1 points
_TIE = 1e-14


def sup_t(family: Family, levels: Floats) -> Limits:
    """From draws, the narrowest equal-tailed box that holds the stated share of them."""
    if family.paths is None:
        return _gaussian(family, levels)
    family.require_tail((1 - levels.max()) / 2, f"a sup-t band at level {levels.max():g}")
    paths, (cells, count) = family.paths, family.paths.shape
    if family.weights is not None:
        return _weighted(paths, family.weights, levels)
    limits = np.empty((2, len(levels), cells))
    depths = deepest_boxes(paths, np.array([share_count(count, x) for x in levels]), limits)
    if not depths.all():
        notes.warn(
            f"With {count:,} draws, a sup-t band at level {levels.max():g} is the range of all "
            "draws, and may cover less than stated. For this family "
            f"{draws_needed((1 - levels.max()) / (2 * cells)):,} draws are always enough."
        )
    return Limits(*limits)


def p_values(family: Family, groups: list[Flags]) -> list[float]:
    """For each group of cells, the least α at which the band of level 1 - α leaves zero there."""
    if family.paths is None:
        return _gaussian_p_values(family, groups)
    paths, count = family.paths, family.paths.shape[1]
    if family.weights is None:
        # The band leaves zero once the draws at or beyond zero have gone from a cell's tail.
        rounds = np.minimum((paths <= 0).sum(axis=1), (paths >= 0).sum(axis=1))
        needed = [int(rounds[group].min()) for group in groups]
        gone = extremes(paths, max(*needed, 1))
        shares = [(np.unique(gone[..., :depth]).size - ROUNDING) / count for depth in needed]
    else:
        depth = _depths(paths, family.weights)
        sides = [np.where(side, depth, -1).max(axis=1) for side in (paths <= 0, paths >= 0)]
        zero, least = np.minimum(*sides) + _TIE, depth.min(axis=0)
        shares = [family.weights[least <= zero[group].min()].sum() for group in groups]
    return [float(np.clip(share, 1 / (count + 1), 1)) for share in shares]


def _depths(paths: Floats, weights: Floats) -> Floats:
    """A value's depth is the weight beyond it in the nearer tail."""
    order = np.argsort(paths, axis=1)
    ranked = weights[order]
    below, above = ranked.cumsum(axis=1), ranked[:, ::-1].cumsum(axis=1)[:, ::-1]
    depth = np.empty_like(paths)
    np.put_along_axis(depth, order, np.minimum(below, above) - ranked, axis=1)
    return depth


def _weighted(paths: Floats, weights: Floats, levels: Floats) -> Limits:
    """A path's depth is the least of its values'."""
    depth = _depths(paths, weights)
    least = depth.min(axis=0)
    deepest = np.argsort(-least)
    last = np.searchsorted(weights[deepest].cumsum(), levels - 1e-12)
    inside = depth >= least[deepest[np.minimum(last, len(weights) - 1)], None, None] - _TIE
    return Limits(np.where(inside, paths, np.inf).min(-1), np.where(inside, paths, -np.inf).max(-1))


def _gaussian(family: Family, levels: Floats) -> Limits:
    sd, critical = gaussian_critical(family, levels)
    return symmetric(family.estimate, critical * sd)


def gaussian_critical(family: Family, levels: Floats) -> tuple[Floats, Floats]:
    """The standard errors, and the quantile of max |Z|, from the pointwise to Bonferroni's."""
    sd, maxima = _simulated_maxima(family)
    critical = normal_critical(levels)
    if maxima is not None:
        highest = normal_critical(1 - (1 - levels) / len(sd))
        critical = np.clip(np.quantile(maxima, levels)[:, None], critical, highest)
    return sd, critical


def _gaussian_p_values(family: Family, groups: list[Flags]) -> list[float]:
    sd, maxima = _simulated_maxima(family)
    ratios = np.array([(np.abs(family.estimate) / sd)[group].max() for group in groups])
    pointwise = 2 * ndtr(-ratios)
    if maxima is None:
        return pointwise.tolist()
    simulated = np.interp(ratios, np.sort(maxima), np.linspace(1, 0, len(maxima)))
    resolution = 1 / len(maxima)  # below it, Bonferroni's bound says more than the simulation
    return np.clip(np.maximum(simulated, resolution), pointwise, len(sd) * pointwise).tolist()


def _simulated_maxima(family: Family) -> tuple[Floats, Floats | None]:
    """The standard errors, and max |Z| from an eigen root and a fixed stream; None at rank one."""
    root = family.covariance_root()
    sd = np.linalg.norm(root, axis=0)
    _, singular, axes = np.linalg.svd(root / sd, full_matrices=False)
    loadings = (singular[:, None] * axes)[singular > 1e-7 * singular[0]]
    if len(loadings) == 1:
        return sd, None
    # LAPACK's signs are arbitrary, and the band should not turn on rounding.
    loadings *= np.where(loadings @ np.sqrt(np.arange(1.0, len(sd) + 1)) < 0, -1, 1)[:, None]
    maxima = [_largest(loadings.T @ _normals(batch, len(loadings))) for batch in range(_BATCHES)]
    return sd, np.concatenate(maxima)


def _largest(deviations: Floats) -> Floats:
    return np.abs(deviations, out=deviations).max(axis=0)


def _normals(batch: int, dimensions: int) -> Floats:
    kept = _kept_normals(batch)
    if dimensions <= len(kept):
        return kept[:dimensions]
    return np.random.default_rng(batch).standard_normal((dimensions, _BATCH))


@cache
def _kept_normals(batch: int) -> Floats:
    """The first rows of each batch, which are enough for a path."""
    return np.random.default_rng(batch).standard_normal((64, _BATCH))
