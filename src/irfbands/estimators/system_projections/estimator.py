"""Projections of the reduced form as an estimator. The first of them is a VAR."""

from collections.abc import Iterable
from dataclasses import replace
from typing import ClassVar

from irfbands.config.model import CovarianceSettings, Specification
from irfbands.estimators.design import Design
from irfbands.estimators.estimate import Estimate
from irfbands.estimators.estimator import DrawMethods
from irfbands.estimators.influence import warn_of_dummies
from irfbands.estimators.request import Request
from irfbands.estimators.system_projections import draws
from irfbands.estimators.system_projections.covariance import covariance
from irfbands.estimators.system_projections.fit import (
    common_sample,
    kept_rows,
    on_longest_samples,
    project,
)
from irfbands.estimators.var.bootstrap.samples import resampled_world
from irfbands.estimators.var.estimator import Var, identified
from irfbands.estimators.var.fits.lag_order import LagRule
from irfbands.estimators.var.fits.least_squares import fit_var, require_horizon
from irfbands.estimators.world import World
from irfbands.identification.structure import Structure
from irfbands.uncertainty.covariance import Roots
from irfbands.uncertainty.diagnostic import Diagnostic


class SystemProjections(Var):
    name = "local projections"
    draw_methods: ClassVar[DrawMethods] = {
        "residual": draws.residual,
        "bias_corrected": draws.bias_corrected,
        "mirror_studentized": draws.mirror_studentized,
        "percentile_t": draws.percentile_t,
    }

    def estimate(
        self, design: Design, structure: Structure, specification: Specification
    ) -> Estimate:
        lags, horizon = LagRule.of(specification.model).choose(design), specification.horizon
        longest = on_longest_samples(specification)
        require_horizon(
            design, lags, horizon, lambda h: kept_rows(design, lags, h, longest).sum(1).min()
        )
        fit = fit_var(common_sample(design, horizon, longest), lags)
        projections = project(design.values, design, lags, horizon, longest)
        fit = replace(fit, factor=projections.factor)
        return identified(specification, design, structure, fit, projections.reduced)

    def covariance(self, estimate: Estimate, settings: CovarianceSettings) -> Roots:
        return covariance(estimate, settings)

    def world(self, request: Request) -> World:
        return resampled_world(request, draws.corrected_var(request))

    def checks(self, estimate: Estimate) -> Iterable[Diagnostic]:
        warn_of_dummies(estimate.design)
        return super().checks(estimate)

    def how_fitted(self, specification: Specification) -> list[str]:
        return ["on each horizon's longest sample"] * on_longest_samples(specification)


ESTIMATOR = SystemProjections
