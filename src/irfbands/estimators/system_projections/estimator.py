"""Projections of the reduced form as an estimator. The first of them is a VAR."""

from collections.abc import Iterable
from dataclasses import replace
from typing import ClassVar

import numpy as np

from irfbands.base import notes
from irfbands.config.model import CovarianceSettings, Specification
from irfbands.estimators.design import Design
from irfbands.estimators.estimate import Estimate
from irfbands.estimators.estimator import DrawMethods
from irfbands.estimators.influence import warn_of_dummies
from irfbands.estimators.request import Request
from irfbands.estimators.system_projections import draws
from irfbands.estimators.system_projections.covariance import covariance
from irfbands.estimators.system_projections.fit import common_sample, kept_rows, project
from irfbands.estimators.var.bootstrap.samples import resampled_world
from irfbands.estimators.var.dynamics import roots
from irfbands.estimators.var.estimator import Var, identified
from irfbands.estimators.var.fits.lag_order import LagRule
from irfbands.estimators.var.fits.least_squares import fit_var, require_horizon
from irfbands.estimators.world import World
from irfbands.identification.structure import Structure
from irfbands.uncertainty.covariance import Roots
from irfbands.uncertainty.diagnostic import Diagnostic

_PERSISTENT = 10  # T (1 - root) below this cannot be told from a unit root


class SystemProjections(Var):
    name = "local projections"
    draw_methods: ClassVar[DrawMethods] = {
        "residual": draws.residual,
        "bias_corrected": draws.bias_corrected,
        "percentile_t": draws.percentile_t,
    }

    def estimate(
        self, design: Design, structure: Structure, specification: Specification
    ) -> Estimate:
        lags, horizon = LagRule.of(specification.model).choose(design), specification.horizon
        require_horizon(design, lags, horizon, lambda h: kept_rows(design, lags, h).sum(1).min())
        fit = fit_var(common_sample(design, horizon), lags)
        projections = project(design.values, design, lags, horizon)
        fit = replace(fit, factor=projections.factor)
        return identified(specification, design, structure, fit, projections.reduced)

    def covariance(self, estimate: Estimate, settings: CovarianceSettings) -> Roots:
        return covariance(estimate, settings)

    def world(self, request: Request) -> World:
        return resampled_world(request, draws.corrected_var(request))

    def checks(self, estimate: Estimate) -> Iterable[Diagnostic]:
        warn_of_dummies(estimate.design)
        return super().checks(estimate)

    def review(self, estimate: Estimate) -> None:
        super().review(estimate)
        largest = np.abs(roots(estimate.fit.slopes)).max()
        if estimate.fit.periods * (1 - largest) < _PERSISTENT:
            notes.inform(
                f"The largest root is {largest:.3f}. With series as persistent as that, the bands "
                "of these projections have covered well below their level in simulations. Those of "
                "a VAR have held it."
            )


ESTIMATOR = SystemProjections
