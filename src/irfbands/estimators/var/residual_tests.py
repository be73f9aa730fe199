"""Tests of a VAR's residuals."""

import warnings
from collections.abc import Iterator

import numpy as np
from statsmodels.stats.diagnostic import het_arch
from statsmodels.tsa.vector_ar.var_model import VAR

from irfbands.base import notes
from irfbands.estimators.var.fit import VarFit
from irfbands.uncertainty.diagnostic import Diagnostic

_ARCH_LAGS = 4
_WORTH_A_WARNING = 0.01


def residual_checks(fit: VarFit) -> Iterator[Diagnostic]:
    for name, residuals in zip(fit.design.names, (fit.residuals / fit.residual_sd).T, strict=True):
        if fit.periods > 3 * _ARCH_LAGS:
            with warnings.catch_warnings(
                action="ignore", category=FutureWarning
            ):  # on its return type
                statistic, p_value, *_ = het_arch(residuals, nlags=_ARCH_LAGS)
            yield Diagnostic("arch", statistic, _ARCH_LAGS, p_value, name)
    horizon = max(12, fit.lags + 4)
    if len(fit.factor) < 2 or fit.periods <= 2 * horizon:  # statsmodels takes no single series
        return
    design = fit.design.standardized(fit.residual_sd)
    controls = np.linalg.qr(design.controls)[0] if design.controls.size else None
    results = VAR(design.values, exog=controls).fit(fit.lags, trend="n")
    whiteness = results.test_whiteness(horizon, adjusted=True)
    for name, test in (("autocorrelation", whiteness), ("normality", results.test_normality())):
        yield Diagnostic(name, test.test_statistic, test.df, test.pvalue)
    if whiteness.pvalue < _WORTH_A_WARNING:
        notes.warn(
            "The residuals are autocorrelated (portmanteau test, p < 0.01). The bands assume that "
            "they are not: try more lags."
        )
