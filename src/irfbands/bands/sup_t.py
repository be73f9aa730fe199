"""The sup-t band (Montiel Olea and Plagborg-Møller 2019)."""

from functools import cache

import numpy as np

from irfbands.bands.family import (
    Family,
    Limits,
    draws_needed,
    normal_critical,
    share_count,
    symmetric,
)
from irfbands.base import notes
from irfbands.base.arrays import Floats
from irfbands.kernels.tails import deepest_boxes

_BATCHES, _BATCH = 10, 5000  # the simulated band's coverage then errs by about 0.1 points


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


def _weighted(paths: Floats, weights: Floats, levels: Floats) -> Limits:
    """A value's depth is the weight beyond it in the nearer tail; a path's is its least."""
    order = np.argsort(paths, axis=1)
    ranked = weights[order]
    below, above = ranked.cumsum(axis=1), ranked[:, ::-1].cumsum(axis=1)[:, ::-1]
    depth = np.empty_like(paths)
    np.put_along_axis(depth, order, np.minimum(below, above) - ranked, axis=1)
    least = depth.min(axis=0)
    deepest = np.argsort(-least)
    last = np.searchsorted(weights[deepest].cumsum(), levels - 1e-12)
    inside = depth >= least[deepest[np.minimum(last, len(weights) - 1)], None, None] - 1e-14
    return Limits(np.where(inside, paths, np.inf).min(-1), np.where(inside, paths, -np.inf).max(-1))


def _gaussian(family: Family, levels: Floats) -> Limits:
    """The quantile of max |Z|, simulated from an eigen root with a fixed stream."""
    root = family.covariance_root()
    sd = np.linalg.norm(root, axis=0)
    _, singular, axes = np.linalg.svd(root / sd, full_matrices=False)
    loadings = (singular[:, None] * axes)[singular > 1e-7 * singular[0]]
    # LAPACK's signs are arbitrary, and the band should not turn on rounding.
    loadings *= np.where(loadings @ np.sqrt(np.arange(1.0, len(sd) + 1)) < 0, -1, 1)[:, None]
    maxima = [_largest(loadings.T @ _normals(batch, len(loadings))) for batch in range(_BATCHES)]
    simulated = np.quantile(maxima, levels)[:, None]
    bounds = normal_critical(levels), normal_critical(1 - (1 - levels) / len(sd))
    critical = bounds[0] if len(loadings) == 1 else np.clip(simulated, *bounds)
    return symmetric(family.estimate, critical * sd)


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
