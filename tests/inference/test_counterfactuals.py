"""Counterfactual responses against their formulas, in the estimate, the draws and the tables."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from examples import covariance_of, matrix_of, said, var_sample
from hypothesis import given
from hypothesis import strategies as st
from restricted_examples import NAMES, NO_DRAWS, drawn, fitted, plain_responses, stationary
from scipy import linalg, stats
from statsmodels.tools.numdiff import approx_fprime

import irfbands as ib
from irfbands.config.counterfactuals import Counterfactual
from irfbands.inference.counterfactuals import extended, held_still
from irfbands.uncertainty.draws import Draws

HELD = {"c": {"hold": "y3", "by": ["y3"]}}
FORMS = [("each_period", [2]), ("each_period", [1, 2]), ("impact", [2]), ("impact", [2, 1])]


def settings_of(timing, by, hold=2):
    return Counterfactual.parse(
        {"hold": NAMES[hold], "by": [NAMES[j] for j in by], "timing": timing}
    )


def toeplitz(path):
    return linalg.toeplitz(path, np.zeros(len(path)))


def plain_counterfactual(paths, timing, by, hold=2):
    """x + Θ ν. In each period, several shocks move in proportion to their impacts."""
    x, policy = np.delete(paths, by, axis=2), paths[:, :, by]
    if timing == "impact":
        return x + policy @ np.linalg.lstsq(policy[:, hold], -x[:, hold])[0]
    effects = np.array([toeplitz(path) for path in (policy @ policy[0, hold]).T])
    return x + (effects @ np.linalg.solve(effects[hold], -x[:, hold])).swapaxes(0, 1)


def path_of(table, response, shock, column="estimate"):
    return table[(table.response == response) & (table.shock == shock)][column].to_numpy()


@given(st.integers(0, 1000), st.integers(1, 8), st.integers(0, 2), st.sampled_from(FORMS))
def test_any_responses_are_held_as_the_toeplitz_formula_or_least_squares_says(
    seed, horizon, hold, form
):
    paths = np.random.default_rng(seed).uniform(-1, 1, (horizon + 1, 3, 3))
    paths[0] += 2
    before, found = paths.copy(), held_still(paths, (NAMES, NAMES), settings_of(*form, hold))
    expected = plain_counterfactual(before, *form, hold)
    np.testing.assert_allclose(found.responses, expected, atol=1e-9)
    np.testing.assert_array_equal(paths, before)


@pytest.mark.parametrize(("row", "agrees"), [(2, True), (1, False)])
def test_holding_a_variable_is_zeroing_its_equation_only_if_it_is_ordered_last(row, agrees):
    fit, name = fitted(stationary()).fit, NAMES[row]
    kept = np.arange(3)[:, None] != row
    expected = plain_responses(fit.slopes * kept, fit.factor * kept)[..., 0]
    held = {"c": {"hold": name, "by": name}}
    table = ib.analyze(stationary(), lags=2, horizon=6, counterfactuals=held, **NO_DRAWS).responses
    found = np.transpose([path_of(table, response, "y1 (c)") for response in NAMES])
    assert np.allclose(found, expected, atol=1e-10) == agrees
    assert not found[:, row].any()


@pytest.mark.parametrize("form", FORMS, ids=str)
def test_each_draw_is_solved_for_itself(form):
    draws = drawn(fitted(stationary()), n=20)
    more = extended(draws, {"c": settings_of(*form)})
    assert more.shock_names == (*NAMES, *["y1 (c)", "y2 (c)"][: 3 - len(form[1])])
    np.testing.assert_array_equal(more.paths[..., :3], draws.paths)
    expected = [plain_counterfactual(path, *form) for path in draws.paths]
    np.testing.assert_allclose(more.paths[..., 3:], expected, atol=1e-9)


@pytest.mark.parametrize("form", FORMS, ids=str)
def test_the_delta_method_agrees_with_finite_differences(form):
    plain = covariance_of(fitted(stationary()))

    def both(flat):
        paths = flat.reshape(7, 3, 3)
        return np.dstack([paths, plain_counterfactual(paths, *form)]).ravel()

    jacobian = approx_fprime(plain.estimate.ravel(), both, 1e-6, centered=True)
    own = matrix_of(extended(plain, {"c": settings_of(*form)}))
    np.testing.assert_allclose(own, jacobian @ matrix_of(plain) @ jacobian.T, atol=1e-8)


def test_bands_tests_and_anchors_take_a_counterfactual_as_a_shock():
    cell = {"response": "y2", "shock": "y1 (c)", "horizons": [2, 2], "value": 0.1}
    keys = {"counterfactuals": HELD, "tests": {"t": cell}, "anchors": {"a": cell}}
    result = ib.analyze(stationary(), lags=2, horizon=6, draws={"n": 200}, **keys)
    plain = covariance_of(fitted(stationary()))
    path = plain_counterfactual(plain.estimate, *FORMS[0])[:, 1, 0]
    jacobian = approx_fprime(
        plain.estimate.ravel(),
        lambda x: plain_counterfactual(x.reshape(7, 3, 3), *FORMS[0])[:, 1, 0],
        1e-6,
        centered=True,
    )
    sigma = jacobian @ matrix_of(plain) @ jacobian.T
    band = result.bands.query("source == 'asymptotic' and method == 'pointwise' and level == 0.9")
    upper = path + stats.norm.isf(0.05) * np.sqrt(sigma.diagonal())
    np.testing.assert_allclose(path_of(band, "y2", "y1 (c)", "upper"), upper, atol=1e-7)
    (test,) = result.tests.query("source == 'asymptotic' and test == 't'").itertuples()
    assert test.statistic == pytest.approx((path[2] - 0.1) ** 2 / sigma[2, 2], rel=1e-6)
    anchored = path_of(result.anchors.query("source == 'asymptotic'"), "y2", "y1 (c)", "anchored")
    np.testing.assert_allclose(anchored, path + sigma[2] / sigma[2, 2] * (0.1 - path[2]), atol=1e-7)
    held = result.bands.query("response == 'y3' and shock == 'y1 (c)'")
    assert held.source.nunique() == 2 and not held[["lower", "upper"]].to_numpy().any()


def test_the_audit_finds_that_a_counterfactuals_band_covers_its_own_truth():
    """Holding y2 changes the path of y1 by many standard errors."""
    values = var_sample(600, 0, np.array([[0.5, 0.4], [-0.4, 0.5]]))
    keys = {"counterfactuals": {"c": {"hold": "y2", "by": "y2"}}, "audit": {"replications": 60}}
    result = ib.analyze(
        values, lags=1, horizon=4, draws={"n": 100}, bands={"levels": [0.9]}, **keys
    )
    audit = result.tables["audit"].query("method == 'sup_t' and shock == 'y1 (c)'")
    own = audit.query("response == 'y1'")
    assert set(own.source) == {"asymptotic", "mirror_studentized"}
    assert own.coverage.min() >= stats.binom.ppf(0.001, 60, 0.9) / 60
    assert audit.query("response == 'y2'").mean_width.tolist() == [0, 0]


def test_what_is_left_of_the_held_variable_is_the_residual_of_least_squares():
    held = {"c": {"hold": "y3", "by": "y3", "timing": "impact"}}
    result = ib.analyze(stationary(), lags=2, horizon=6, counterfactuals=held, **NO_DRAWS)
    own = fitted(stationary()).responses[:, 2]
    offsets, squares, *_ = np.linalg.lstsq(own[:, 2:], -own[:, :2])
    table = result.tables["counterfactuals"]
    np.testing.assert_allclose(table.share_left, squares / np.square(own[:, :2]).sum(axis=0))
    np.testing.assert_allclose(table.largest_offset, np.abs(offsets[0]))
    np.testing.assert_allclose(table.largest_before, np.abs(own[:, :2]).max(axis=0))
    left = np.abs(own[:, :2] + own[:, 2:] @ offsets).max(axis=0)
    np.testing.assert_allclose(table.largest_left, left)


@pytest.mark.parametrize(
    ("slopes", "timing", "doubt"),
    [
        ([[1.3, -0.8], [0.8, 0]], "each_period", "unstable under that policy"),
        ([[0.9, 0], [0.8, 0]], "impact", "leaves most of the response"),
        ([[0.9, 0], [0.8, 0]], "each_period", None),
        ([[0.0, 0], [0, 0.8]], "impact", None),
    ],
)
def test_a_counterfactual_that_explodes_or_hardly_holds_gets_a_warning(slopes, timing, doubt):
    values, held = (
        var_sample(500, 0, np.array(slopes)),
        {"hold": "y2", "by": "y2", "timing": timing},
    )
    notes = ib.analyze(values, lags=1, counterfactuals={"c": held}, **NO_DRAWS).notes
    found = [note.text for note in notes if note.text.startswith("The counterfactual 'c'")]
    assert [doubt in text for text in found] == [True] * bool(doubt)


@pytest.fixture(scope="module")
def mckay_wolf(reference_data):
    """The series, and the baseline's responses with the divisor T."""
    raw = pd.read_csv(reference_data / "studies/mckay_wolf.csv", index_col=0)
    frame = raw.assign(inflation=400 * np.log(raw.pgdp).diff()).loc[1969:2007.75].fillna(0)
    values = frame[["ygap_hp", "inflation", "ffr"]].to_numpy()
    baseline = fitted(values, model={"lags": 8, "trend": "ct"}, horizon=99)
    policy = frame[["mp1_tc", "ygap_hp", "inflation", "lpcom", "rr_3", "ffr"]].to_numpy()
    return policy, baseline.responses * np.sqrt(baseline.fit.freedom / baseline.fit.periods)


def deviations_under_the_best_policy(baseline, policy):
    """The terms of the loss are stacked as one more variable, which is then held still."""
    paths = np.dstack([baseline, policy[:, [1, 2, 5]][..., [0, 4]]])
    weights = np.exp(-0.1 * np.arange(100)) * (np.arange(100) < 20)
    average = toeplitz(weights / weights.sum()) @ paths[:, 1]
    terms = np.array([paths[:, 0], np.sqrt(0.4) * paths[:, 1], np.sqrt(0.6) * average])
    loss = (terms * 1.01 ** (-np.arange(100)[:, None] / 2)).reshape(300, 1, 5)
    stacked = np.hstack([np.pad(paths, [(0, 200), (0, 0), (0, 0)]), loss])
    settings = Counterfactual.parse({"hold": "loss", "by": ["d", "e"], "timing": "impact"})
    held = held_still(stacked, ([*NAMES, "loss"], list("abcde")), settings)
    return np.linalg.norm(held.responses[:, :3], axis=(0, 2))


def test_mckay_and_wolfs_baseline_has_their_standard_deviations(mckay_wolf):
    found = np.linalg.norm(mckay_wolf[1], axis=(0, 2))
    np.testing.assert_allclose(found, [1.521122, 1.692194, 2.680648], atol=5e-7)


def test_mckay_and_wolfs_counterfactual_has_their_posterior_medians(mckay_wolf):
    """With T degrees of freedom. Their medians, like ours, have a simulation error."""
    values, baseline = mckay_wolf
    point = fitted(values, model={"lags": 4, "trend": "ct"}, horizon=99).responses
    found = deviations_under_the_best_policy(baseline, point)
    np.testing.assert_allclose(found, [1.107, 1.215, 1.620], atol=5e-4)
    keys = {"trend": "ct", "posterior_df": "sample"}
    draws = ib.draw_responses(values, 4, 99, "posterior", 1000, **keys).paths
    found = np.array([deviations_under_the_best_policy(baseline, each) for each in draws])
    below = (found < [1.268, 1.379, 2.118]).mean(axis=0)
    np.testing.assert_allclose(below, 0.5, atol=3 * np.sqrt(2 * 0.25 / 1000))


def test_draws_that_are_unstable_under_the_policy_are_counted_in_a_warning():
    """A policy shock whose own response is 1, c, 0, ... takes offsets of (-c)ʰ."""
    paths = np.zeros((100, 12, 1, 2))
    paths[:, 0], paths[:, 1, 0, 1] = 1, np.where(np.arange(100) < 20, 2, 0.5)
    draws = Draws("residual", ("rate",), ("demand", "policy"), paths, paths[-1], 100)
    held = {"still": Counterfactual(hold="rate", by=["policy"])}
    assert "in 20% of the draws" in said(lambda: extended(draws, held))
    assert not said(lambda: extended(replace(draws, paths=paths[20:]), held))
