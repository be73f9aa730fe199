"""The delta method: from the reduced form's errors to those of the reported responses."""

import numpy as np

from irfbands.base import limits
from irfbands.base.arrays import Floats
from irfbands.config.model import CovarianceSettings
from irfbands.estimators.estimate import Estimate
from irfbands.estimators.shock_projections import covariance as external
from irfbands.estimators.var import errors as reduced_form
from irfbands.identification.interface import impact_change
from irfbands.identification.structure import cumulate, own_impact, scale_impact
from irfbands.uncertainty.covariance import ROUNDING_FLOOR, Covariance, var_rank_floor


def asymptotic_covariance(estimate: Estimate, settings: CovarianceSettings) -> Covariance:
    full_rank = estimate.by_projection or settings.method == "sieve"
    if estimate.specification.design == "shock_lp":
        root = external.shock_projection_root(estimate, settings)
    else:
        root = _delta_method(estimate, settings, full_rank)
    return Covariance(
        source="asymptotic",
        response_names=estimate.design.names,
        shock_names=estimate.structure.shock_names,
        estimate=estimate.responses,
        root=root,
        rank_floor=ROUNDING_FLOOR if full_rank else var_rank_floor(estimate.fit.periods),
    )


def _delta_method(estimate: Estimate, settings: CovarianceSettings, full_rank: bool) -> Floats:
    fit, size = estimate.fit, len(estimate.impact)
    if settings.method == "robust" or estimate.specification.design == "proxy_var":
        rows = len(estimate.design.values)
        errors = (
            reduced_form.robust_projection_errors if full_rank else reduced_form.robust_var_errors
        )
    elif full_rank:
        rows, errors = estimate.reduced.size, reduced_form.projection_errors
    else:
        rows, errors = fit.slopes.size + size * size, reduced_form.delta_errors
    limits.check_numbers(
        rows * estimate.reduced.size, "The covariance", "Use fewer variables, lags or horizons."
    )
    blocks, roots = errors(estimate), []
    while blocks:  # each block is freed as soon as it is used
        roots.append(_structural(estimate, blocks.pop(0)))
    return np.concatenate(roots)


def _structural(estimate: Estimate, errors: reduced_form.Errors) -> Floats:
    """Equations 4.5 and 4.10, d(Ψ B) = dΨ B + Ψ dB, with the shocks' size and the cumulation."""
    structure, fit, impact = estimate.structure, estimate.fit, estimate.impact
    if structure.scheme == "instrument":
        change = external.proxy_impact_change(estimate, errors.sigma)
    else:
        change = impact_change(
            structure, fit.slopes, fit.factor, impact, errors.sigma, errors.level
        )
    if structure.unit:
        own = own_impact(structure, impact)
        change = (change - impact / own * own_impact(structure, change)) / own
    total = errors.reduced @ scale_impact(structure, impact)
    total += estimate.reduced @ (change * structure.directions)[:, None]
    return cumulate(structure, total)
