"""Tests on paths, and anchoring."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from examples import FACTOR, SLOPES, covariance_of, estimated, matrix_of, monetary, var_sample
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import irfbands as ib
from irfbands.config.restrictions import Restriction
from irfbands.identification.reduced_form import moving_average
from irfbands.inference.anchoring import anchor
from irfbands.inference.rank import RankRule
from irfbands.inference.restrictions import linear_form
from irfbands.inference.wald import linear_test, path_tests
from irfbands.kernels.recursion import recurse

PATH = {"response": "y1", "shock": "y2"}
OTHER = {"response": "y2", "shock": "y1"}


def linear(covariance, *restrictions):
    return linear_form([Restriction.parse(each) for each in restrictions], covariance)


def rule(covariance):
    return RankRule(covariance.rank_floor)


@pytest.fixture(scope="module")
def projections():
    return covariance_of(estimated(var_sample(200), 3, 6, "lp"))


def cells(horizons, response, shock):
    return [np.ravel_multi_index((h, response, shock), (7, 2, 2)) for h in horizons]


@pytest.mark.parametrize(
    ("restriction", "rows", "target"),
    [
        ({**PATH, "value": 0.1}, np.eye(28)[cells(range(1, 7), 0, 1)], 0.1),
        (
            {**OTHER, "horizons": [2, 3], "path": [0.5, 0.2]},
            np.eye(28)[cells([2, 3], 1, 0)],
            [0.5, 0.2],
        ),
        (
            {**PATH, "equals": OTHER},
            np.eye(28)[cells(range(7), 0, 1)] - np.eye(28)[cells(range(7), 1, 0)],
            0,
        ),
        (
            {
                "sum": [{**PATH, "horizons": [1, 2]}, {**OTHER, "horizons": 4, "weight": -2}],
                "value": 1,
            },
            np.array([[1, 1, -2]]) @ np.eye(28)[cells([1, 2], 0, 1) + cells([4], 1, 0)],
            1,
        ),
    ],
)
def test_a_restriction_is_tested_by_the_textbook_formula(projections, restriction, rows, target):
    gap = rows @ projections.estimate.ravel() - target
    expected = gap @ np.linalg.solve(rows @ matrix_of(projections) @ rows.T, gap)
    test = linear_test(projections, linear(projections, restriction), rule(projections))
    assert (test.statistic, test.df) == (pytest.approx(expected), len(rows))
    assert test.p_value == pytest.approx(stats.chi2.sf(expected, len(rows)))


@pytest.mark.parametrize("estimator", ["var", "lp"])
def test_squared_conditional_t_ratios_sum_to_the_wald_statistic(estimator):
    result = ib.analyze(
        monetary(),
        model={"estimator": estimator, "lags": 4},
        draws={"n": 300},
        wald={"rank_rule": "sequential"},
    )
    keys = ["source", "response", "shock"]
    ratios = result.tables["t_ratios"].groupby(keys, sort=False).conditional_t
    joint = result.tests.query("test == 'joint'")
    np.testing.assert_allclose(ratios.apply(lambda t: (t**2).sum()), joint.statistic)
    np.testing.assert_array_equal(ratios.count(), joint.df)


def test_a_singular_covariance_loses_degrees_of_freedom():
    result = ib.analyze(var_sample()[:, 0], model={"lags": 1}, draws={"methods": []})
    joint = result.tests.iloc[0]
    assert (joint.df, joint.restrictions) == (2, 20)  # a slope and a variance


@given(st.permutations(range(1, 13)), st.integers(-6, 6))
def test_neither_order_nor_units_nor_the_way_of_writing_changes_a_test_or_an_anchor(order, power):
    def anchored(scale, restrictions):
        covariance = covariance_of(estimated(monetary() * [scale, 1, 1], 2, 12))
        given = covariance, linear(covariance, *restrictions), rule(covariance)
        return SimpleNamespace(test=linear_test(*given), covariance=anchor(*given).covariance)

    plain = anchored(1, [{**PATH, "value": 0, "horizons": [1, 12]}, {**OTHER, "value": 0}])
    # The sum follows from the others, and so takes the place of whichever comes last.
    total = {"sum": [{**PATH, "horizons": [1, 12]}], "value": 0}
    cells = [{**PATH, "value": 0, "horizons": horizon} for horizon in order]
    other = anchored(10.0**power, [{**OTHER, "value": 0}, total, *cells])
    assert plain.test.df == other.test.df < plain.test.restrictions
    assert plain.test.statistic == pytest.approx(other.test.statistic)
    np.testing.assert_allclose(
        plain.covariance.estimate[:, 1:], other.covariance.estimate[:, 1:], atol=1e-8
    )


def test_the_test_of_an_own_response_sees_the_path_after_impact():
    def own(values, rank_rule):
        tests = ib.analyze(
            values, model={"lags": 4}, draws={"methods": []}, wald={"rank_rule": rank_rule}
        ).tests
        return tests.query("test == 'joint' and response == shock")

    noise = np.random.default_rng(0).standard_normal((189, 3))
    for values in (monetary(), noise):  # the impact's own t-ratio, squared
        np.testing.assert_allclose(own(values, "sequential").statistic, 2 * 185)
    assert (own(monetary(), "eigenvalues").p_value < 1e-6).all()
    assert (own(noise, "eigenvalues").p_value > 0.01).all()


def test_draws_give_the_critical_values_unless_jordas_rule_is_asked_for():
    keys = {"model": {"lags": 2}, "horizon": 3, "draws": {"methods": ["residual"], "n": 500}}
    row = "source == 'residual' and response == 'infl' and shock == 'tbilrate'"
    drawn, chi = (
        ib.analyze(monetary(), wald={"critical_values": kind}, **keys)
        .tests.query(row)
        .set_index("test")
        for kind in ("draws", "jorda")
    )
    draws = ib.draw_responses(monetary(), 2, 3, "residual", 500)
    paths, estimate = draws.paths[:, 1:, 0, 2], draws.estimate[1:, 0, 2]
    below = (1 + (paths.sum(axis=1) <= 0).sum()) / 501
    assert drawn.p_value["cumulative"] == pytest.approx(2 * min(below, 1 + 1 / 501 - below))
    variances, axes = np.linalg.eigh(np.corrcoef(paths.T))
    kept = variances > 187 ** (-1 / 3)
    weights = axes[:, kept] / np.sqrt(variances[kept]) / paths.std(axis=0, ddof=1)[:, None]
    statistic, others = (np.square(x @ weights).sum(axis=-1) for x in (estimate, paths - estimate))
    assert drawn.statistic["joint"] == chi.statistic["joint"] == pytest.approx(statistic)
    assert drawn.p_value["joint"] == pytest.approx((1 + (others >= statistic).sum()) / 501)
    assert chi.p_value["joint"] == pytest.approx(stats.chi2.sf(statistic, kept.sum()))


def test_an_anchor_takes_its_critical_values_from_percentile_t_draws():
    hypothesis = {"flat": {**PATH, "value": 0}}
    result = ib.analyze(
        var_sample(70),
        model={"estimator": "lp", "lags": 2},
        horizon=5,
        draws={"methods": ["percentile_t"], "n": 200},
        tests=hypothesis,
        anchors=hypothesis,
    )
    tested = result.tests.query("test == 'flat'").set_index("source").p_value
    anchored = result.anchors.groupby("source", sort=False).p_value.first()
    pd.testing.assert_series_equal(anchored, tested)
    assert tested["percentile_t"] != tested["asymptotic"]
    bands = result.tables["anchor_bands"].query("method == 'sup_t' and level == 0.9")
    widths = (bands.anchored_upper - bands.anchored_lower).groupby(bands.source).sum()
    assert widths["percentile_t"] > 1.05 * widths["asymptotic"]
    held = bands.query("response == 'y1' and shock == 'y2'")
    np.testing.assert_allclose(held[["anchored_lower", "anchored_upper"]], 0, atol=1e-12)


def test_anchoring_is_gaussian_conditioning(projections):
    form = linear(
        projections,
        {**PATH, "shift": -0.25, "horizons": [1, 4]},
        {**OTHER, "value": 0, "horizons": 6},
    )
    anchored, omega, rows = (
        anchor(projections, form, rule(projections)),
        matrix_of(projections),
        form.matrix,
    )
    gain = omega @ rows.T @ np.linalg.inv(rows @ omega @ rows.T)
    shift = gain @ (form.target - rows @ projections.estimate.ravel())
    conditional = omega - gain @ rows @ omega
    np.testing.assert_allclose(
        anchored.covariance.estimate.ravel(), projections.estimate.ravel() + shift, atol=1e-12
    )
    np.testing.assert_allclose(matrix_of(anchored.covariance), conditional, atol=1e-12)
    own = cells(range(7), 1, 1)
    distance = shift[own] @ np.linalg.solve(conditional[np.ix_(own, own)], shift[own])
    assert anchored.sensitivity[1, 1] == pytest.approx(distance)
    assert anchored.unsupported < 1e-10


def test_an_anchor_holds_exactly_even_if_the_covariance_is_singular():
    covariance = covariance_of(estimated(var_sample(), 1, 20))
    form = linear(covariance, {**PATH, "shift": -0.25})
    anchored, test = (each(covariance, form, rule(covariance)) for each in (anchor, linear_test))
    np.testing.assert_allclose(
        anchored.covariance.estimate[1:, 0, 1], covariance.estimate[1:, 0, 1] - 0.25
    )
    assert not anchored.covariance.standard_errors[:, 0, 1].any()
    assert test.df < test.restrictions == 20
    assert anchored.unsupported > 1  # a VAR(1) cannot shift a whole path, and the note will say so


@pytest.mark.parametrize(
    ("restrictions", "cause"),
    [
        ([{**PATH, "shift": 1, "horizons": [0, 2]}], "identification fixes"),
        ([{**PATH, "value": 0}, {**PATH, "value": 1, "horizons": 3}], "contradict"),
        ([{**PATH, "value": 0, "horizons": 0}], "identification alone"),
        ([{**PATH, "path": [1, 2]}], "2 values for 6 horizons"),
        ([{**PATH, "value": 0, "horizons": [1, 9]}], "beyond the last horizon, 6"),
        ([{"response": "y11", "shock": "y2", "value": 0}], "Did you mean 'y1'"),
    ],
)
def test_impossible_restrictions_are_refused(projections, restrictions, cause):
    with pytest.raises(ib.InputError, match=cause):
        linear(projections, *restrictions)


@pytest.mark.parametrize(
    ("estimator", "lags", "method"),
    [("var", 2, "standard"), ("lp", 3, "standard"), ("var", 2, "robust")],
)
def test_the_tests_hold_their_size_in_large_samples(estimator, lags, method):
    generator, count, p_values = np.random.default_rng(0), 1200, []
    slopes = SLOPES * [[1, 0, 1, 0], [1, 1, 1, 1]]  # y1 does not respond to the second shock
    truth = moving_average(slopes, 10) @ FACTOR
    for _ in range(count):
        values = recurse(slopes, np.zeros((2, 2)), generator.standard_normal((4000, 2)) @ FACTOR.T)
        covariance = covariance_of(estimated(values, lags, 10, estimator), method)
        form = linear(covariance, {**OTHER, "path": list(truth[:, 1, 0])})
        centred = replace(covariance, estimate=covariance.estimate - truth)
        tests = [
            *path_tests(covariance, 0, 1, rule(covariance)).values(),
            linear_test(covariance, form, rule(covariance)),
            path_tests(centred, 1, 1, rule(covariance))["joint"],
        ]
        p_values.append([test.p_value for test in tests])
    sizes = (np.array(p_values) < 0.1).mean(axis=0)
    np.testing.assert_allclose(sizes, 0.1, atol=0.04)


def test_jordas_application_gives_the_known_figures(reference_data):
    result = ib.analyze(
        data={"file": str(reference_data / "fred_qd.csv"), "start": "1960Q1", "end": "2007Q1"},
        variables={
            "p": {"column": "GDPCTPI", "transform": "dlog", "scale": 400},
            "u": "UNRATE",
            "r": "FEDFUNDS",
        },
        model={"estimator": "lp", "lags": 6},
        horizon=24,
        draws={"methods": []},
        tests={"after_impact": {"response": "u", "shock": "p", "value": 0, "horizons": [1, 24]}},
        anchors={"no_puzzle": {"response": "p", "shock": "r", "shift": -0.25}},
    )
    p_values = result.tests.query("response == 'u' and shock == 'p' and test != 'band'").p_value
    assert p_values.round(3).tolist() == [0.026, 0.001, 0.058]
    correlations = result.tables["correlations"].query(
        "response == 'p' and shock == 'r' and horizon == 1"
    )
    assert correlations.correlation[1:8].round(2).tolist() == [
        0.54,
        0.38,
        0.34,
        0.35,
        0.23,
        0.22,
        0.14,
    ]
    assert result.anchors.p_value.round(2).unique().tolist() == [0.55]
