"""A fitted VAR, and what each way of fitting one answers.

A way of fitting is a module of this package with a subclass of `Fitter` named `FITTER`. The
property `ModelSettings.fit` says which settings choose it.
"""

from abc import ABC, abstractmethod
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from irfbands.base.arrays import Flags, Floats
from irfbands.base.errors import InputError
from irfbands.base.lookup import module_for
from irfbands.config.model import ModelSettings, Specification
from irfbands.estimators.design import Design
from irfbands.identification.reduced_form import level_matrix
from irfbands.kernels.bootstrap import Fits
from irfbands.kernels.sampling import Process, Words, simulate


@dataclass(frozen=True)
class Prior:
    """A conjugate prior, as observations that are added to the sample, with what chose it."""

    rows: Floats
    """(rows, d + K p + K): controls, lags and current values, in the units of the data."""
    freedom: int
    """What they add to the degrees of freedom of the residual covariance."""
    volatility: Floats
    """(periods - p,): what each row of the sample is divided by."""
    names: tuple[str, ...]
    values: Floats
    """Of the hyperparameters, and of the log marginal likelihood, by `names`."""


@dataclass(frozen=True)
class VarFit:
    design: Design
    slopes: Floats
    control_coefficients: Floats
    """(d, K)"""
    residuals: Floats
    """(periods - p, K), with zeros in the rows that are not `kept`."""
    factor: Floats
    """Of the residual covariance, with the degrees-of-freedom correction except in a VECM."""
    lag_factor: Floats
    """(K p, K p): lower factor of the lags' cross-product, net of the controls."""
    prior: Prior | None = None
    """With one, the fit is that to the sample and the prior's rows: the posterior mean."""
    rank: int | None = None
    """The number of cointegrating relations, if unit roots are imposed."""
    saved: int = 0
    """The coefficients that restrictions fix, on average over the equations."""

    @property
    def lags(self) -> int:
        return self.slopes.shape[1] // self.slopes.shape[0]

    @cached_property
    def kept(self) -> Flags:
        return self.design.kept(self.lags)

    @cached_property
    def periods(self) -> int:
        """The number of rows that are fitted."""
        return int(self.kept.sum())

    @property
    def freedom(self) -> int:
        if self.prior is not None:
            return self.periods + self.prior.freedom
        return self.periods - self.slopes.shape[1] - len(self.control_coefficients) + self.saved

    @cached_property
    def residual_sd(self) -> Floats:
        return np.sqrt(np.vecdot(self.factor, self.factor))

    @cached_property
    def inverse_lag_factor(self) -> Floats:
        return np.linalg.inv(self.lag_factor)


@dataclass(frozen=True)
class Fitter(ABC):
    settings: ModelSettings

    same_regressors: ClassVar[bool] = False
    """Whether it is least squares with the same regressors in every equation. Only then do refitted
    samples have a `lag_factor`, and with it a Wald distance."""

    @abstractmethod
    def fit(self, design: Design, lags: int) -> VarFit:
        """Raises `InputError` for a sample that cannot be fitted."""

    def refit(self, model: VarFit, process: Process, words: Words) -> Fits:
        """Fit each bootstrap sample as `model` was fitted. One that fails comes out as NaN."""
        slopes = np.full((words.count, *model.slopes.shape), np.nan)
        factors = np.full((words.count, *model.factor.shape), np.nan)
        for draw, values in enumerate(simulate(process, words)):
            with suppress(InputError):
                fit = self.fit(replace(model.design, values=values), model.lags)
                slopes[draw], factors[draw] = fit.slopes, fit.factor
        return Fits(slopes, factors, np.empty(0))


def fitter_of(specification: Specification) -> Fitter:
    module = module_for("irfbands.estimators.var.fits.{}", specification.model.fit)
    return module.FITTER(specification.model)


def standardized(fit: VarFit) -> VarFit:
    """The same fit for the design standardised by the residuals' standard deviations."""
    scale, design = fit.residual_sd, fit.design.standardized(fit.residual_sd)
    slopes, coefficients = (
        fit.slopes / slope_units(scale, fit.lags),
        fit.control_coefficients / scale,
    )
    if design.trend_terms:
        coefficients[0] -= level_matrix(slopes) @ (fit.design.values[0] / scale - design.values[0])
    lag_factor = fit.lag_factor / np.concatenate([scale] * fit.lags)[:, None]
    factor, residuals = fit.factor / scale[:, None], fit.residuals / scale
    return VarFit(
        design, slopes, coefficients, residuals, factor, lag_factor, fit.prior, fit.rank, fit.saved
    )


def slope_units(scale: Floats, lags: int) -> Floats:
    """What the slopes are multiplied by when the series are multiplied by `scale`."""
    return scale[:, None] / np.concatenate([scale] * lags)
