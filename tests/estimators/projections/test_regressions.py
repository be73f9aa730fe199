"""Multipliers, controls and states, against regressions that are written out."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from examples import covariance_of, instrumented_sample, request_for
from hypothesis import given, settings
from hypothesis import strategies as st
from linearmodels.iv import IV2SLS

import irfbands as ib
from irfbands.config.analysis import Analysis, part_of
from irfbands.config.model import Specification
from irfbands.config.series import Cleaning
from irfbands.data.cleaning import clean
from irfbands.estimators.model import estimate_model, estimate_sample
from irfbands.estimators.projections.percentile_t import projector, world

LP = {"estimator": "lp", "lags": 2, "lag_augmented": False}
INSTRUMENT = {"identification": {"scheme": "instrument"}, "external": ["z"]}
OBSERVED = {"identification": {"scheme": "observed"}, "external": ["shock"]}


def sample(seed=0):
    extra = np.random.default_rng(seed + 1).standard_normal((240, 3))
    frame = instrumented_sample(seed=seed).assign(w=extra[:, 0], cycle=extra[:, 1])
    return frame.assign(z2=frame.shock + extra[:, 2])


def analyse(frame, model=(), **keys):
    keys = {"variables": ["y1", "y2"], "horizon": 3, "draws": {"methods": []}, **keys}
    return ib.analyze(frame, model=LP | dict(model), **keys)


def cell(result, horizon, shock=None, source="asymptotic"):
    table = result.tables["t_ratios"].query("response == 'y2' and source == @source")
    rows = table[(table.horizon == horizon) & (table.shock == (shock or table.shock.iloc[0]))]
    return rows[["estimate", "se"]].to_numpy()[0]


def lags_of(frame, names, count=2):
    lags = {f"{name}{lag}": frame[name].shift(lag) for name in names for lag in range(1, count + 1)}
    return pd.DataFrame(lags).assign(one=1.0)


def two_stage(outcome, controls, regressors, instruments, **covariance):
    parts = [pd.DataFrame(each) for each in (outcome, controls, regressors, instruments)]
    rows = pd.concat(parts, axis=1).notna().all(axis=1)
    parts = [each[rows].add_prefix(f"{n}") for n, each in enumerate(parts)]
    return IV2SLS(*parts).fit(**{"cov_type": "robust", **covariance})


def summed(series, horizon):
    return series.rolling(horizon + 1).sum().shift(-horizon)


@pytest.mark.parametrize("instruments", [["z"], ["z", "z2"]])
@pytest.mark.parametrize("bandwidth", [None, 4])
def test_a_multiplier_is_two_stage_least_squares_on_sums(instruments, bandwidth):
    frame, hac = sample(), {"method": "hac", "bandwidth": bandwidth} if bandwidth else {}
    keys = INSTRUMENT | {"external": instruments, "covariance": hac}
    result = analyse(frame, {"multiplier": True}, **keys)
    kernel = {"cov_type": "kernel", "bandwidth": bandwidth} if bandwidth else {}
    controls = lags_of(frame, ["y1", "y2", *instruments])
    for h in (0, 3):
        fit = two_stage(
            summed(frame.y2, h), controls, summed(frame.y1, h), frame[instruments], **kernel
        )
        np.testing.assert_allclose(cell(result, h), [fit.params.iloc[-1], fit.std_errors.iloc[-1]])
    assert (result.responses.query("response == 'y1'").estimate == 1).all()


def test_each_horizon_of_a_multiplier_has_its_own_first_stage():
    frame = sample()
    stages = analyse(frame, {"multiplier": True}, **INSTRUMENT).tables["first_stage"]
    regressors = lags_of(frame, ["y1", "y2", "z"]).assign(z=frame.z)
    for h, row in stages.set_index("horizon").iterrows():
        model = sm.OLS(summed(frame.y1, h), regressors, missing="drop")
        expected = [model.fit(cov_type=kind).tvalues["z"] ** 2 for kind in ("nonrobust", "HC1")]
        np.testing.assert_allclose([row.f, row.robust_f], expected)
    assert len(stages) == 4


def test_current_values_controls_and_exogenous_lags_enter_as_written():
    frame = sample()
    model = {"current": ["y1", "w"], "exogenous_lags": 2}
    result = analyse(frame, model, **OBSERVED, controls=["w"], exogenous=["cycle"])
    regressors = lags_of(frame, ["y1", "y2", "w", "shock", "cycle"]).join(
        frame[["y1", "w", "cycle", "shock"]]
    )
    fit = sm.OLS(frame.y2.shift(-2), regressors, missing="drop").fit(cov_type="HC0")
    np.testing.assert_allclose(cell(result, 2), [fit.params["shock"], fit.bse["shock"]])
    assert set(result.responses.response) == {"y1", "y2"}
    impact = result.bands.query("response == 'y1' and horizon == 0")
    assert not impact[["estimate", "lower", "upper"]].any(axis=None)


@pytest.mark.parametrize("keys", [{}, {"controls": ["w"]}])
def test_outcomes_after_the_end_of_the_shocks_are_used(keys):
    frame = sample()
    frame.loc[200:, "shock"] = np.nan
    regressors = lags_of(frame, ["y1", "y2", "shock", *keys.get("controls", [])])
    fit = sm.OLS(frame.y2.shift(-3), regressors.join(frame.shock), missing="drop").fit()
    assert fit.nobs == 198
    result = analyse(frame, **OBSERVED, **keys, draws={"n": 200})
    assert cell(result, 3)[0] == pytest.approx(fit.params["shock"])


@pytest.mark.parametrize(
    ("state", "weight"),
    [
        ({"column": "cycle", "above": 0.2}, lambda frame: 1.0 * (frame.cycle >= 0.2)),
        (
            {"column": "cycle", "above": 0, "steepness": 2},
            lambda frame: 1 / (1 + np.exp(-2 * frame.cycle)),
        ),
        ({"column": "flag"}, lambda frame: frame.flag),
        ({"column": "flag", "above": 1}, lambda frame: frame.flag),
        ({"column": "y1", "above": 0}, lambda frame: 1.0 * (frame.y1 >= 0)),
    ],
)
def test_every_regressor_interacts_with_last_periods_state(state, weight):
    frame = sample().assign(flag=lambda frame: 1.0 * (frame.w > 0))
    result, above = analyse(frame, **INSTRUMENT, state=state), weight(frame).shift(1)

    def both(columns):
        columns = pd.DataFrame(columns)
        return columns.mul(above, axis=0).join(columns.mul(1 - above, axis=0).add_suffix("_below"))

    controls = both(lags_of(frame, ["y1", "y2", "z"]))
    fit = two_stage(frame.y2.shift(-2), controls, both(frame.y1), both(frame.z))
    for name, contrast in {"above": [1, 0], "below": [0, 1], "difference": [1, -1]}.items():
        variance = contrast @ fit.cov.to_numpy()[-2:, -2:] @ contrast
        expected = [fit.params.to_numpy()[-2:] @ contrast, np.sqrt(variance)]
        np.testing.assert_allclose(cell(result, 2, f"y1 ({name})"), expected)


def test_a_difference_between_the_states_is_found_and_tested():
    frame = sample()
    frame["y2"] += 2 * frame.shock * (frame.cycle.shift(1) >= 0)
    anchors = {"same": {"response": "y2", "shock": "shock (difference)", "value": 0}}
    state = {"column": "cycle", "above": 0}
    result = analyse(frame, **OBSERVED, state=state, draws={"n": 500}, anchors=anchors)
    tests = result.tests.query("source != 'asymptotic' and test == 'band'").set_index(
        ["response", "shock"]
    )
    assert (
        tests.p_value["y2", "shock (difference)"] < 0.01 < tests.p_value["y1", "shock (difference)"]
    )
    paths = result.anchors.query("response == 'y2'").groupby("shock").anchored.agg(list)
    np.testing.assert_allclose(paths["shock (above)"], paths["shock (below)"], atol=1e-9)


def test_cholesky_projections_in_a_state_hold_the_earlier_variables_fixed():
    frame = sample()
    state = {"column": "cycle", "above": 0}
    result = analyse(frame, {"lag_augmented": True}, state=state)
    regressors = lags_of(frame, ["y1", "y2"]).join(frame[["y1", "y2"]])[frame.cycle.shift(1) < 0]
    fit = sm.OLS(frame.y2.shift(-1)[regressors.index], regressors, missing="drop").fit()
    assert cell(result, 1, "y2 (below)")[0] == pytest.approx(fit.params["y2"])


def test_an_excluded_period_is_in_no_sum_of_a_multiplier():
    frame = sample()
    frame.loc[100] = 1e6
    result = analyse(frame, {"multiplier": True}, **INSTRUMENT, data={"exclude": [101]})
    frame.loc[100] = np.nan
    fit = two_stage(
        summed(frame.y2, 3), lags_of(frame, ["y1", "y2", "z"]), summed(frame.y1, 3), frame.z
    )
    assert cell(result, 3)[0] == pytest.approx(fit.params.iloc[-1])


def test_the_correction_is_herbst_and_johannsens():
    frame = sample()
    result = analyse(frame, **OBSERVED, draws={"methods": ["wild_t_corrected"], "n": 100})
    controls = lags_of(frame, ["y1", "y2", "shock"]).drop(columns="one").dropna()
    centred, count = (controls - controls.mean()).to_numpy(), len(controls)
    moments = [centred[j:].T @ centred[: count - j] / (count - j - 1) for j in range(4)]
    sums, corrected = [1 + np.trace(np.linalg.solve(moments[0], each)) for each in moments], []
    for h in range(4):
        bias = sum(sums[j] * corrected[h - j] for j in range(1, h + 1)) / (count - h)
        corrected.append(cell(result, h)[0] + bias)
    np.testing.assert_allclose(
        [cell(result, h, source="wild_t_corrected")[0] for h in range(4)], corrected
    )
    assert abs(corrected[3] - cell(result, 3)[0]) > 1e-3


def test_a_significance_band_has_the_errors_of_a_path_that_is_zero():
    frame = sample()
    bands = {"methods": ["sup_t", "significance"], "levels": [0.9], "horizons": 2}
    result = analyse(frame, **OBSERVED, bands=bands, draws={"n": 100})
    table = (
        lags_of(frame, ["y1", "y2", "shock"]).assign(y=frame.y2.shift(-2), z=frame.shock).dropna()
    )
    fits = [sm.OLS(table[name], table.drop(columns=["y", "z"])).fit() for name in "yz"]
    y, z = fits[0].resid / np.sqrt(1 - fits[0].get_influence().hat_matrix_diag), fits[1].resid
    error = (y * z).std(ddof=0) / np.sqrt(len(y)) / (z * z).mean()
    (band,) = result.bands.query("method == 'significance' and response == 'y2'").itertuples()
    np.testing.assert_allclose([band.lower, band.upper], np.array([-1, 1]) * 1.6448536 * error)


@settings(max_examples=4)
@given(st.floats(-4, 4), st.floats(-4, 4), st.integers(0, 50))
def test_units_of_the_outcome_scale_the_band_and_those_of_the_instrument_do_not(
    outcome, instrument, seed
):
    frame, keys = (
        sample(seed),
        INSTRUMENT | {"draws": {"n": 100}, "state": {"column": "w", "above": 0}},
    )
    scaled = frame.assign(y2=frame.y2 * 10**outcome, z=frame.z * -(10**instrument))
    plain, other = (
        analyse(each, {"multiplier": True}, **keys).bands.query("response == 'y2'")[
            ["lower", "upper"]
        ]
        for each in (frame, scaled)
    )
    np.testing.assert_allclose(other / 10**outcome, plain, atol=1e-7)


@pytest.mark.parametrize(
    ("model", "keys", "cause"),
    [
        (
            {},
            {"state": {"column": "cycle", "above": 2.2}},
            "state: 'above' has only . usable period",
        ),
        ({}, {"state": {"column": "cycle"}}, "'cycle' runs from .* Set state.above"),
        ({}, {"external": ["z", "double"]}, "collinear: 'double' follows exactly from 'z'"),
        ({"current": ["w"]}, {"external": ["near"], "controls": ["w"]}, "collinear"),
        (
            {"current": ["y2"], "multiplier": True},
            {"external": {"copy": "y2"}},
            "'copy' is collinear at horizon 0",
        ),
        ({"current": ["y1"]}, {}, "'y1' is the policy variable"),
        ({"current": ["y3"]}, {}, "model.current: unknown variable or control 'y3'"),
        ({"multiplier": True}, OBSERVED, "needs identification.scheme: instrument"),
        ({"multiplier": True}, {"cumulate": ["y1"]}, "leave out cumulate"),
        ({"multiplier": True, "estimator": "var"}, {}, "model.multiplier needs projections"),
        ({"multiplier": True}, {"horizon": 235}, "Use a shorter horizon"),
        ({"effects": "unit"}, {}, "model.effects needs data.panel"),
        ({}, {"covariance": {"cluster": "unit"}}, "no units without data.panel"),
        ({}, OBSERVED | {"external": ["shock", "z"]}, "external takes one series"),
        ({"exogenous_lags": 1}, {}, "need series under the key exogenous"),
        ({"multiplier": True}, {"draws": {"innovations": "iid"}}, "takes nearby or wild"),
    ],
)
def test_a_mistake_is_named(model, keys, cause):
    frame = sample().assign(double=lambda f: 2 * f.z, near=lambda f: f.w - f.y1.shift(1).fillna(0))
    with pytest.raises(ib.InputError, match=cause):
        analyse(frame, model, **INSTRUMENT | keys)


@pytest.mark.parametrize("differenced", [False, True])
def test_the_bootstraps_kernel_and_its_truth_obey_current_values_and_controls(differenced):
    def request(frame):
        model = LP | {"current": ["y1", "w"], "long_differences": differenced}
        roles = {"variables": ["y1", "y2"], "external": ["shock"], "controls": ["w"]}
        settings = Analysis.parse({"model": model, "horizon": 3, **OBSERVED, **roles})
        estimate = estimate_sample(
            clean(frame, Cleaning.parse(roles)), part_of(settings, Specification)
        )
        return request_for(estimate, "percentile_t")

    own = request(sample())
    estimate = own.estimate
    responses, errors = projector(own)(estimate.fit.design.values[None])
    np.testing.assert_allclose(responses[0], estimate.responses, atol=1e-9)
    np.testing.assert_allclose(errors[0], covariance_of(estimate).standard_errors, atol=1e-9)
    truth, generator = world(own), np.random.default_rng(0)
    fits = [estimate_model(truth.sample(generator), estimate.specification) for _ in range(60)]
    np.testing.assert_allclose(
        np.mean([x.responses for x in fits], axis=0), truth.responses, atol=0.07
    )
