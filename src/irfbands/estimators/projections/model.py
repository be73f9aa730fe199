"""The responses of projections: those of the reduced form, identified as in a VAR."""

from dataclasses import replace

import numpy as np

from irfbands.base import notes
from irfbands.config.model import Specification
from irfbands.estimators.design import Design
from irfbands.estimators.estimate import Estimate
from irfbands.estimators.projections.fit import common_sample, kept_rows, project
from irfbands.estimators.var import model as var
from irfbands.estimators.var.fit import fit_var, require_horizon, roots
from irfbands.estimators.var.lag_order import LagRule
from irfbands.estimators.var.model import identified, lag_design, variance_shares
from irfbands.identification.structure import Structure

__all__ = ["estimate", "lag_design", "review", "variance_shares"]

_PERSISTENT = 10  # T (1 - root) below this cannot be told from a unit root


def estimate(design: Design, structure: Structure, specification: Specification) -> Estimate:
    lags, horizon = LagRule.of(specification.model).choose(design), specification.horizon
    require_horizon(design, lags, horizon, lambda last: kept_rows(design, lags, last).sum(1).min())
    fit = fit_var(common_sample(design, horizon), lags)
    projections = project(design.values, design, lags, horizon)
    fit, reduced = replace(fit, factor=projections.factor), projections.reduced
    return Estimate(
        specification, design, structure, fit, reduced, *identified(structure, fit, reduced)
    )


def review(estimate: Estimate) -> None:
    var.review(estimate)
    largest = np.abs(roots(estimate.fit.slopes)).max()
    if estimate.fit.periods * (1 - largest) < _PERSISTENT:
        notes.inform(
            f"The largest root is {largest:.3f}. With series as persistent as that, the bands of "
            "these projections have covered well below their level in simulations. Those of a VAR "
            "have held it."
        )
