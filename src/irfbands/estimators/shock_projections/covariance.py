"""Sampling errors of the designs with an external series. All allow for heteroskedasticity."""

import numpy as np

from irfbands.base import limits, notes
from irfbands.base.arrays import Floats
from irfbands.config.model import CovarianceSettings
from irfbands.estimators.design import control_basis, lagged
from irfbands.estimators.estimate import Estimate
from irfbands.estimators.shock_projections.fit import plan_for, project_on_shock
from irfbands.estimators.var.errors import influence_of
from irfbands.identification import instrument as proxy
from irfbands.identification.structure import cumulate


def shock_projection_root(estimate: Estimate, settings: CovarianceSettings) -> Floats:
    """Eicker and White's covariance, or Newey and West's, across all horizons and responses."""
    values, structure = estimate.fit.design.values, estimate.structure
    width = bandwidth(estimate, settings)
    count = (len(values) + width) * estimate.responses.size
    limits.check_numbers(count, "The covariance", "Use fewer variables or horizons.")
    if settings.method == "hac":
        notes.inform(f"The HAC covariance has Bartlett weights, up to the bandwidth {width}.")
    plan = plan_for(estimate.fit, estimate.specification, structure)
    scores = project_on_shock(values, plan).scores * structure.directions
    return bartlett_root(cumulate(structure, scores), width)


def bandwidth(estimate: Estimate, settings: CovarianceSettings) -> int:
    if settings.method != "hac":
        return 0
    return estimate.specification.horizon + 1 if settings.bandwidth is None else settings.bandwidth


def bartlett_root(scores: Floats, width: int) -> Floats:
    """Moving sums over the first axis: their cross-product weights lag j by 1 - j / (width + 1)."""
    if not width:
        return scores
    padding = np.zeros((width, *scores.shape[1:]))
    totals = np.concatenate([scores, padding]).cumsum(axis=0)
    totals[width + 1 :] -= totals[: -width - 1].copy()
    return totals / np.sqrt(width + 1)


def proxy_impact_change(estimate: Estimate, sigma_change: Floats) -> Floats:
    """(periods, K, 1): each period's share in the error of the impact, given its share in Σ's."""
    fit, impact = estimate.fit, estimate.impact
    instrument, moment = proxy.fitted_instrument(fit), proxy.instrument_moment(fit)
    weights, covered = proxy.moment_weights(instrument), ~np.isnan(instrument)
    # The residuals are estimates, so what the regressors explain of the instrument is lost.
    basis = control_basis(fit.design, fit.lags)
    weights_net = weights - basis @ (basis.T @ weights)
    weights_net -= influence_of(fit) @ (lagged(fit.design.values, fit.lags).T @ weights_net)
    change = weights_net[:, None] * fit.residuals - weights[:, None] * fit.residuals[covered].mean(
        axis=0
    )
    change = change[..., None] - covered[:, None, None] * moment / covered.sum()
    # The impact is b = c / √(c' Σ⁻¹ c), up to its sign.
    solved = np.linalg.solve(fit.factor.T, np.linalg.solve(fit.factor, impact))
    change /= (solved.T @ moment).item()
    return change - impact * (solved.T @ change - solved.T @ sigma_change @ solved / 2)
