"""The checks of a model: their statistics, and what their warnings say."""

import re

import numpy as np
import pandas as pd
import pytest
import yaml
from examples import (
    EQUATIONS,
    a0_sample,
    estimated,
    instrumented_sample,
    monetary,
    var_sample,
)
from statsmodels.multivariate.manova import MANOVA

import irfbands as ib
from irfbands.base import notes
from irfbands.config.model import CovarianceSettings
from irfbands.estimators.design import lagged
from irfbands.estimators.estimator import estimator_of

QUARTERS = pd.period_range("1975Q1", periods=200, freq="Q")
NO_DRAWS = {"model": {"lags": 2}, "horizon": 6, "draws": {"methods": []}}
ON_A_SHOCK = NO_DRAWS | {
    "variables": ["y1", "y2"],
    "external": ["shock"],
    "model": {"estimator": "lp", "lags": 2},
    "identification": {"scheme": "observed"},
}


def checked(estimate):
    with notes.collecting() as collected:
        found = {
            each.check: each
            for each in estimator_of(estimate.specification).checks(estimate, CovarianceSettings())
        }
    return found, " ".join(note.text for note in collected)


def warnings_of(result):
    return " ".join(note.text for note in result.notes if note.level == "warning")


def advised(text):
    return yaml.safe_load(re.search(r"data\.exclude to (\[.*?\])\.", text)[1])


def test_the_lm_test_is_raos_f_for_the_lagged_residuals():
    estimate = estimated(monetary(), 2)
    residuals = estimate.fit.residuals
    past = lagged(np.vstack([np.zeros((4, 3)), residuals]), 4)
    regressors = np.column_stack([past, np.ones(187), lagged(estimate.design.values, 2)])
    tests = MANOVA(residuals, regressors).mv_test([("past", np.eye(19)[:12])])
    wilks, ours = (
        tests["past"]["stat"].loc["Wilks' lambda"],
        checked(estimate)[0]["autocorrelation"],
    )
    assert ours.statistic == pytest.approx(wilks["F Value"])
    assert (ours.df, ours.p_value) == (wilks["Num DF"], pytest.approx(wilks["Pr > F"]))


def test_too_few_lags_get_the_warning_and_a_volatile_spell_does_not():
    assert "autocorrelated" in checked(estimated(monetary(), 1))[1]
    plain = warned = 0
    for seed in range(40):
        noise = np.random.default_rng(seed).standard_normal((300, 3))
        found, text = checked(estimated(noise * np.repeat([4, 1], [40, 260])[:, None], 12))
        plain, warned = plain + (found["autocorrelation"].p_value < 0.01), warned + bool(text)
    assert plain >= 15
    assert warned <= 3


def test_the_over_identification_test_holds_its_size_where_chi_squared_does_not():
    identification = {"scheme": "a0", "equations": EQUATIONS}
    p_values = []
    for seed in range(60):
        values = a0_sample(70, seed)
        found = checked(estimated(values, 8, identification=identification))[0]
        p_values.append([found[f"over_identification{x}"].p_value for x in ("", "_asymptotic")])
    drawn, asymptotic = (np.array(p_values) < 0.1).sum(axis=0)
    assert 1 <= drawn <= 12 < asymptotic
    wrong = {"scheme": "a0", "equations": {f"e{i}": [f"y{i}"] for i in range(1, 5)}}
    assert (
        checked(estimated(a0_sample(), 1, identification=wrong))[0]["over_identification"].p_value
        < 0.01
    )


@pytest.mark.parametrize(
    "keys", [NO_DRAWS, NO_DRAWS | {"model": {"estimator": "lp", "lags": 2}}, ON_A_SHOCK]
)
@pytest.mark.parametrize(
    ("moves", "named"),
    [
        ({"2020Q2": -25, "2020Q3": 20}, "2020Q2 to 2020Q3"),
        ({"1990Q1": 1e6, "2024Q4": 1e6}, "1990Q1, 2024Q4"),
    ],
)
def test_dominant_periods_are_named_and_the_advice_removes_them(keys, moves, named):
    frame = instrumented_sample(200).set_axis(QUARTERS).drop(columns="z")
    assert warnings_of(ib.analyze(frame, **keys)) == ""
    for period, move in moves.items():
        frame.loc[period, "y1"] += move
    text = warnings_of(ib.analyze(frame, **keys))
    assert f"dominate the estimate: {named}." in text
    result = ib.analyze(frame, data={"exclude": advised(text)}, **keys)
    assert warnings_of(result) == ""
    after = float(re.search(r"goes from \S+ to (\S+)\. ", text)[1])
    assert np.isclose(result.responses.estimate, after, rtol=0.005).any()


def test_the_warning_names_2020_in_us_data_and_is_silent_before(reference_data):
    growth = {"transform": "dlog", "scale": 400}
    variables = {"GDPC1": growth, "GDPCTPI": growth, "UNRATE": None, "FEDFUNDS": None}

    def warned(**data):
        data |= {"file": str(reference_data / "fred_qd.csv"), "start": "1960Q1"}
        return warnings_of(
            ib.analyze(data=data, variables=variables, **NO_DRAWS | {"model": {"lags": 4}})
        )

    assert advised(warned()) == [["2020Q2", "2020Q3"]]
    assert "dominate" not in warned(end="2019Q4") + warned(exclude=advised(warned()))


def test_a_dummy_deals_with_an_outlier_in_a_var_and_not_in_projections():
    innovations = np.random.default_rng(0).standard_normal((200, 2))
    innovations[181, 0] = -30
    frame = pd.DataFrame(innovations, QUARTERS, ["y1", "y2"]).assign(d=(QUARTERS == "2020Q2") * 1.0)
    assert warnings_of(ib.analyze(frame, exogenous=["d"], **NO_DRAWS)) == ""
    keys = NO_DRAWS | {"model": {"estimator": "lp", "lags": 2, "seasonal": True}}
    text = warnings_of(ib.analyze(frame, exogenous=["d"], **keys))
    assert "'d' is a dummy" in text
    assert advised(text) == ["2020Q2"]


@pytest.mark.parametrize("events", [1, 3, 12])
def test_the_effective_events_of_a_zero_one_shock_are_its_ones_and_few_get_a_warning(events):
    dates = np.linspace(20, 170, events).astype(int)
    frame = instrumented_sample(200).assign(shock=np.isin(np.arange(200), dates) * 1.0)
    result = ib.analyze(frame, **ON_A_SHOCK)
    counted = result.tables["diagnostics"].set_index("check").statistic["effective_events"]
    assert counted == pytest.approx(events, rel=0.15)
    assert ("events of equal size" in warnings_of(result)) == (events < 4)


def test_only_a_root_beyond_what_a_unit_root_gives_is_warned_of():
    def analysed(root, seed):
        values = var_sample(150, seed, np.array([[root]]), np.eye(1))
        return ib.analyze(values, **NO_DRAWS | {"model": {"lags": 1, "trend": "n"}})

    results = [analysed(1, seed) for seed in range(10)]
    assert any("as a unit root can give" in note.text for each in results for note in each.notes)
    assert not any("explosive" in warnings_of(each) for each in results)
    assert "explosive" in warnings_of(analysed(1.04, 0))
