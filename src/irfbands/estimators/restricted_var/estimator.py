"""A VAR with zeros on lags as an estimator."""

from collections.abc import Iterator
from typing import ClassVar

import numpy as np

from irfbands.base.errors import InputError
from irfbands.base.prose import listed
from irfbands.config.model import CovarianceSettings, Specification
from irfbands.estimators.design import Design
from irfbands.estimators.estimate import Estimate
from irfbands.estimators.estimator import DrawMethods
from irfbands.estimators.request import Request
from irfbands.estimators.restricted_var import draws
from irfbands.estimators.restricted_var.checks import zeros_test
from irfbands.estimators.restricted_var.covariance import covariance
from irfbands.estimators.var.bootstrap.residual import residual
from irfbands.estimators.var.bootstrap.samples import resampled_world
from irfbands.estimators.var.estimator import Var
from irfbands.estimators.var.fits.restricted import surface_of
from irfbands.estimators.world import World
from irfbands.identification.scheme import scheme_of
from irfbands.identification.structure import Structure
from irfbands.uncertainty.covariance import Roots
from irfbands.uncertainty.diagnostic import Diagnostic


class Restricted(Var):
    """Any VAR whose fitter is a `RestrictedFitter`."""

    draw_methods: ClassVar[DrawMethods] = {
        "residual": residual,
        "mirror_studentized": draws.mirror_studentized,
    }

    def covariance(self, estimate: Estimate, settings: CovarianceSettings) -> Roots:
        return covariance(estimate, surface_of(estimate.specification, estimate.fit), settings)

    def world(self, request: Request) -> World:
        return resampled_world(request, draws.corrected(request, draws.standard_surface(request)))


class WithZerosOnLags(Restricted):
    def estimate(
        self, design: Design, structure: Structure, specification: Specification
    ) -> Estimate:
        foreign = np.isin(design.names, specification.model.foreign)
        moving = (~scheme_of(structure).fixed_cells()[foreign]).any(axis=0)
        if moving.sum() > foreign.sum():
            shocks = listed([f"'{name}'" for name in np.compress(moving, structure.shock_names)])
            raise InputError(
                f"model.foreign: the identification lets the shocks {shocks} move a foreign "
                f"variable on impact, and only {foreign.sum()} of them can be foreign. Keep the "
                "home variables and shocks out of the foreign equations."
            )
        return super().estimate(design, structure, specification)

    def checks(self, estimate: Estimate, errors: CovarianceSettings) -> Iterator[Diagnostic]:
        yield from zeros_test(estimate.fit, estimate.specification.model)
        yield from super().checks(estimate, errors)

    def further_terms(self, specification: Specification) -> list[str]:
        model = specification.model
        return ["a foreign block"] * bool(model.foreign) + ["zeros on lags"] * bool(model.drop_lags)


ESTIMATOR = WithZerosOnLags
