"""The asymptotic covariance of the responses, whatever the estimator."""

from typing import Protocol

from irfbands.base.arrays import Floats
from irfbands.base.lookup import module_for
from irfbands.config.model import CovarianceSettings
from irfbands.estimators.estimate import Estimate
from irfbands.uncertainty.covariance import Covariance


class CovarianceModule(Protocol):
    def covariance(self, estimate: Estimate, settings: CovarianceSettings) -> tuple[Floats, float]:
        """A root (m, H + 1, K, S), and its rank floor."""


def asymptotic_covariance(estimate: Estimate, settings: CovarianceSettings) -> Covariance:
    own: CovarianceModule = module_for("irfbands.estimators.{}.covariance", estimate.folder)
    names = estimate.design.names, estimate.structure.shock_names
    return Covariance("asymptotic", *names, estimate.responses, *own.covariance(estimate, settings))
