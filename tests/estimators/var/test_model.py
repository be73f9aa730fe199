"""Point estimates against statsmodels."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from examples import estimated, log_levels, monetary, var_sample
from statsmodels.tsa.api import VAR

import irfbands as ib
from irfbands.estimators.design import lagged
from irfbands.estimators.var.fits.fit import standardized
from irfbands.estimators.var.fits.lag_order import LagRule, criterion_values, log_determinants
from irfbands.estimators.var.fits.least_squares import fit_var

QUICK = {"draws": {"methods": []}, "bands": {"methods": ["pointwise"]}}


def as_array(table, column):
    """(horizon, response, shock)"""
    shape = table.response.nunique(), table.shock.nunique(), -1
    return table[column].to_numpy().reshape(shape).transpose(2, 0, 1)


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
@pytest.mark.parametrize("scheme", ["cholesky", "none"])
@pytest.mark.parametrize("cumulate", [False, True])
def test_responses_and_their_errors_match_statsmodels(trend, scheme, cumulate):
    frame, orth = monetary(), scheme == "cholesky"
    keys = {"identification": {"scheme": scheme}, "cumulate": list(frame) if cumulate else []}
    table = ib.analyze(
        frame, model={"lags": 3, "trend": trend}, horizon=10, **keys, **QUICK
    ).tables["t_ratios"]
    irf = VAR(frame.to_numpy()).fit(3, trend=trend).irf(10)
    responses = irf.orth_irfs if orth else irf.irfs
    errors = irf.cum_effect_stderr(orth) if cumulate else irf.stderr(orth)
    np.testing.assert_allclose(
        as_array(table, "estimate"), responses.cumsum(0) if cumulate else responses, atol=1e-8
    )
    np.testing.assert_allclose(as_array(table, "se"), errors, atol=1e-8)


def test_seasonal_dummies_and_exogenous_series_match_statsmodels():
    frame = monetary().assign(oil=np.random.default_rng(0).normal(size=189))
    model = {"lags": 2, "trend": "ct", "seasonal": True}
    table = ib.analyze(frame, exogenous=["oil"], model=model, horizon=8, **QUICK).tables["t_ratios"]
    exog = np.column_stack([frame.oil, pd.get_dummies(frame.index.quarter, drop_first=True)])
    fit = VAR(monetary().to_numpy(), exog=exog).fit(2, trend="ct")
    np.testing.assert_allclose(as_array(table, "estimate"), fit.irf(8).orth_irfs, atol=1e-8)
    np.testing.assert_allclose(as_array(table, "se"), fit.irf(8).stderr(True), atol=1e-8)


def test_log_levels_match_statsmodels():
    values = log_levels().to_numpy()
    fit, reference = estimated(values, 4, 24), VAR(values).fit(4)
    np.testing.assert_allclose(fit.responses, reference.irf(24).orth_irfs, atol=1e-8)
    np.testing.assert_allclose(fit.fit.control_coefficients[0], reference.intercept, atol=1e-7)
    np.testing.assert_allclose(fit.fit.residuals, reference.resid, atol=1e-9)


def test_lutkepohls_west_german_var_matches_statsmodels_and_his_book(reference_data):
    variables = {name: {"transform": "dlog"} for name in ("invest", "income", "cons")}
    data = {"file": str(reference_data / "e1.dat"), "end": "1978Q4"}
    result = ib.analyze(data=data, variables=variables, model={"lags": 2}, horizon=8, **QUICK)
    values = np.diff(np.log(np.loadtxt(reference_data / "e1.dat", skiprows=7)[:76]), axis=0)
    irf = VAR(values).fit(2).irf(8)
    np.testing.assert_allclose(as_array(result.responses, "estimate"), irf.orth_irfs, atol=1e-10)
    slopes = result.tables["coefficients"].query("matrix == 'slopes'").value
    np.testing.assert_allclose(slopes[:3], [-0.320, 0.146, 0.961], atol=5e-4)


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
def test_standardising_a_fit_equals_fitting_the_standardised_series(trend):
    fit = estimated(monetary(), 2, trend=trend).fit
    direct, converted = fit_var(fit.design.standardized(fit.residual_sd), 2), standardized(fit)
    for name in ("slopes", "control_coefficients", "residuals", "factor", "lag_factor"):
        np.testing.assert_allclose(getattr(converted, name), getattr(direct, name), atol=1e-10)


@pytest.mark.parametrize("trend", ["c", "ct"])
@pytest.mark.parametrize(("ours", "theirs"), [("aic", "aic"), ("bic", "bic"), ("hq", "hqic")])
def test_lag_criteria_match_statsmodels(trend, ours, theirs):
    design = estimated(monetary(), trend=trend).design
    reference = VAR(design.values).select_order(8, trend)
    values = criterion_values(log_determinants(design, 8), design, ours)
    np.testing.assert_allclose(values, reference.ics[theirs][1:], atol=1e-10)
    assert LagRule(ours, max_lags=8).choose(design) == reference.selected_orders[theirs]


def test_aicc_adds_the_correction_of_grabowski_et_al_for_each_equation():
    design = estimated(var_sample(34)).design
    aic, aicc = (
        criterion_values(log_determinants(design, 4), design, name) for name in ("aic", "aicc")
    )
    np.testing.assert_allclose(30 * (aicc - aic) / 2, [24 / 26, 60 / 24, 112 / 22, 180 / 20])


def test_projections_are_regressions_on_one_common_sample():
    values, horizon = var_sample(), 5
    reduced = estimated(values, 3, horizon, "lp").reduced
    regressors = sm.add_constant(lagged(values, 3)[: 1 - horizon])
    for h in range(1, horizon + 1):
        fit = sm.OLS(values[2 + h :][: len(regressors), 1], regressors).fit()
        np.testing.assert_allclose(reduced[h, 1], fit.params[1:3], atol=1e-10)


def test_variance_shares_and_residual_tests_match_statsmodels():
    result = ib.analyze(monetary(), model={"lags": 2}, horizon=7, **QUICK)
    reference = VAR(monetary().to_numpy()).fit(2)
    shares = as_array(result.tables["variance_shares"], "share")
    np.testing.assert_allclose(shares, reference.fevd(8).decomp.swapaxes(0, 1), atol=1e-10)
    checks = result.tables["diagnostics"].groupby("check").statistic.first()
    assert checks["portmanteau"] == pytest.approx(
        reference.test_whiteness(12, adjusted=True).test_statistic
    )
    assert checks["normality"] == pytest.approx(reference.test_normality().test_statistic)
    np.testing.assert_allclose(
        result.tables["roots"].modulus, np.sort(1 / abs(reference.roots))[::-1]
    )


def test_blanchard_and_quahs_config_gives_their_kind_of_responses(reference_data, shipped):
    analysis = shipped("blanchard_quah", reference_data / "bqdata.csv")
    result = ib.analyze(**analysis | QUICK)
    assert (len(result.series), str(result.series.index[0])) == (159, "1948Q2")
    responses = as_array(result.responses, "estimate")
    supply, demand = responses[:, 0].T
    assert 2 <= demand.argmax() <= 4  # a hump within the first year, which then dies out
    assert abs(demand[40]) < 0.05 * demand.max()
    assert supply[40] > 0.3
    assert responses[0, 1, 0] > 0 > responses[0, 1, 1]  # unemployment, on impact
