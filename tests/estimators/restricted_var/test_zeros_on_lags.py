"""Zeros on lags against the block formula, Kronecker's GLS and other programs' output."""

from itertools import islice

import numpy as np
import pytest
from examples import covariance_of, matrix_of
from hypothesis import given
from hypothesis import strategies as st
from restricted_examples import (
    BOOTSTRAPS,
    NAMES,
    NO_DRAWS,
    check,
    coefficients,
    covariance_on_a_surface,
    drawn,
    fitted,
    regression,
    stationary,
)
from scipy import stats

import irfbands as ib
from irfbands.estimators.var.fits.with_zeros import gls_steps

DROPPED = {"y1": ["y3"], "y3": ["y1", "y2"]}
DROPPED_MASK = np.tile([[False, False, True], [False] * 3, [True, True, False]], 2)
MODELS = {"foreign": {"foreign": ["y1"]}, "dropped": {"drop_lags": DROPPED}}
MASKS = {
    "foreign": np.tile([[False, True, True], [False] * 3, [False] * 3], 2),
    "dropped": DROPPED_MASK,
}


def iterated_gls(regressors, current, zeros):
    """The free rows and columns of (Σ⁻¹ ⊗ X'X) b = vec(X'Y Σ⁻¹). The constant is free."""
    free, sigma = np.pad(~zeros, [(0, 0), (0, 1)], constant_values=True), np.eye(len(zeros))
    found = np.zeros(free.shape)
    for _ in range(100):
        precision = np.linalg.inv(sigma)
        system = np.kron(precision, regressors.T @ regressors)[free.ravel()][:, free.ravel()]
        found[free] = np.linalg.solve(system, (precision @ current.T @ regressors)[free])
        residuals = current - regressors @ found.T
        sigma = residuals.T @ residuals / len(current)
    return found, sigma


def steps_from_single_equations(regressors, current, zeros):
    least = np.linalg.lstsq(regressors, current)[0].T
    residuals = current - regressors @ least.T
    factors = (np.linalg.qr(x, mode="r").T for x in (residuals, regressors))
    return (slopes for slopes, _ in gls_steps(least, *factors, zeros, np.eye(len(zeros))))


@pytest.mark.parametrize("count", [1, 2])
def test_a_foreign_block_has_the_closed_form(count):
    frame = stationary()
    regressors, current = regression(frame, 2)
    own_lags = np.append(np.tile(np.arange(3) < count, 2), True)
    foreign = np.zeros((7, count))
    foreign[own_lags] = np.linalg.lstsq(regressors[:, own_lags], current[:, :count])[0]
    home = np.linalg.lstsq(np.hstack([regressors, current[:, :count]]), current[:, count:])[0]
    expected = np.hstack([foreign, home[:7] + foreign @ home[7:]])
    fit = fitted(frame, model={"lags": 2, "foreign": NAMES[:count]}).fit
    found = np.vstack([fit.slopes.T, fit.control_coefficients])
    np.testing.assert_allclose(found, expected, atol=1e-10)


@given(st.sets(st.tuples(st.integers(0, 2), st.integers(0, 2)), min_size=1), st.integers(1, 2))
def test_any_zeros_give_the_fit_of_iterated_gls(cells, lags):
    frame, zeros = stationary(), np.zeros((3, 3), bool)
    zeros[*zip(*cells, strict=True)] = True
    dropped = {NAMES[i]: np.compress(zeros[i], NAMES).tolist() for i, _ in cells}
    fit = fitted(frame, model={"lags": lags, "drop_lags": dropped}).fit
    expected, sigma = iterated_gls(*regression(frame, lags), np.tile(zeros, lags))
    np.testing.assert_allclose(fit.slopes, expected[:, :-1], atol=1e-8)
    np.testing.assert_allclose(fit.control_coefficients[0], expected[:, -1], atol=1e-7)
    np.testing.assert_allclose(fit.residuals.T @ fit.residuals / fit.periods, sigma, atol=1e-8)


def test_an_excluded_period_leaves_out_each_row_that_holds_it():
    frame = stationary()
    kept = [np.delete(each, [38, 39, 40], axis=0) for each in regression(frame, 2)]
    fit = fitted(frame, ["1970Q1"], model={"lags": 2, "drop_lags": DROPPED}).fit
    np.testing.assert_allclose(fit.slopes, iterated_gls(*kept, DROPPED_MASK)[0][:, :-1], atol=1e-8)


def test_canada_with_an_exogenous_block_has_the_reference_numbers(reference_data):
    result = ib.analyze(
        data={"file": reference_data / "canada.csv"},
        variables=["prod", "rw", "e", "U"],
        model={"lags": 2, "foreign": ["prod", "rw"]},
        **NO_DRAWS,
    )
    test = check(result, "zeros_on_lags_asymptotic")
    assert (test.statistic, test.df) == pytest.approx((33.062, 8), abs=5e-4)
    assert test.p_value == pytest.approx(stats.chi2(8).sf(33.062), rel=1e-3)
    assert coefficients(result, "slopes")[2, 2] == pytest.approx(1.618199, abs=5e-7)


def test_a_first_step_with_equal_weights_gives_the_slopes_of_vars_restrict(reference_data):
    regressors, current = regression(ib.read_series(reference_data / "canada.csv"), 2)
    zeros = np.zeros((4, 9), bool)
    zeros[0, 5:8] = True
    slopes = next(steps_from_single_equations(regressors, current, zeros))[0, :5]
    stored = [1.724589, 0.078723, -0.053706, 0.391506, -0.600705]
    np.testing.assert_allclose(slopes, stored, atol=5e-7)


def test_the_steps_shrink_as_those_in_statas_log(reference_data):
    """With the logs in single precision, as Stata stores them. That reaches the sixth decimal."""
    logs = np.log(np.loadtxt(reference_data / "e1.dat", skiprows=7))
    growth = np.diff(logs.astype(np.float32), axis=0).astype(float)
    regressors, current = regression(growth[:, :2], 2)
    zeros = np.zeros((2, 6), bool)
    zeros[1, 5] = True
    steps = steps_from_single_equations(np.hstack([regressors, growth[2:, 2:]]), current, zeros)
    slopes = np.array(list(islice(steps, 4)))
    changes = (np.abs(np.diff(slopes, axis=0)) / (np.abs(slopes[:-1]) + 1)).max(axis=(1, 2))
    np.testing.assert_allclose(changes[:2], [0.009279, 0.002218], atol=5e-7)
    # The third is quoted as 0.000527. Ours lies 1e-9 below the point where it would round to that.
    assert changes[2] == pytest.approx(0.000527, abs=1e-6)


def test_false_zeros_get_a_warning_and_true_ones_the_p_value_of_chi_squared():
    frame, found = stationary(1000), {}
    for name in ("y2", "y3"):
        model = {"lags": 1, "drop_lags": {"y1": [name]}}
        found[name] = ib.analyze(frame, model=model, horizon=1, **NO_DRAWS)
    warned = [any("reject the zeros" in x.text for x in each.notes) for each in found.values()]
    assert warned == [True, False]
    data, test = regression(frame, 1), check(found["y3"], "zeros_on_lags")
    masks = np.arange(9).reshape(3, 3) == 2, np.zeros((3, 3), bool)
    own, free = (np.linalg.slogdet(iterated_gls(*data, mask)[1])[1] for mask in masks)
    assert test.statistic == pytest.approx(999 * (own - free), abs=1e-7)
    limit = stats.chi2(1).sf(test.statistic)
    assert test.p_value == pytest.approx(limit, abs=3 * limit * np.sqrt((1 - limit) / 120))


@pytest.mark.parametrize("method", BOOTSTRAPS)
@pytest.mark.parametrize("kind", MODELS)
def test_the_zeros_are_exact_in_every_draw_and_the_other_slopes_vary(kind, method):
    draws = drawn(fitted(stationary(), model={"lags": 2, **MODELS[kind]}), method)
    slopes = draws.models.slopes
    assert not slopes[:, MASKS[kind]].any()
    assert slopes[:, ~MASKS[kind]].std(axis=0).min() > 0.01
    assert draws.paths[:, :, 0, 1:].any() == (kind == "dropped")


@pytest.mark.parametrize("method", ["standard", "robust"])
@pytest.mark.parametrize("kind", MODELS)
def test_the_covariance_is_that_of_gls_by_numerical_derivatives(kind, method):
    frame, free = stationary(), np.pad(~MASKS[kind], [(0, 0), (0, 1)], constant_values=True)
    estimate = fitted(frame, model={"lags": 2, **MODELS[kind]})

    def surface(x):
        return (np.eye(21)[:, free.ravel()] @ x).reshape(3, 7)

    point = iterated_gls(*regression(frame, 2), MASKS[kind])[0][free]
    sigma = estimate.fit.factor @ estimate.fit.factor.T
    expected = covariance_on_a_surface(frame, 2, surface, point, sigma, method == "robust")
    own = covariance_of(estimate, method)
    np.testing.assert_allclose(matrix_of(own), expected, atol=1e-6 * expected.max())
    assert own.root[:, :, 0, 1:].any() == (kind == "dropped")


@pytest.mark.parametrize("method", BOOTSTRAPS)
def test_in_a_long_sample_the_draws_have_the_asymptotic_spread(method):
    """A standard deviation from 400 draws has an error of 3.5%."""
    estimate = fitted(stationary(2000), model={"lags": 1, "drop_lags": {"y1": ["y3"]}}, horizon=3)
    errors = np.linalg.norm(covariance_of(estimate).root, axis=0)
    np.testing.assert_allclose(drawn(estimate, method, 400).paths.std(axis=0), errors, rtol=0.2)


@pytest.mark.parametrize("method", BOOTSTRAPS)
def test_the_draws_do_not_depend_on_the_units(method):
    frame, units, model = stationary(), np.array([1e5, 1, 1e-3]), {"lags": 2, "drop_lags": DROPPED}
    plain, scaled = (
        drawn(fitted(x, model=model), method, 32).paths
        for x in (frame, frame * units + [1e7, 0, 0])
    )
    np.testing.assert_allclose(scaled / units[:, None], plain, atol=1e-7)
