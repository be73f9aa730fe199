"""Designs whose bands would mislead, and the settings that once went astray in projections."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from examples import monetary, panel_sample
from scipy.signal import lfilter

import irfbands as ib

OBSERVED = {"variables": ["y"], "external": ["x"], "identification": {"scheme": "observed"}}
PANEL = {"data": {"panel": "firm"}, **OBSERVED}
INSTRUMENTED = {
    "variables": ["x", "y"],
    "external": ["z"],
    "identification": {"scheme": "instrument"},
}
NONE = {"variables": ["y"], "controls": ["x"], "identification": {"scheme": "none"}}
UNIT = {"covariance": {"cluster": "unit"}}


def series(rows=240, root=0.9):
    x, z, e = np.random.default_rng(0).standard_normal((3, rows))
    return pd.DataFrame({"y": lfilter([1], [1, -root], x + e), "x": x + z, "z": z})


def analyse(frame, model=(), **keys):
    model = {"estimator": "lp", "lags": 1, **dict(model)}
    return ib.analyze(frame, model=model, **{"horizon": 4, "draws": {"methods": []}} | keys)


def warnings_of(result):
    return " ".join(note.text for note in result.notes if note.level == "warning")


def exposed(units=40, periods=40, root=0.5, seed=0):
    """`common` is one series, times each firm's exposure. y responds to x."""
    generator = np.random.default_rng(seed)
    x, e = generator.standard_normal((2, units, periods + 30))
    common = np.outer(generator.uniform(0, 2, units), generator.standard_normal(periods + 30))
    columns = {"x": x, "common": common, "y": lfilter([1], [1, -root], x + e)}
    index = pd.MultiIndex.from_product([range(units), range(1950, 1950 + periods)])
    values = {name: each[:, 30:].ravel() for name, each in columns.items()}
    return pd.DataFrame(values, index.set_names(["firm", "year"]))


def signs(**own):
    return [{"response": name, "sign": sign} for name, sign in own.items()]


@pytest.mark.parametrize(
    ("frame", "doubtful", "mended", "words"),
    [
        (
            panel_sample(12),
            PANEL | UNIT | {"external": ["common"]},
            {"covariance": {}},
            "share much",
        ),
        (panel_sample(12), PANEL | UNIT | {"external": ["common"]}, {"external": ["x"]}, "share"),
        (
            exposed(),
            PANEL | UNIT | {"external": ["common"], "model": {"effects": "unit_and_time"}},
            {"external": ["x"]},
            "share much",
        ),
        (exposed(), PANEL | {"variables": {"y": {"detrend": True}}}, OBSERVED, "in each unit"),
        (exposed(), PANEL | {"external": {"x": {"detrend": True}}}, OBSERVED, "in each unit"),
        (exposed(), PANEL | {"variables": {"y": {"demean": ["1970"]}}}, OBSERVED, "in each unit"),
        (
            panel_sample(30, 24),
            PANEL | {"external": ["common"]},
            {"external": ["x"]},
            "rests on only",
        ),
        (
            panel_sample(12, 30),
            PANEL | {"covariance": {"method": "hac"}},
            {"covariance": {}},
            "blocks",
        ),
        (
            series().drop(columns="x").rename(columns={"z": "x"}),
            NONE,
            {"model": {"lags": 2}},
            "an autocorrelation of",
        ),
        (
            series(),
            OBSERVED | {"state": {"column": "z", "above": 0, "steepness": 0.05}},
            {"state": {"column": "z", "above": 0, "steepness": 2}},
            "varies by only",
        ),
        (
            series(2000) + 20,
            INSTRUMENTED
            | {"model": {"multiplier": True}, "variables": {"x": "x", "y": {"transform": "log"}}},
            {"variables": ["x", "y"]},
            "an elasticity",
        ),
        (
            series(),
            OBSERVED | {"state": {"column": "y", "above": 0, "lag": 0}},
            {"state": {"column": "y", "above": 0}},
            "can move the state",
        ),
    ],
)
def test_a_misleading_design_gets_a_warning_that_its_remedy_ends(frame, doubtful, mended, words):
    assert words in warnings_of(analyse(frame, **doubtful))
    assert not warnings_of(analyse(frame, **doubtful | mended))


def test_a_short_panel_warns_if_its_correction_reaches_a_root_above_one():
    def warned(root):
        frames = (exposed(30, 14, root, seed) for seed in range(20))
        results = (analyse(frame, draws={"n": 200}, **PANEL) for frame in frames)
        return sum("a root above one" in warnings_of(result) for result in results)

    assert warned(0.3) == 0
    assert warned(0.9) >= 2  # it appears in about three samples of ten


@pytest.mark.parametrize(
    ("keys", "key"),
    [
        ({"model": {"lags": 2, "sample": "common"}}, "model.sample"),
        ({"identification": {"signs": "diagonal"}}, "identification.signs"),
        ({"draws": {"n": 200, "antithetic": True}}, "draws.antithetic"),
        ({"draws": {"n": 200, "posterior_df": "sample"}}, "draws.posterior_df"),
        ({"draws": {"methods": ["posterior"], "innovations": "wild"}}, "draws.innovations"),
    ],
)
def test_a_setting_without_effect_is_named(keys, key):
    assert f"{key} has no effect" in warnings_of(ib.analyze(series(), horizon=1, **keys))


@pytest.mark.parametrize(("prices", "apart"), [("positive", True), ("negative", False)])
def test_two_shocks_with_the_same_signs_get_a_warning(prices, apart):
    restrictions = {
        "supply": signs(unemp="negative", infl="negative"),
        "demand": signs(unemp="negative", infl=prices),
    }
    identification = {"scheme": "sign", "restrictions": restrictions}
    result = ib.analyze(monetary(), identification=identification, horizon=1, draws={"n": 100})
    assert ("tells the shocks 'supply' and 'demand' apart" not in warnings_of(result)) == apart


def test_the_shock_as_its_own_state_finds_that_its_signs_differ():
    x, e = np.random.default_rng(0).standard_normal((2, 2000))
    frame = pd.DataFrame({"x": x, "y": np.maximum(x, 0) + 0.2 * e})
    result = analyse(frame, state={"column": "x", "above": 0, "lag": 0}, **OBSERVED)
    np.testing.assert_allclose(
        result.responses.query("horizon == 0").estimate, [1, 0, 1], atol=0.04
    )
    assert "in the period of the shock" in " ".join(repr(result).split())


def test_chosen_lags_are_augmented_under_the_scheme_none():
    frame = series().assign(x=lambda x: x.z)
    chosen, plain = (
        analyse(frame, {"lags": "bic", "lag_augmented": x}, **NONE) for x in (True, False)
    )
    pd.testing.assert_frame_equal(chosen.responses, analyse(frame, {"lags": 2}, **NONE).responses)
    pd.testing.assert_frame_equal(plain.responses, analyse(frame, {"lags": 1}, **NONE).responses)


def test_the_robust_f_has_the_errors_of_the_bands():
    frame = series().assign(x=lambda x: x.x + x.y.shift(2, fill_value=0))
    hac = {"method": "hac", "bandwidth": 5}
    found = analyse(frame, {"lag_augmented": False}, covariance=hac, **INSTRUMENTED)
    known = sm.add_constant(frame.shift().assign(now=frame.z).dropna())
    options = {"maxlags": 5, "use_correction": True}
    fit = sm.OLS(frame.x[1:], known).fit(cov_type="HAC", cov_kwds=options)
    assert found.tables["first_stage"].robust_f[0] == pytest.approx(fit.tvalues["now"] ** 2)


def test_an_instrument_that_works_in_one_unit_is_weak_by_unit():
    frame = panel_sample(12, 200)
    frame["x"] += frame.z * np.where(frame.firm == "f0", 2, -1)
    by_time, by_unit = (analyse(frame, **PANEL | INSTRUMENTED | x) for x in ({}, UNIT))
    assert by_time.tables["first_stage"].robust_f[0] > 30
    assert by_unit.tables["first_stage"].robust_f[0] < 2
    assert by_unit.bands.method[0] == "anderson_rubin_sup_t"


def test_a_common_sample_is_common_with_gaps_and_excluded_periods():
    data = {"panel": "firm", "exclude": [1970]}
    frame = panel_sample().query("firm > 'f3' or year < 1983")
    result = analyse(frame, {"sample": "common"}, data=data, **INSTRUMENTED)
    (rows,) = set(result.tables["first_stage"].rows)
    assert rows == result.tables["diagnostics"].set_index("check").statistic["periods"]


@pytest.mark.parametrize("panel", [True, False])
def test_an_excluded_value_does_not_enter_through_exogenous_lags(panel):
    frame = panel_sample() if panel else panel_sample().query("firm == 'f3'").drop(columns="firm")
    keys = NONE | {
        "exogenous": ["z"],
        "data": {"exclude": [1970]} | ({"panel": "firm"} if panel else {}),
    }
    first, second = (
        analyse(
            frame.assign(z=frame.z.mask(frame.year == 1970, x)),
            {"lags": 2, "exogenous_lags": 2},
            **keys,
        )
        for x in (0.0, 999.0)
    )
    for name in ("responses", "diagnostics"):
        pd.testing.assert_frame_equal(first.tables[name], second.tables[name])


def test_robust_dynamic_multipliers_with_a_gap_have_whites_error_on_impact():
    frame, keys = series(), {"variables": ["y"], "exogenous": ["x"], "data": {"exclude": [50]}}
    scheme, robust = {"scheme": "exogenous"}, {"method": "robust"}
    result = analyse(frame, {"estimator": "var"}, identification=scheme, covariance=robust, **keys)
    rows = frame.assign(lag=frame.y.shift()).drop([0, 49, 50])
    fit = sm.OLS(rows.y, sm.add_constant(rows[["x", "lag"]])).fit()
    assert result.tables["t_ratios"].se[0] == pytest.approx(fit.HC0_se["x"])


@pytest.mark.parametrize("size", ["sd", "unit"])
def test_a_shock_has_the_sign_of_its_reported_responses(size):
    shocks, values = np.random.default_rng(0).standard_normal((400, 2)), np.zeros((400, 2))
    for t in range(1, 400):
        values[t] = [[0, 0.9], [0, 0.5]] @ values[t - 1] + [[-0.8, -0.9], [1, 0.5]] @ shocks[t]
    scheme = {"scheme": "long_run", "shock_size": size}
    tables = analyse(values, {"estimator": "var"}, identification=scheme).tables
    impact, first = tables["responses"].estimate[0], tables["shocks"].value[0]
    assert np.sign(impact * first) == np.sign(tables["history"].contribution[0])


@pytest.mark.parametrize(("column", "warned"), [("x", False), ("y", True)])
def test_under_cholesky_only_the_first_variable_may_be_its_own_state(column, warned):
    state = {"column": column, "above": 0, "lag": 0}
    result = analyse(series(), variables=["x", "y"], state=state)
    assert ("can move the state" in warnings_of(result)) == warned


def test_events_are_counted_by_the_clusters():
    frame = panel_sample(100, 9).query("firm not in ('f2', 'f11')")
    assert "events of equal size" in warnings_of(analyse(frame, **PANEL))
    assert not warnings_of(analyse(frame, **PANEL | UNIT))


def test_the_multiplier_of_a_single_event_gets_a_warning():
    frame = series()[["y"]].assign(strike=np.arange(240) == 100).astype(float)
    keys = {"exogenous": ["strike"], "identification": {"scheme": "exogenous"}}
    assert "only 1.0 events" in warnings_of(analyse(frame, {"estimator": "var"}, **keys))


@pytest.mark.parametrize("seed", range(4))
def test_a_criterion_does_not_count_a_common_shock_once_for_each_unit(seed):
    def choice(frame):
        result = analyse(frame, {"lags": "bic"}, **PANEL | {"external": ["common"]})
        return next(note.text for note in result.notes if "BIC chose" in note.text)

    frame = panel_sample(40, 40, seed)
    cyclical = frame.assign(common=frame.common + 3 * (frame.year % 8 == 0))
    assert choice(cyclical) == choice(frame)
    assert "chose 9 lags" not in choice(frame)


def test_mixed_vars_widen_the_band_near_a_unit_root_and_hardly_otherwise():
    def widening(root):
        keys = OBSERVED | {
            "horizon": 20,
            "draws": {"methods": ["percentile_t", "percentile_t_mixed"]},
        }
        bands = analyse(series(120, root).assign(x=lambda x: x.x - x.z), **keys).bands
        widths = (bands.upper - bands.lower)[bands.horizon == 20].groupby(bands.source).mean()
        return widths.percentile_t_mixed / widths.percentile_t

    assert widening(0.3) == pytest.approx(1, abs=0.06)
    assert widening(0.97) > 1.05


def test_a_criterion_copes_with_two_series_whose_difference_is_common_to_all_units():
    frame = panel_sample(12, 60).dropna()
    cycle = np.random.default_rng(1).standard_normal(60)[frame.year - 1950]
    late = lfilter([1], [1, 0, 0, -0.7], frame.z)
    keys = PANEL | {"variables": ["y", "twin", "late"], "external": ["common"]}
    result = analyse(frame.assign(twin=frame.y + cycle, late=late), {"lags": "bic"}, **keys)
    assert result.tables["lag_criteria"].set_index("lags").bic.idxmin() == 3


@pytest.mark.parametrize("root", [0.5, 0.99])
def test_states_in_a_panel_near_a_unit_root_get_a_note(root):
    keys = PANEL | {"state": {"column": "x", "above": 0}, "draws": {"n": 200}}
    said = [note.text for note in analyse(exposed(root=root), **keys).notes]
    assert any("only approximate" in text for text in said) == (root > 0.5)
