"""Excluded periods and gaps, against least squares on the rows that remain."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from examples import instrumented_sample, request_for
from hypothesis import given
from hypothesis import strategies as st
from linearmodels.iv import IV2SLS

import irfbands as ib
from irfbands.config.model import CovarianceSettings, Specification
from irfbands.config.series import Cleaning
from irfbands.data.cleaning import clean
from irfbands.estimators.covariance import asymptotic_covariance
from irfbands.estimators.draws import draw, fitted_world
from irfbands.estimators.model import estimate_model, estimate_sample
from irfbands.estimators.projections.percentile_t import (
    generating_model,
    implied_responses,
    system_sampler,
)
from irfbands.estimators.var.assembly import standard_fit
from irfbands.estimators.var.bootstrap.samples import sampler_for

FRAME = instrumented_sample(160).set_axis(pd.period_range("1985Q1", periods=160, freq="Q"))
EXCLUDE = [["2020Q1", "2020Q4"], "1995Q2"]
OUT = (FRAME.index.year == 2020) | (FRAME.index == "1995Q2")
HOLED = FRAME.mask(pd.Series(OUT, FRAME.index), axis=0)
NAMES = ["y1", "y2"]
LP, OBSERVED, INSTRUMENT = {"estimator": "lp"}, {"scheme": "observed"}, {"scheme": "instrument"}
MODELS = {
    "var": {},
    "aic": {"model": {"lags": "aic", "max_lags": 4, "trend": "ct"}},
    "proxy": {"external": ["z"], "identification": INSTRUMENT},
    "lp": {"model": LP | {"lags": 2}},
    "shock": {"external": ["shock"], "identification": OBSERVED, "model": LP | {"lags": 2}},
    "differences": {
        "external": ["z"],
        "identification": INSTRUMENT,
        "model": LP | {"lags": 2, "long_differences": True},
    },
}


def estimate_of(frame=FRAME, exclude=EXCLUDE, external=(), **keys):
    cleaning = Cleaning.parse({"variables": NAMES, "external": external, "exclude": exclude})
    specification = Specification.parse({"model": {"lags": 2}, "horizon": 5, **keys})
    return estimate_sample(clean(frame, cleaning), specification)


def lags_of(frame, first, last):
    shifted = [frame.shift(lag).add_suffix(f"_{lag}") for lag in range(first, last + 1)]
    return sm.add_constant(pd.concat(shifted, axis=1))


@given(st.sets(st.integers(0, 159), max_size=12), st.integers(1, 3))
def test_a_var_is_least_squares_on_the_rows_without_an_excluded_period(positions, lags):
    periods = FRAME.index[sorted(positions)]
    estimate = estimate_of(
        exclude=list(periods), model={"lags": lags}, identification={"scheme": "none"}
    )
    holed = FRAME[NAMES].drop(periods).reindex(FRAME.index)
    fit = sm.OLS(holed.y2, lags_of(holed, 1, lags), missing="drop").fit()
    assert estimate.fit.periods == fit.nobs
    np.testing.assert_allclose(estimate.fit.slopes[1], fit.params[1:], atol=1e-10)
    np.testing.assert_allclose(
        estimate.fit.control_coefficients[0, 1], fit.params["const"], atol=1e-10
    )
    np.testing.assert_allclose(estimate.fit.residual_sd[1] ** 2, fit.scale)
    for method, errors in (("standard", fit.bse), ("robust", fit.HC0_se)):
        covariance = asymptotic_covariance(estimate, CovarianceSettings(method=method))
        np.testing.assert_allclose(covariance.standard_errors[1, 1], errors[1:3])


def test_each_projection_drops_the_rows_with_an_excluded_outcome_or_lag():
    estimate = estimate_of(**MODELS["lp"], identification={"scheme": "none"})
    for horizon in range(1, 6):
        outcome, regressors = HOLED.y2.shift(-horizon)[:-5], lags_of(HOLED[NAMES], 0, 1)[:-5]
        fit = sm.OLS(outcome, regressors, missing="drop").fit()
        np.testing.assert_allclose(estimate.responses[horizon, 1], fit.params[1:3], atol=1e-10)


@pytest.mark.parametrize("differenced", [False, True])
def test_projections_on_a_series_with_a_gap_of_its_own_keep_the_outcomes_there(differenced):
    gap = FRAME.index.year == 2001
    model = LP | {"lags": 1, "long_differences": differenced}
    estimate = estimate_of(
        FRAME.assign(z=FRAME.z.mask(gap)), external=["z"], identification=INSTRUMENT, model=model
    )
    errors = asymptotic_covariance(estimate, CovarianceSettings()).standard_errors
    now = (HOLED[NAMES].diff() if differenced else HOLED[NAMES]).assign(z=HOLED.z.mask(gap))
    for horizon in range(6):
        outcome = HOLED.y2.shift(-horizon) - (HOLED.y2.shift(1) if differenced else 0)
        controls = lags_of(now, 1, 2)
        rows = pd.concat([outcome, now, controls], axis=1).notna().all(axis=1)
        fit = IV2SLS(outcome[rows], controls[rows], now.y1[rows], now.z[rows]).fit()
        assert estimate.responses[horizon, 1, 0] == pytest.approx(fit.params["y1"], abs=1e-9)
        assert errors[horizon, 1, 0] == pytest.approx(fit.std_errors["y1"], abs=1e-9)


@pytest.mark.parametrize("name", MODELS)
def test_no_table_depends_on_the_excluded_values_and_a_gap_is_the_same(name):
    keys = {"variables": NAMES, "model": {"lags": 2}, "horizon": 3, **MODELS[name]}
    keys |= {"draws": {"n": 100}, "audit": {"replications": 20}, "bands": {"levels": [0.68]}}
    plain = ib.analyze(FRAME, data={"exclude": EXCLUDE}, **keys)
    wild = ib.analyze(HOLED.fillna(1e12), data={"exclude": EXCLUDE}, **keys)
    with pytest.warns(ib.IrfbandsWarning, match="gap inside the sample: 1995Q2, 2020Q1 to 2020Q4"):
        holed = ib.analyze(HOLED, **keys)
    assert plain.excluded == holed.excluded == tuple(np.flatnonzero(OUT))
    for other in (wild, holed):
        for table in plain.tables:
            pd.testing.assert_frame_equal(other.tables[table], plain.tables[table])


@pytest.mark.parametrize("name", ["var", "aic", "proxy"])
def test_each_draw_of_a_var_drops_the_same_rows(name):
    estimate = estimate_of(**MODELS[name])
    request = request_for(estimate, n=6, reselect_lags=name == "aic")
    sampler = sampler_for(request, standard_fit(request))
    for number, paths in enumerate(draw(request).paths):
        values = sampler.samples(slice(0, 6))[number] * estimate.fit.residual_sd
        design = replace(estimate.design, values=values)
        if name == "proxy":
            instrument = sampler.instruments(sampler.words(slice(0, 6)))[number]
            design = replace(design, external=np.r_[0, 0, instrument])
        refitted = estimate_model(design, estimate.specification)
        np.testing.assert_allclose(paths, refitted.responses, atol=1e-9)


@pytest.mark.parametrize("name", ["shock", "differences"])
def test_each_draw_of_projections_on_a_series_drops_the_same_rows(name):
    estimate, settings = estimate_of(**MODELS[name]), CovarianceSettings()
    request = request_for(estimate, "percentile_t", n=2)
    model = generating_model(request)
    system = system_sampler(request, model).samples(slice(0, 2))[0]
    if name == "differences":
        system = np.vstack([system[:1], system])
        system[:, 1:] = system[:, 1:].cumsum(axis=0)
    design = replace(estimate.design, values=system[:, 1:], external=system[:, 0])
    own = asymptotic_covariance(estimate_model(design, estimate.specification), settings)
    se = asymptotic_covariance(estimate, settings).standard_errors
    ratios = (own.estimate - implied_responses(estimate, model))[1:] / own.standard_errors[1:]
    np.testing.assert_allclose((estimate.responses - draw(request).paths[0])[1:] / se[1:], ratios)


@pytest.mark.parametrize("name", MODELS)
def test_the_audits_samples_lose_the_same_rows(name):
    estimate = estimate_of(**MODELS[name])
    sample = fitted_world(request_for(estimate, "audit")).sample(np.random.default_rng(0))
    np.testing.assert_array_equal(sample.excluded, OUT)


def test_a_dummy_whose_period_projects_into_an_excluded_one_does_no_harm():
    frame = FRAME.assign(dummy=(FRAME.index == "2019Q2") * 1.0)
    keys = {"variables": NAMES, "exogenous": ["dummy"], "horizon": 5, "draws": {"n": 100}}
    result = ib.analyze(frame, data={"exclude": EXCLUDE}, **keys, **MODELS["shock"])
    regressors = lags_of(HOLED[[*NAMES, "shock"]], 1, 3).assign(x=HOLED.shock)
    fit = sm.OLS(HOLED.y2.shift(-4), regressors, missing="drop").fit()
    cell = "response == 'y2' and horizon == 4"
    assert result.responses.query(cell).estimate.item() == pytest.approx(fit.params["x"])
    assert np.isfinite(result.bands.upper).all()


@pytest.mark.parametrize(
    ("exclude", "cause"),
    [
        ([["2020Q4", "2020Q1"]], "2020Q4 is after 2020Q1"),
        ([["2020Q1", "2020Q2", "2020Q3"]], "is not a run"),
        ([[1985, 2024]], "leaves no period"),
        ([[1986, 2023]], "Too few rows.*less 154 that need an excluded"),
        (["soon"], "data.exclude"),
    ],
)
def test_unusable_exclusions_are_refused(exclude, cause):
    with pytest.raises(ib.InputError, match=cause):
        estimate_of(exclude=exclude)


def test_a_year_stands_for_its_periods_and_one_outside_the_sample_gets_a_warning():
    assert estimate_of(exclude=2020).fit.periods == 158 - 4 - 2
    with pytest.warns(ib.IrfbandsWarning, match="2202 lies outside the sample"):
        estimate_of(exclude=2202)


def test_means_and_logs_pass_over_excluded_values():
    raw = pd.DataFrame({"price": [1, np.e, -37, np.e**2, 1]})
    variables = {"price": {"transform": "log", "demean": True}}
    sample = clean(raw, Cleaning.parse({"variables": variables, "exclude": [3]}))
    np.testing.assert_allclose(sample.frame.price, np.array([0, 1, np.nan, 2, 0]) - 0.75)


@pytest.mark.parametrize("exclude", [[], EXCLUDE])
@pytest.mark.parametrize("name", ["lp", "shock", "differences"])
def test_a_horizon_too_long_for_projections_is_refused_with_the_longest_that_fits(name, exclude):
    with pytest.raises(ib.InputError, match="horizon: 300 is too long") as refusal:
        estimate_of(exclude=exclude, horizon=300, **MODELS[name])
    longest = int(str(refusal.value).split("fits is ")[1].split(",")[0])
    assert estimate_of(exclude=exclude, horizon=longest, **MODELS[name]).horizon == longest
    with pytest.raises(ib.InputError, match="too long"):
        estimate_of(exclude=exclude, horizon=longest + 1, **MODELS[name])
