"""What to look at before trusting a model: lag criteria, roots, residuals, the first stage."""

import warnings
from collections.abc import Iterator
from typing import get_args

import numpy as np
import pandas as pd
from statsmodels.regression.linear_model import OLS
from statsmodels.stats.diagnostic import het_arch
from statsmodels.tsa.vector_ar.var_model import VAR

from irfbands.base import notes
from irfbands.base.arrays import Floats
from irfbands.base.errors import InputError
from irfbands.config.model import Criterion
from irfbands.estimators.estimate import Estimate
from irfbands.estimators.shock_projections import fit as shock_projections
from irfbands.estimators.var.fit import VarFit, roots
from irfbands.estimators.var.lag_order import criterion_values, highest_order, log_determinants
from irfbands.identification import instrument as proxy
from irfbands.identification.a0_likelihood import likelihood_ratio
from irfbands.tables.cells import numeric

_Row = tuple[str, str | None, float, float, float]
_COLUMNS = {"check": "str", "variable": "str", **numeric("statistic", "df", "p_value")}
_ARCH_LAGS = 4
_WORTH_A_WARNING = 0.01
# Staiger and Stock's rule of thumb, and Montiel Olea and Pflueger's value for a bias of 10%.
_WEAK, _STRONG = 10, 23.1


def check_tables(estimate: Estimate) -> dict[str, pd.DataFrame]:
    fit = estimate.fit
    eigenvalues = roots(fit.slopes)
    eigenvalues = eigenvalues[np.lexsort((-eigenvalues.imag, -np.abs(eigenvalues)))]
    facts = {"lags": fit.lags, "periods": fit.periods, "largest_root": abs(eigenvalues[0])}
    rows: list[_Row] = [(name, None, value, np.nan, np.nan) for name, value in facts.items()]
    rows += [*_identification_checks(estimate), *_residual_checks(fit)]
    parts = {"real": eigenvalues.real, "imaginary": eigenvalues.imag, "modulus": abs(eigenvalues)}
    return {
        "diagnostics": pd.DataFrame(rows, columns=list(_COLUMNS)).astype(_COLUMNS),
        "lag_criteria": _lag_criteria(estimate),
        "roots": pd.DataFrame(parts),
    }


def _lag_criteria(estimate: Estimate) -> pd.DataFrame:
    design, model = estimate.lag_design, estimate.specification.model
    longest = max(highest_order(design, model), estimate.fit.lags)
    try:
        determinants = log_determinants(design, longest)
    except InputError:  # the model's own order is fine, and only the table is at stake
        determinants = log_determinants(design, estimate.fit.lags)
    values = {name: criterion_values(determinants, design, name) for name in get_args(Criterion)}
    return pd.DataFrame({"lags": np.arange(1, len(determinants) + 1), **values})


def _identification_checks(estimate: Estimate) -> Iterator[_Row]:
    fit, structure = estimate.fit, estimate.structure
    if structure.pattern is not None:
        test = likelihood_ratio(
            np.linalg.inv(estimate.impact), fit.factor, structure.pattern, fit.periods
        )
        if test.df:
            yield "over_identification", None, test.statistic, test.df, test.p_value
    if structure.scheme != "instrument":
        return
    policy, instrument, controls = _first_stage(estimate)
    regression = OLS(policy / policy.std(), instrument / instrument.std())
    plain, robust = (
        float(
            regression.fit(cov_type=kind).tvalues[0] ** 2
            * (len(policy) - 1 - controls)
            / (len(policy) - 1)
        )
        for kind in ("nonrobust", "HC1")
    )
    name = estimate.design.names[structure.own[0]]
    yield "first_stage_f", name, plain, np.nan, np.nan
    yield "first_stage_robust_f", name, robust, np.nan, np.nan
    yield "first_stage_periods", name, len(policy), np.nan, np.nan
    if robust < _WEAK:
        notes.warn(
            f"The instrument is weak: the robust first-stage F is {robust:.1f}, below {_WEAK}. The "
            "responses may be badly biased, and no band here is valid."
        )
    elif robust < _STRONG:
        notes.warn(
            f"The instrument may be weak: the robust first-stage F is {robust:.1f}, above {_WEAK} "
            f"but below Montiel Olea and Pflueger's {_STRONG}. Bands may cover less than stated."
        )


def _first_stage(estimate: Estimate) -> tuple[Floats, Floats, int]:
    """The policy variable and the instrument, net of the controls; and the number of those."""
    fit, structure = estimate.fit, estimate.structure
    if estimate.by_projection:
        plan = shock_projections.plan_for(fit, estimate.specification, structure)
        rest = next(shock_projections.net_of_controls(fit.design.values, plan))
        return rest[:, 1], rest[:, 0], plan.controls.shape[1] + plan.lags * len(fit.factor)
    both = np.column_stack([fit.residuals[:, structure.own[0]], proxy.fitted_instrument(fit)])
    both = both[~np.isnan(both[:, 1])]
    both -= both.mean(axis=0)
    return both[:, 0], both[:, 1], 1


def _residual_checks(fit: VarFit) -> Iterator[_Row]:
    for name, residuals in zip(fit.design.names, (fit.residuals / fit.residual_sd).T, strict=True):
        if fit.periods > 3 * _ARCH_LAGS:
            with warnings.catch_warnings(
                action="ignore", category=FutureWarning
            ):  # on its return type
                statistic, p_value, *_ = het_arch(residuals, nlags=_ARCH_LAGS)
            yield "arch", name, statistic, _ARCH_LAGS, p_value
    horizon = max(12, fit.lags + 4)
    if len(fit.factor) < 2 or fit.periods <= 2 * horizon:  # statsmodels takes no single series
        return
    design = fit.design.standardized(fit.residual_sd)
    controls = np.linalg.qr(design.controls)[0] if design.controls.size else None
    results = VAR(design.values, exog=controls).fit(fit.lags, trend="n")
    whiteness = results.test_whiteness(horizon, adjusted=True)
    for name, test in (("autocorrelation", whiteness), ("normality", results.test_normality())):
        yield name, None, test.test_statistic, test.df, test.pvalue
    if whiteness.pvalue < _WORTH_A_WARNING:
        notes.warn(
            "The residuals are autocorrelated (portmanteau test, p < 0.01). The bands assume that "
            "they are not: try more lags."
        )
