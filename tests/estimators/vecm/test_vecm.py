"""The error-correction model against statsmodels, JMulTi and closed forms; and its draws."""

import numpy as np
import pytest
from examples import covariance_of, matrix_of, request_for, run_var, said
from restricted_examples import (
    BOOTSTRAPS,
    CASES,
    NAMES,
    NO_DRAWS,
    by_lag,
    coefficients,
    cointegrated,
    covariance_on_a_surface,
    dated,
    drawn,
    fitted,
    plain_responses,
    stationary,
    vecm,
)
from statsmodels.tsa.api import VAR, VECM

import irfbands as ib
from irfbands.estimators.estimator import estimator_of
from irfbands.estimators.var.bootstrap.studentized import ceiling_of
from irfbands.estimators.var.dynamics import roots

UNITS = np.array([1e5, 1, 1e-3])


def matrices(estimate):
    found = estimator_of(estimate.specification).matrices(estimate)
    return {name: values for name, (*_, values) in found.items()}


def products(slopes):
    """α β'"""
    return by_lag(slopes).sum(axis=-3) - np.eye(slopes.shape[-2])


@pytest.mark.parametrize("further", [False, True], ids=["plain", "seasonal and exogenous"])
@pytest.mark.parametrize(("lags", "rank"), [(1, 1), (2, 2), (4, 1)])
@pytest.mark.parametrize("case", CASES)
def test_the_fit_is_that_of_statsmodels(case, lags, rank, further):
    frame, x = cointegrated(), np.random.default_rng(1).standard_normal((122, 1))
    model = vecm(rank, lags, seasonal=further, **CASES[case])
    own = fitted(frame.assign(x=x), variables=NAMES, exogenous=["x"] * further, model=model)
    terms = {"seasons": 4, "exog": x} if further else {}
    twin = VECM(frame.to_numpy(), k_ar_diff=lags - 1, coint_rank=rank, deterministic=case, **terms)
    twin, found = twin.fit(), matrices(own)
    np.testing.assert_allclose(by_lag(own.fit.slopes), twin.var_rep, atol=1e-8)
    np.testing.assert_allclose(own.fit.factor @ own.fit.factor.T, twin.sigma_u, atol=1e-8)
    np.testing.assert_allclose(own.fit.residuals, twin.resid, atol=1e-7)
    np.testing.assert_allclose(own.responses, twin.orth_ma_rep(6), atol=1e-8)
    np.testing.assert_allclose(found["alpha"], twin.alpha, atol=1e-8)
    beta = np.vstack([twin.beta, twin.det_coef_coint])
    np.testing.assert_allclose(found["beta"], beta, rtol=1e-6, atol=1e-8)


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("lags", [1, 3])
def test_the_forecasts_are_those_of_statsmodels(case, lags):
    frame, x = cointegrated(), np.random.default_rng(1).standard_normal((128, 1))
    result = ib.analyze(
        frame.assign(x=x[:122]),
        exogenous=["x"],
        model=vecm(1, lags, seasonal=True, **CASES[case]),
        horizon=1,
        draws={"n": 32},
        forecast={"horizon": 6, "exogenous": {"x": x[122:, 0].tolist()}},
    )
    twin = VECM(frame.to_numpy(), x[:122], k_ar_diff=lags - 1, deterministic=case, seasons=4).fit()
    own = result.tables["forecasts"].estimate.to_numpy().reshape(3, 6).T
    np.testing.assert_allclose(own, twin.predict(6, exog_fc=x[122:]), atol=1e-6)


def test_german_inflation_and_interest_have_the_numbers_of_jmulti(reference_data):
    result = ib.analyze(
        data={"file": reference_data / "studies/e6.dat"},
        model=vecm(1, 4, seasonal=True),
        identification={"scheme": "none"},
        **NO_DRAWS,
    )
    np.testing.assert_allclose(coefficients(result, "beta").ravel(), [1, -0.252], atol=5e-4)
    np.testing.assert_allclose(coefficients(result, "alpha").ravel(), [-0.625, 0.408], atol=5e-4)
    lines = (reference_data / "studies/e6_jmulti_cos_ir.txt").read_text().splitlines()
    stored = np.array([line.split()[-4:] for line in lines if "point estimate" in line], float)
    np.testing.assert_allclose(result.responses.estimate, stored.T.ravel(), atol=5e-5)


@pytest.mark.parametrize("rank", [1, 2])
def test_the_long_run_matrix_is_the_limit_of_the_responses(rank):
    estimate = fitted(cointegrated(), model=vecm(rank, 3))
    limit = plain_responses(estimate.fit.slopes, estimate.impact, 3000)[-1]
    np.testing.assert_allclose(matrices(estimate)["long_run"], limit, atol=1e-8)


def test_rank_zero_is_a_var_in_differences():
    frame = cointegrated()
    own, twin = fitted(frame, model=vecm(0, 3)), VAR(np.diff(frame, axis=0)).fit(2)
    expected = twin.ma_rep(6).cumsum(axis=0) @ np.linalg.cholesky(twin.sigma_u_mle)
    np.testing.assert_allclose(own.responses, expected, atol=1e-10)


@pytest.mark.parametrize(("case", "trend"), [("n", "n"), ("ci", "c"), ("coli", "ct")])
def test_the_full_rank_is_the_var_in_levels(case, trend):
    frame = cointegrated()
    own = fitted(frame, model=vecm(3, 2, **CASES[case]))
    twin = VAR(frame.to_numpy()).fit(2, trend=trend)
    expected = twin.ma_rep(6) @ np.linalg.cholesky(twin.sigma_u_mle)
    np.testing.assert_allclose(own.responses, expected, atol=1e-9)


@pytest.mark.parametrize("case", CASES)
def test_an_excluded_period_is_as_good_as_a_dummy_for_each_row_that_holds_it(case):
    frame = cointegrated()
    frame.iloc[40] += 50
    own = fitted(frame, ["1970Q1"], model=vecm(**CASES[case])).fit
    twin = VECM(frame.to_numpy(), np.eye(122)[:, 40:43], deterministic=case).fit()
    np.testing.assert_allclose(by_lag(own.slopes), twin.var_rep, atol=1e-8)
    np.testing.assert_allclose(own.factor @ own.factor.T * 117, twin.sigma_u * 120, atol=1e-6)


@pytest.mark.parametrize("method", BOOTSTRAPS)
def test_the_values_of_an_excluded_period_reach_no_draw(method):
    frame, model = cointegrated(), vecm(in_relations="trend")
    spoilt = frame.copy()
    spoilt.iloc[40] += 1e4
    own, other = (drawn(fitted(x, ["1970Q1"], model=model), method) for x in (frame, spoilt))
    np.testing.assert_allclose(own.paths, other.paths, atol=1e-9)
    assert not np.allclose(own.paths, drawn(fitted(frame, model=model), method).paths, atol=1e-3)


@pytest.mark.parametrize("method", BOOTSTRAPS)
@pytest.mark.parametrize(("lags", "rank"), [(1, 1), (3, 2), (2, 0)])
@pytest.mark.parametrize("case", ["n", "co", "coli"])
def test_each_draw_has_the_given_rank_and_relations_of_its_own(case, lags, rank, method):
    terms = CASES[case] if rank or case != "coli" else {"trend": "ct"}
    draws = drawn(fitted(cointegrated(), model=vecm(rank, lags, **terms)), method, 32)
    _, sizes, rows = np.linalg.svd(products(draws.models.slopes))
    np.testing.assert_array_equal((sizes > 1e-9).sum(axis=1), rank)
    projectors = rows[:, :rank].mT @ rows[:, :rank]
    assert len(np.unique(projectors.round(6), axis=0)) == (32 if rank else 1)
    paths = list(map(plain_responses, draws.models.slopes, draws.models.impacts))
    np.testing.assert_allclose(draws.paths, paths, atol=1e-9)


@pytest.mark.parametrize("lags", [1, 2, 3])
def test_a_damped_draw_keeps_its_unit_roots(lags):
    """Few periods of series that hardly adjust give explosive draws."""
    shocks = np.random.default_rng(0).standard_normal((40, 3))
    frame = dated(run_var(np.hstack([1.9 * np.eye(3), -0.9 * np.eye(3)]), shocks))
    estimate, made = fitted(frame, model=vecm(2, lags)), []
    assert "damp" in said(lambda: made.append(drawn(estimate, n=200)))
    slopes = made[0].models.slopes
    sizes = np.linalg.svd(products(slopes), compute_uv=False)
    np.testing.assert_array_equal((sizes > 1e-9).sum(axis=1), 2)
    largest = np.array([np.abs(roots(each)).max() for each in slopes])
    ceiling = ceiling_of(estimate.fit)
    assert largest.max() < ceiling + 1e-6
    assert (largest > 1 + 1e-6).any()


def test_a_quarter_of_the_draws_with_a_tested_rank_impose_no_unit_root():
    estimate = fitted(cointegrated(), model=vecm("test"))
    sizes = np.linalg.svd(products(drawn(estimate).models.slopes), compute_uv=False)
    assert (sizes > 1e-9).sum(axis=1).tolist() == [1] * 48 + [3] * 16


@pytest.mark.parametrize("method", BOOTSTRAPS)
@pytest.mark.parametrize(("case", "rank"), [("n", 1), ("ci", 2), ("coli", "test"), ("colo", 1)])
def test_the_draws_do_not_depend_on_the_units(case, rank, method):
    frame, model = cointegrated(), vecm(rank, **CASES[case])
    moved = frame * UNITS + [1e7 * (case != "n"), 0, 0]
    plain, scaled = (drawn(fitted(x, model=model), method, 32).paths for x in (frame, moved))
    np.testing.assert_allclose(scaled / UNITS[:, None], plain, atol=1e-6)


def test_the_draws_do_not_depend_on_threads():
    estimate = fitted(cointegrated(1000), model=vecm("test", in_relations="trend"), horizon=2)
    one, three = (drawn(estimate, n=1000, threads=threads) for threads in (1, 3))
    assert len(request_for(estimate).chunks(750)) > 1
    np.testing.assert_array_equal(one.paths, three.paths)
    np.testing.assert_array_equal(one.models.slopes, three.models.slopes)


@pytest.mark.parametrize("method", ["standard", "robust"])
@pytest.mark.parametrize("case", ["ci", "co"])
def test_the_covariance_is_that_of_the_free_parameters_by_numerical_derivatives(case, method):
    values = cointegrated().to_numpy()
    twin = VECM(values, deterministic=case).fit()

    def surface(x):
        alpha, beta, short, term = x[:3], np.append(1, x[3:5]), x[5:14].reshape(3, 3), x[14:]
        first = np.eye(3) + np.outer(alpha, beta) + short
        return np.column_stack([first, -short, alpha * term if case == "ci" else term])

    parts = twin.alpha, twin.beta[1:], twin.gamma, twin.det_coef_coint, twin.det_coef
    point = np.concatenate([each.ravel() for each in parts])
    expected = covariance_on_a_surface(values, 2, surface, point, twin.sigma_u, method == "robust")
    own = covariance_of(fitted(values, model=vecm(**CASES[case])), method)
    np.testing.assert_allclose(matrix_of(own), expected, atol=1e-6 * expected.max())


def test_standard_errors_and_draws_have_the_spread_of_estimates_in_new_samples():
    """A standard deviation from 300 samples has an error of 4%, and each estimate of it as much."""
    estimate = fitted(cointegrated(1000), model=vecm())
    twins = (VECM(cointegrated(1000, seed).to_numpy(), deterministic="co") for seed in range(300))
    spread = np.std([twin.fit().orth_ma_rep(6) for twin in twins], axis=0)
    found = [np.linalg.norm(covariance_of(estimate).root, axis=0)]
    found += [drawn(estimate, method, 300).paths.std(axis=0) for method in BOOTSTRAPS]
    for each in found:
        np.testing.assert_allclose(each, spread, rtol=0.25, atol=1e-12)


def test_only_a_given_rank_that_the_data_reject_gets_a_warning():
    def warned(frame, rank):
        result = ib.analyze(frame, model=vecm(rank), horizon=2, **NO_DRAWS)
        return any("trace test rejects the rank" in note.text for note in result.notes)

    assert warned(cointegrated(), 0) and warned(stationary(), 2)
    assert not warned(cointegrated(), 1) and not warned(stationary(), "test")


def test_draw_responses_takes_the_keys_of_a_restricted_model():
    frame, keys = cointegrated(), {"rank": 1, "in_relations": "constant"}
    direct = ib.draw_responses(frame, 2, 6, n=64, estimator="vecm", **keys)
    np.testing.assert_allclose(direct.paths, drawn(fitted(frame, model=vecm(**keys))).paths)
