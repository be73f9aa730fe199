"""Anderson and Rubin's sets, against the tests that they invert."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from examples import instrumented_sample
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import norm

import irfbands as ib
from irfbands.bands.anderson_rubin import anderson_rubin, anderson_rubin_sup_t, zero_p_values
from irfbands.bands.family import Family

GRID = np.tan(np.linspace(-1.56, 1.56, 401))


def inside(lower, upper, values):
    if lower > upper:
        return (values <= upper) | (values >= lower)
    return (values >= lower) & (values <= upper)


def families(seed, noise, count=4000):
    """Three ratios with one denominator, by their covariance and by Gaussian draws."""
    generator = np.random.default_rng(seed)
    estimate, root = generator.standard_normal(3), 0.4 * generator.standard_normal((6, 3))
    errors, normals = (
        np.tile(noise * generator.standard_normal(6), (3, 1)),
        generator.standard_normal((6, count)),
    )
    paths, denominators = estimate[:, None] + root.T @ normals, 1 + errors @ normals
    numerators = paths + estimate[:, None] * (denominators - 1)
    return (
        Family(estimate, root=root, denominators=errors),
        Family(estimate, paths, numerators=numerators, denominators=denominators),
    )


@given(st.integers(0, 1000), st.floats(0, 0.6))
def test_the_set_holds_just_the_values_that_the_t_test_accepts(seed, noise):
    family = families(seed, noise, 1)[0]
    lower, upper = anderson_rubin(family, np.array([0.9]))
    for cell, gap in enumerate(family.estimate[:, None] - GRID):
        errors = np.linalg.norm(
            family.root[:, [cell]] + family.denominators[cell, :, None] * gap, axis=0
        )
        accepted = np.abs(gap) <= norm.ppf(0.95) * errors
        np.testing.assert_array_equal(inside(lower[0, cell], upper[0, cell], GRID), accepted)


@given(st.integers(0, 1000), st.floats(0, 0.6))
def test_the_set_from_draws_holds_every_value_that_their_tails_accept_and_few_more(seed, noise):
    family = families(seed, noise, 400)[1]
    lower, upper = anderson_rubin(family, np.array([0.9]))
    for cell in range(3):
        below = (family.numerators[cell] - GRID[:, None] * family.denominators[cell] <= 0).sum(
            axis=1
        )
        depth, held = np.minimum(below, 400 - below), inside(lower[0, cell], upper[0, cell], GRID)
        assert held[depth >= 20].all()
        assert depth[held].min() >= 12  # the set is filled in where the count wavers


def test_gaussian_draws_give_the_joint_band_of_their_covariance():
    exact, drawn = (
        anderson_rubin_sup_t(each, np.array([0.9])) for each in families(0, 0.08, 100_000)
    )
    np.testing.assert_allclose(drawn, exact, atol=0.04)


@given(st.integers(0, 1000), st.floats(0, 0.4), st.booleans())
def test_the_p_value_is_the_level_at_which_the_joint_band_leaves_zero(seed, noise, drawn):
    family = families(seed, noise, 1000)[drawn]
    (p_value,) = zero_p_values(family, [np.ones(3, bool)])
    if 0.03 < p_value < 0.95:
        limits = np.array(anderson_rubin_sup_t(family, 1 - p_value + np.array([-0.003, 0.003])))
        held = [all(inside(*ends, 0.0) for ends in limits[:, level].T) for level in (0, 1)]
        filled_in = drawn and (family.denominators < 0).any()  # only the widest gap is kept
        assert held[1]
        assert filled_in or not held[0]


def analyse(noise, estimator="lp", **keys):
    frame = instrumented_sample()
    frame["z"] = frame.shock + noise * np.random.default_rng(3).standard_normal(len(frame))
    keys = {"identification": {"scheme": "instrument"}, "draws": {"n": 500}, "horizon": 3, **keys}
    model = {"estimator": estimator, "lags": 2}
    return frame, ib.analyze(frame, variables=["y1", "y2"], external=["z"], model=model, **keys)


def test_at_the_limits_of_a_projection_the_instruments_t_ratio_is_critical():
    frame, result = analyse(2, bands={"methods": ["anderson_rubin"], "levels": [0.9]})
    band = result.bands.query("source == 'asymptotic' and response == 'y2' and horizon == 2").iloc[
        0
    ]
    lags = [frame[["y1", "y2", "z"]].shift(lag) for lag in (1, 2, 3)]
    regressors = sm.add_constant(pd.concat([frame.z, *lags], axis=1).to_numpy())
    for limit in (band.lower, band.upper):
        model = sm.OLS(
            (frame.y2.shift(-2) - limit * frame.y1).to_numpy(), regressors, missing="drop"
        )
        assert abs(model.fit(cov_type="HC0").tvalues[1]) == pytest.approx(norm.ppf(0.95))


@pytest.mark.parametrize("estimator", ["var", "lp"])
def test_the_robust_band_leads_just_if_the_instrument_is_not_strong(estimator):
    strong, weak = (analyse(noise, estimator)[1] for noise in (0.5, 100))
    assert list(strong.bands.method.unique()) == ["sup_t", "pointwise"]
    assert list(weak.bands.method.unique()) == ["anderson_rubin_sup_t", "sup_t", "pointwise"]
    sets = weak.bands.query(
        "method == 'anderson_rubin_sup_t' and level == 0.9 and response == 'y2'"
    )
    assert (sets.lower == -np.inf).all()
    assert (sets.upper == np.inf).all()
    unasked = analyse(100, estimator, bands={"weak_instruments": False})[1]
    assert list(unasked.bands.method.unique()) == ["sup_t", "pointwise"]


@pytest.mark.parametrize(
    "keys", [{"identification": {"scheme": "observed"}}, {"state": {"column": "y1", "above": 0}}]
)
def test_a_model_without_one_first_stage_is_refused(keys):
    with pytest.raises(ib.InputError, match="needs one instrument, no state"):
        analyse(1, bands={"methods": ["anderson_rubin"]}, **keys)
