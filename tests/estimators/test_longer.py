"""Draws from a longer model, and the default draws of Jordà's projections."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from examples import covariance_of, estimated, instrumented_sample, monetary, said, var_sample
from restricted_examples import drawn, fitted, stationary
from statsmodels.tsa.api import VAR

import irfbands as ib
from irfbands.estimators.design import lagged
from irfbands.estimators.failures import without_failures
from irfbands.estimators.longer import longer_order

TREND = " and a quadratic trend"


def with_an_echo(rows, seed):
    """y2 responds to y1's shock on impact, and by 0.15 again after four periods."""
    shocks = np.random.default_rng(seed).standard_normal((rows + 4, 2))
    return np.column_stack([shocks[4:, 0], shocks[4:].sum(axis=1) + 0.15 * shocks[:-4, 0]])


def test_the_default_band_holds_a_late_response_that_the_chosen_lags_miss():
    truth = np.array([1, 0, 0, 0, 0.15, 0, 0])

    def coverage(**options):
        hits = []
        for seed in range(40):
            draws = ib.draw_responses(with_an_echo(200, seed), horizon=6, n=600, **options)
            lower, upper = np.quantile(draws.paths[:, :, 1, 0], [0.007, 0.993], axis=0)
            hits.append(np.all((lower <= truth) & (truth <= upper)))
        return np.mean(hits)

    assert coverage(longer_lags=False) < 0.7 < coverage()


def test_a_scenarios_difference_allows_for_the_late_response_and_its_futures_leave_it_out():
    scenario = {"conditions": [{"variable": "y1", "path": [4]}], "by": ["y1"]}

    def tables(**draws):
        forecast = {"horizon": 5, "scenarios": {"up": scenario}}
        frame = pd.DataFrame(with_an_echo(2000, 0), columns=["y1", "y2"])
        return ib.analyze(frame, lags=1, horizon=1, forecast=forecast, draws=draws).tables

    def late(table):
        return table.query("variable == 'y2' and horizon == 5 and joint").iloc[-1]

    short, pooled = tables(), tables(longer_lags=5)
    assert late(short["scenario_differences"]).upper < 0.01
    assert late(pooled["scenario_differences"]).upper > 4 * 0.15
    own, other = late(short["forecast_bands"]), late(pooled["forecast_bands"])
    assert other.upper == pytest.approx(own.upper, abs=0.25)


def test_a_failed_draw_of_the_longer_model_is_no_longer_counted_among_its_draws():
    draws = drawn(fitted(stationary()), n=400, longer_lags=6)
    draws.paths[[0, -2, -1]] = np.nan
    request = SimpleNamespace(method=draws.method, sampling=SimpleNamespace(n=400))
    kept = without_failures(request, draws)
    assert (kept.longer_draws, np.bincount(kept.models.lags)[[2, 6]].tolist()) == (98, [299, 98])


def test_the_first_draws_are_those_of_the_chosen_order_and_the_rest_centre_on_the_longer_model():
    values = with_an_echo(3000, 0) + np.linspace(-1, 1, 3000)[:, None] ** 2
    draws = ib.draw_responses(values, 2, 6, n=1000, longer_lags=6)
    assert np.bincount(draws.lags).tolist() == [0, 0, 750, 0, 0, 0, 250]
    assert (draws.longer_model, draws.longer_draws) == ("6 lags and a quadratic trend", 250)
    short = ib.draw_responses(values, 2, 6, n=750)
    np.testing.assert_allclose(draws.paths[:750], short.paths, atol=1e-12)
    np.testing.assert_array_equal(draws.estimate, short.estimate)
    expected = VAR(values).fit(6, trend="ctt").orth_ma_rep(6)
    np.testing.assert_allclose(draws.paths[750:].mean(axis=0), expected, atol=0.008)
    assert np.abs(VAR(values).fit(6).orth_ma_rep(6) - expected).max() > 0.03


@pytest.mark.parametrize(
    ("rows", "size", "lags", "expected"),
    [(240, 2, 1, 8), (240, 2, 6, 12), (500, 2, 12, 24), (100, 6, 2, 5), (60, 6, 4, 5)],
)
def test_the_longer_order_is_twice_the_lags_within_what_the_sample_allows(
    rows, size, lags, expected
):
    values = np.random.default_rng(0).standard_normal((rows, size))
    assert longer_order(estimated(values, lags)) == expected


def test_the_settings_of_version_0_2_give_its_draws():
    """The figures are those of that version's defaults."""
    for options in ({"longer_lags": False}, {"reselect_lags": "weights"}):
        draws = ib.draw_responses(monetary(), horizon=4, n=200, **options)
        assert draws.paths[:, 4, 1, 2].std() == pytest.approx(0.08987137908, rel=1e-6)
    draws = ib.draw_responses(monetary(), 4, 4, "bias_corrected", 200, estimator="lp")
    assert draws.paths[:, 4, 1, 2].std() == pytest.approx(0.06581394219, rel=1e-6)


def test_a_given_order_gets_no_longer_draws_unasked():
    assert ib.draw_responses(var_sample(), 2, 4, n=100).longer_draws == 0


@pytest.mark.parametrize(
    ("keys", "trend"),
    [
        ({"model": {"trend": "ct", "seasonal": 4}}, TREND),
        ({"data": {"exclude": [[50, 55]]}, "cumulate": ["y1"]}, TREND),
        ({"draws": {"initial": "random"}}, TREND),
        ({"draws": {"methods": ["mirror_studentized", "residual"], "longer_lags": True}}, TREND),
        ({"model": {"estimator": "lp", "sample": "longest"}}, TREND),
        ({"identification": {"scheme": "long_run"}}, TREND),
        ({"identification": {"scheme": "instrument"}, "external": ["z"]}, TREND),
        (
            {"identification": {"scheme": "exogenous"}, "exogenous": ["z"]},
            " of every series" + TREND,
        ),
        ({"identification": {"scheme": "exogenous"}, "exogenous": ["z", "time"]}, ""),
        ({"model": {"trend": "n"}}, ""),
        ({"exogenous": ["time"]}, ""),
    ],
)
def test_the_longer_model_keeps_the_other_settings_on_any_number_of_threads(keys, trend):
    frame = instrumented_sample().assign(time=np.arange(240.0))
    keys = keys | {"variables": ["y1", "y2"], "draws": {"n": 600, **keys.get("draws", {})}}
    one, two = (ib.analyze(frame, horizon=3, threads=threads, **keys) for threads in (1, 2))
    pd.testing.assert_frame_equal(one.bands, two.bands)
    counts = one.tables["draw_counts"].iloc[0]
    assert counts.draws == 600
    assert counts.longer_model == "8 lags" + trend
    band = one.bands.query("source == 'mirror_studentized' and level == 0.9")
    assert ((band.lower <= band.estimate + 1e-12) & (band.estimate <= band.upper + 1e-12)).all()


def test_a_sample_too_short_for_more_lags_gets_a_warning():
    values = np.random.default_rng(0).standard_normal((14, 4))
    text = said(lambda: ib.draw_responses(values, 1, 2, n=100, longer_lags=True))
    assert "too short for more than one lag" in text


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"lags": 4, "longer_lags": 4}, "longer_lags is 4, and must be more than the model's 4"),
        ({"lags": "aic", "longer_lags": 2}, "must be more than the model's 6"),
        ({"method": "residual", "longer_lags": True}, "only with mirror_studentized"),
        ({"longer_lags": 100}, "draws.longer_lags: Too few rows"),
    ],
)
def test_longer_lags_that_cannot_be_obeyed_are_refused(keys, message):
    with pytest.raises(ib.InputError, match=message):
        ib.draw_responses(monetary(), **keys)


@pytest.mark.parametrize("sample", ["common", "longest"])
def test_the_default_draws_of_projections_have_their_asymptotic_mean_and_spread(sample):
    values, model = var_sample(2000), {"estimator": "lp", "lags": 3, "sample": sample}
    tables = ib.analyze(values, model=model, horizon=8, draws={"n": 1000}).tables
    plain = tables["t_ratios"].query("source == 'asymptotic' and se > 0")
    drawn = tables["moments"].merge(plain, on=["response", "shock", "horizon"])
    np.testing.assert_allclose(drawn.sd, drawn.se, rtol=0.15)
    assert (np.abs(drawn["mean"] - drawn.estimate) < 0.3 * drawn.se).all()
    assert covariance_of(estimated(values, 3, 8)).standard_errors[8].max() < plain.se.iloc[-1]


def test_each_projection_on_the_longest_sample_is_its_own_regression():
    values = var_sample(80)
    keys = {"model": {"estimator": "lp", "lags": 2, "sample": "longest"}, "draws": {"methods": []}}
    result = ib.analyze(
        values, identification={"scheme": "none"}, covariance={"method": "robust"}, **keys
    )
    table = result.tables["t_ratios"].query("response == 'y2' and shock == 'y1'")
    for step in (1, 2, 20):
        rows = 79 - step
        fit = sm.OLS(values[1 + step :, 1], sm.add_constant(lagged(values, 2)[:rows])).fit()
        assert table.estimate.iloc[step] == pytest.approx(fit.params[1])
        if step == 1:
            assert table.se.iloc[step] == pytest.approx(fit.HC0_se[1])


def test_a_minnesota_posterior_with_chosen_lags_takes_some_draws_from_the_longer_model():
    keys = {"model": {"prior": {"name": "minnesota"}}, "horizon": 4}
    mixed, own = (
        ib.analyze(monetary(), draws={"n": 200, **draws}, **keys).tables["draw_counts"].iloc[0]
        for draws in ({}, {"longer_lags": False})
    )
    assert 0 < mixed.longer_draws < mixed.draws == 200
    assert own.longer_draws == 0


@pytest.mark.parametrize("criterion", ["bic", "hq"])
def test_a_sparing_criterion_takes_a_third_of_its_draws_from_the_longer_model(criterion):
    draws = ib.draw_responses(with_an_echo(400, 0)[:, :1], lags=criterion, horizon=2, n=600)
    assert (draws.lags[0], draws.longer_draws) == (1, 200)
