"""The dynamic multipliers of a VAR."""

from dataclasses import replace

import numpy as np

from irfbands.base.arrays import Floats
from irfbands.config.model import Specification
from irfbands.estimators.design import Design
from irfbands.estimators.dynamic_multipliers.fit import Layout
from irfbands.estimators.estimate import Estimate
from irfbands.estimators.var.fit import fit_var, moving_average
from irfbands.estimators.var.lag_order import LagRule
from irfbands.estimators.var.model import lag_design, review, variance_shares
from irfbands.identification.structure import Structure, cumulate

__all__ = ["estimate", "lag_design", "review", "variance_shares"]


def estimate(design: Design, structure: Structure, specification: Specification) -> Estimate:
    fit, horizon = (
        fit_var(design, LagRule.of(specification.model).choose(design)),
        specification.horizon,
    )
    structure = replace(structure, own=np.zeros(len(design.exogenous), int))
    layout = Layout.of(fit, specification.model.exogenous_lags)
    paths = layout.paths(layout.coefficients(fit), horizon)[0]
    reduced = moving_average(fit.slopes, horizon)
    return Estimate(
        specification, design, structure, fit, reduced, paths[0], reported(structure, paths)
    )


def layout_of(estimate: Estimate) -> Layout:
    return Layout.of(estimate.fit, estimate.specification.model.exogenous_lags)


def reported(structure: Structure, paths: Floats) -> Floats:
    return cumulate(structure, paths * structure.directions)
