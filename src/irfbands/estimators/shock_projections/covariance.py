"""The asymptotic covariance of projections on an external series."""

import numpy as np

from irfbands.base import limits, notes
from irfbands.base.arrays import Floats
from irfbands.config.model import CovarianceSettings
from irfbands.estimators.estimate import Estimate
from irfbands.estimators.shock_projections.fit import project_on_shock
from irfbands.estimators.shock_projections.model import plan_of
from irfbands.identification.structure import cumulate
from irfbands.uncertainty.covariance import ROUNDING_FLOOR


def covariance(estimate: Estimate, settings: CovarianceSettings) -> tuple[Floats, float]:
    """Eicker and White's covariance, or Newey and West's, across all horizons and responses."""
    values, structure = estimate.fit.design.values, estimate.structure
    width = bandwidth(estimate, settings)
    count = (len(values) + width) * estimate.responses.size
    limits.check_numbers(count, "The covariance", "Use fewer variables or horizons.")
    if settings.method == "hac":
        notes.inform(f"The HAC covariance has Bartlett weights, up to the bandwidth {width}.")
    scores = project_on_shock(values, plan_of(estimate)).scores * structure.directions
    return bartlett_root(cumulate(structure, scores), width), ROUNDING_FLOOR


def bandwidth(estimate: Estimate, settings: CovarianceSettings) -> int:
    if settings.method != "hac":
        return 0
    return estimate.horizon + 1 if settings.bandwidth is None else settings.bandwidth


def bartlett_root(scores: Floats, width: int) -> Floats:
    """Moving sums over the first axis: their cross-product weights lag j by 1 - j / (width + 1)."""
    if not width:
        return scores
    padding = np.zeros((width, *scores.shape[1:]))
    totals = np.concatenate([scores, padding]).cumsum(axis=0)
    totals[width + 1 :] -= totals[: -width - 1].copy()
    return totals / np.sqrt(width + 1)
