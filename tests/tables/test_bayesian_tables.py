"""The central model, the identified sets, the history and the bands of variance shares."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from examples import EQUATIONS, a0_sample, estimated, instrumented_sample, monetary, request_for
from hypothesis import given
from hypothesis import strategies as st

import irfbands as ib
from irfbands.bands.robust import robust_region
from irfbands.estimators.draws import draw
from irfbands.identification.reduced_form import moving_average
from irfbands.tables.shares import share_draws
from irfbands.uncertainty.search import absolute_risk

RESTRICTIONS = {
    "demand": [{"response": name, "sign": "positive"} for name in ("infl", "tbilrate")],
    "policy": [
        {"response": "tbilrate", "sign": "positive", "horizons": [0, 2]},
        {"response": "unemp", "sign": "zero"},
        {"date": "1980Q4", "sign": "positive"},
        {"date": "1980Q4", "response": "tbilrate", "contribution": "overwhelming"},
    ],
}
SIGN = {"scheme": "sign", "restrictions": RESTRICTIONS}


def as_array(table, column, steps=5):
    return table[column].to_numpy().reshape(table.response.nunique(), -1, steps).transpose(2, 0, 1)


@pytest.fixture(scope="module")
def signed():
    keys = {"horizon": 4, "identification": SIGN}
    result = ib.analyze(monetary(), model={"lags": 2}, draws={"n": 400}, **keys)
    return result, ib.draw_responses(monetary(), 2, n=400, **keys)


@given(st.integers(0, 1000), st.integers(2, 30), st.booleans())
def test_the_risk_is_the_mean_distance_from_all_draws(seed, count, weighted):
    generator = np.random.default_rng(seed)
    paths = generator.standard_normal((count, 3, 2, 2)).round(1)
    weights = generator.dirichlet(np.ones(count)) if weighted else None
    distances = np.abs(paths[:, None] - paths).sum(axis=(2, 3, 4))
    expected = np.average(distances, axis=1, weights=weights)
    np.testing.assert_allclose(absolute_risk(paths, weights), expected, atol=1e-10)


@given(st.integers(0, 1000), st.integers(5, 40), st.sampled_from([0.5, 0.68, 0.9]))
def test_the_robust_region_has_the_least_radius_over_all_centres(seed, count, level):
    lower, upper = np.sort(np.random.default_rng(seed).standard_normal((2, count)), axis=0)
    centres = (lower[:, None] + upper).reshape(-1, 1) / 2
    distances = np.maximum(np.abs(centres - lower), np.abs(centres - upper))
    radii = np.sort(distances, axis=1)[:, int(np.ceil(level * count - 1e-9)) - 1]
    low, high = robust_region(lower, upper, level)
    assert high - low == pytest.approx(2 * radii.min())
    assert ((low <= lower) & (upper <= high)).mean() >= level - 1e-9


def test_the_estimate_is_the_draw_of_least_risk_and_all_tables_are_of_that_model(signed):
    result, draws = signed
    responses = as_array(result.responses, "estimate")
    risks = np.abs(draws.paths[:, None] - draws.paths).sum(axis=(2, 3, 4)) @ draws.weights
    np.testing.assert_array_equal(responses, draws.paths[risks.argmin()])
    drawn = result.bands.query("joint and level == 0.9")
    np.testing.assert_array_equal(as_array(drawn, "estimate"), responses)
    matrices = result.tables["coefficients"].groupby("matrix").value
    slopes, impact = (matrices.get_group(x).to_numpy().reshape(3, -1) for x in ("slopes", "impact"))
    np.testing.assert_allclose(moving_average(slopes, 4) @ impact, responses, atol=1e-12)
    assert (
        result.tables["shocks"].query("period == '1980Q4' and shock == 'policy'").value.item() > 0
    )
    assert set(result.bands.source) == set(result.tests.source) == {"posterior"}
    assert result.tables["draw_counts"].acceptance.item() == draws.search.acceptance


def test_the_credible_set_is_the_envelope_of_the_draws_of_least_risk(signed):
    result, draws = signed
    order = np.argsort(draws.search.risk)
    members = draws.paths[order[: (draws.weights[order].cumsum() < 0.68).sum() + 1]]
    found = result.tables["identified_set"].query("region == 'credible_set' and level == 0.68")
    np.testing.assert_array_equal(as_array(found, "lower"), members.min(axis=0))
    np.testing.assert_array_equal(as_array(found, "upper"), members.max(axis=0))


def test_the_sets_obey_the_restrictions_and_hold_the_posterior_mean(signed):
    result, draws = signed
    means = result.tables["identified_set"].query("region == 'posterior_means'")
    lower, upper = as_array(means, "lower"), as_array(means, "upper")
    assert (lower[:3, 2, 1] > 0).all()
    assert lower[0, 1, 1] == upper[0, 1, 1] == 0
    mean = np.average(draws.paths, axis=0, weights=draws.weights)
    assert ((lower <= mean) & (mean <= upper)).all()


def test_the_set_of_means_under_one_sign_runs_from_zero_to_the_residuals_deviation():
    scheme = {"scheme": "sign", "restrictions": {"a": {"response": "infl", "sign": "positive"}}}
    result = ib.analyze(monetary(), model={"lags": 2}, horizon=0, identification=scheme)
    means = result.tables["identified_set"].query("region == 'posterior_means'").iloc[0]
    deviation = estimated(monetary()).fit.residual_sd[0]
    assert (means.lower, means.upper) == pytest.approx((0, deviation), abs=0.02 * deviation)


HISTORIES = {
    "cholesky": (monetary, {"identification": {"shock_size": 0.25, "flip": ["unemp"]}}),
    "long_run": (monetary, {"identification": {"scheme": "long_run"}, "model": {"trend": "ct"}}),
    "a0": (a0_sample, {"identification": {"scheme": "a0", "equations": EQUATIONS}}),
    "instrument": (
        lambda: instrumented_sample().drop(columns="shock"),
        {"identification": {"scheme": "instrument"}, "external": ["z"]},
    ),
}


@pytest.mark.parametrize("name", HISTORIES)
def test_contributions_are_responses_times_shocks_and_sum_to_the_series(name):
    data, keys = HISTORIES[name]
    result = ib.analyze(data(), **keys, horizon=30, draws={"methods": []})
    history, shocks = result.tables["history"], result.tables["shocks"]
    periods, size = history.period.nunique(), history.response.nunique()
    parts = history.contribution.to_numpy().reshape(periods, size, -1)
    assert history.shock.iloc[-1] == "baseline"
    np.testing.assert_allclose(parts.sum(axis=2), result.series.iloc[-periods:, :size], atol=1e-9)
    series = shocks.value.to_numpy().reshape(periods, -1)
    np.testing.assert_allclose(series.std(axis=0), 1, atol=0.1)
    responses = as_array(result.responses, "estimate", 31)
    if result.settings.identification.unit:  # the shocks' series are in standard deviations
        impact = result.tables["coefficients"].query("matrix == 'impact'").value.to_numpy()
        responses = responses * np.abs(
            impact.reshape(size, -1).diagonal() / responses[0].diagonal()
        )
    expected = np.einsum("hij,hj->ij", responses, series[30::-1])
    np.testing.assert_allclose(parts[30, :, :-1], expected, atol=1e-9)


def test_an_excluded_period_has_no_history_and_the_rows_that_need_it_no_shocks():
    frame = monetary().rename(columns={"infl": "baseline"})
    keys = {"data": {"exclude": ["1980Q2"]}, "model": {"lags": 2}, "draws": {"methods": []}}
    tables = ib.analyze(frame, **keys).tables
    labels = set(frame.index[2:].astype(str))
    assert labels - set(tables["history"].period) == {"1980Q2"}
    assert labels - set(tables["shocks"].period) == {"1980Q2", "1980Q3", "1980Q4"}
    assert list(tables["history"].shock.unique()) == [*frame, "baseline_"]


@pytest.mark.parametrize(
    "keys", [{"identification": {"scheme": "generalized"}}, {"model": {"estimator": "lp"}}]
)
def test_correlated_shocks_and_projections_have_no_history(keys):
    assert ib.analyze(monetary(), **keys, draws={"methods": []}).tables["history"].empty


def shares_of(method, values=None, **keys):
    estimate = estimated(monetary() if values is None else values, **keys)
    draws = draw(replace(request_for(estimate, method, n=50), complete=True))
    return draws, share_draws(draws).paths


@pytest.mark.parametrize("method", ["mirror_studentized", "posterior"])
def test_each_draws_shares_follow_from_its_responses_whatever_the_shocks_size(method):
    draws, shares = shares_of(method, cumulate=["y2"])
    squares = np.square(draws.paths).cumsum(axis=1)
    np.testing.assert_allclose(shares, squares / squares.sum(axis=3, keepdims=True), atol=1e-12)
    resized = shares_of(method, cumulate=["y2"], identification={"shock_size": -0.25})[1]
    np.testing.assert_allclose(resized, shares, atol=1e-12)
    overlapping = shares_of(method, cumulate=["y2"], identification={"scheme": "generalized"})[1]
    np.testing.assert_allclose(overlapping[..., 0], shares[..., 0], atol=1e-12)


def test_the_shares_of_over_identified_shocks_sum_to_one_in_each_draw():
    scheme = {"scheme": "a0", "equations": EQUATIONS}
    np.testing.assert_allclose(
        shares_of("residual", a0_sample(), identification=scheme)[1].sum(3), 1
    )


def test_the_share_of_one_instrumented_shock_lies_in_its_band():
    data, keys = HISTORIES["instrument"]
    tables = ib.analyze(data(), **keys, horizon=4, draws={"n": 500}).tables
    both = pd.merge(tables["variance_shares"], tables["share_bands"].query("level == 0.9"))
    assert len(both) == 20
    assert ((both.lower > 0) & (both.lower < both.share) & (both.share < both.upper)).all()
    assert (both.upper < 1).all()
