"""Each analytic covariance against closed forms, numerical derivatives and simulation."""

from dataclasses import replace

import numpy as np
import pytest
import statsmodels.api as sm
from examples import (
    A0,
    EQUATIONS,
    FACTOR,
    SLOPES,
    a0_sample,
    covariance_of,
    estimated,
    matrix_of,
    var_sample,
)
from statsmodels.tools.numdiff import approx_fprime

import irfbands as ib
from irfbands.estimators.design import lagged
from irfbands.estimators.system_projections.covariance import first_lag_precision
from irfbands.estimators.var.errors import sieve_errors
from irfbands.identification.reduced_form import ReducedForm, moving_average
from irfbands.identification.structure import structural_responses
from irfbands.kernels.recursion import recurse
from irfbands.uncertainty.covariance import root_of

SCHEMES = {
    "none": {"scheme": "none"},
    "none, sd": {"scheme": "none", "shock_size": "sd"},
    "cholesky": {"scheme": "cholesky"},
    "unit": {"scheme": "cholesky", "shock_size": "unit", "flip": ["y1"]},
    "long_run": {"scheme": "long_run"},
    "long_run unit": {"scheme": "long_run", "shock_size": "unit"},
    "a0": {"scheme": "a0", "equations": EQUATIONS},
}


def numerical_covariance(estimate, parameter_covariance):
    """The parameters are the slopes, row by row, and then the lower triangle of Σ."""
    fit, lower = estimate.fit, np.tril_indices(len(estimate.impact))

    def responses(parameters):
        slopes, sigma = (
            parameters[: fit.slopes.size].reshape(fit.slopes.shape),
            np.zeros_like(fit.factor),
        )
        sigma[lower] = parameters[fit.slopes.size :]
        impact = estimate.scheme.impact(
            ReducedForm(slopes, np.linalg.cholesky(sigma)), estimate.impact
        )
        return structural_responses(estimate.structure, moving_average(slopes, 6), impact).ravel()

    point = np.concatenate([fit.slopes.ravel(), (fit.factor @ fit.factor.T)[lower]])
    jacobian = approx_fprime(point, responses, 1e-4, centered=True)
    return jacobian @ parameter_covariance @ jacobian.T


@pytest.mark.parametrize("method", ["standard", "robust"])
@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_vars_covariance_agrees_with_numerical_derivatives(scheme, method):
    values = a0_sample() if scheme == "a0" else var_sample()
    estimate = estimated(values, 2, identification=SCHEMES[scheme], cumulate=["y2"])
    residuals, (i, j) = estimate.fit.residuals, np.tril_indices(values.shape[1])
    lags, sigma = lagged(values, 2), estimate.fit.factor @ estimate.fit.factor.T
    influence = np.linalg.pinv(lags - lags.mean(axis=0)).T
    if method == "robust":
        products = residuals[:, i] * residuals[:, j]
        slopes = np.einsum("ti,tn->tin", residuals, influence).reshape(len(lags), -1)
        scores = np.hstack([slopes, (products - products.mean(axis=0)) / len(lags)])
        parameters = scores.T @ scores
    else:
        moments = (
            sigma[np.ix_(i, i)] * sigma[np.ix_(j, j)] + sigma[np.ix_(i, j)] * sigma[np.ix_(j, i)]
        )
        slopes = np.kron(sigma, influence.T @ influence)
        zeros = np.zeros((len(slopes), len(moments)))
        parameters = np.block([[slopes, zeros], [zeros.T, moments / len(lags)]])
    expected = numerical_covariance(estimate, parameters)
    np.testing.assert_allclose(
        matrix_of(covariance_of(estimate, method)), expected, atol=1e-6 * expected.max()
    )


def test_jordas_ar1_example_has_its_closed_forms():
    estimate = estimated(var_sample()[:, :1], 1, 3, identification={"scheme": "none"})
    rho, periods = estimate.fit.slopes.item(), estimate.fit.periods
    # With Ψ as in equation 4.3; the paper's example has a further factor 1 - ρ².
    psi = np.array([[1, 0, 0], [rho, 1, 0], [rho**2, rho, 1]])
    np.testing.assert_allclose(
        matrix_of(covariance_of(estimate, "sieve"))[1:, 1:], psi @ psi.T / periods
    )

    omega, path, sd = (1 - rho**2) * psi @ psi.T, rho ** np.arange(1, 4), np.sqrt(1 - rho**2)
    half_widths = {
        "pointwise": 1.959964 * sd * np.sqrt([1, 1 + rho**2, 1 + rho**2 + rho**4]),
        "scheffe": np.sqrt(7.814728 / 3) * sd * np.array([1, 1 + rho, 1 + rho + rho**2]),
        "conditional": 1.959964 * sd * np.ones(3),
        "scheffe_modified": sd * abs(psi) @ np.sqrt([3.841459, 5.991465 / 2, 7.814728 / 3]),
    }
    for method, half_width in half_widths.items():
        band = ib.band(None, method, 0.95, estimate=path, covariance=omega)
        np.testing.assert_allclose(
            [path - band.lower, band.upper - path], [half_width] * 2, rtol=1e-6
        )


def test_projections_have_the_covariance_of_proposition_2():
    values = var_sample()
    estimate = estimated(values, 3, 4, "lp", identification={"scheme": "none"})
    lags, sigma = lagged(values, 3)[:-3], estimate.fit.factor @ estimate.fit.factor.T
    latest = sm.OLS(lags[:, :2], sm.add_constant(lags[:, 2:])).fit().resid
    blocks = [[estimate.reduced[h - k] * (k <= h) for k in range(4)] for h in range(4)]
    sigma_v = np.block(blocks) @ np.kron(np.eye(4), sigma) @ np.block(blocks).T
    expected = np.kron(sigma_v, np.linalg.inv(latest.T @ latest))
    np.testing.assert_allclose(matrix_of(covariance_of(estimate))[4:, 4:], expected, atol=1e-12)


def test_the_first_robust_projection_has_whites_errors():
    values = var_sample()
    covariance = covariance_of(
        estimated(values, 3, 4, "lp", identification={"scheme": "none"}), "robust"
    )
    fit = sm.OLS(values[3:-3, 1], sm.add_constant(lagged(values, 3)[:-3])).fit(cov_type="HC0")
    np.testing.assert_allclose(covariance.standard_errors[1, 1], fit.bse[1:3])


def test_the_long_run_matrix_of_projections_has_the_variance_of_summed_slopes():
    """However the horizon splits it between the E_k and the remainder."""
    values, variances = var_sample(20_000), []
    for horizon in (1, 8):
        estimate = estimated(
            values[: len(values) - 8 + horizon],
            3,
            horizon,
            "lp",
            identification={"scheme": "long_run"},
        )
        blocks = sieve_errors(estimate, first_lag_precision(estimate.fit))
        variances.append(sum(np.square(errors.change.level).sum(axis=0) for errors in blocks))
    inverse = np.linalg.inv(estimate.fit.lag_factor) @ np.tile(np.eye(2), (3, 1))
    expected = np.outer(estimate.fit.residual_sd**2, np.square(inverse).sum(axis=0))
    np.testing.assert_allclose(variances, [expected, expected], rtol=0.01)


def arch_shocks(generator, shape):
    """Uncorrelated, with a variance that depends on the last shock."""
    shocks = generator.standard_normal((shape[0] + 1, shape[1]))
    return shocks[1:] * np.where(np.abs(shocks[:-1]) > 1, 1.5, 0.6)


CASES = [
    ("var", 2, "standard", "cholesky"),
    ("var", 2, "standard", "long_run"),
    ("var", 1, "standard", "a0"),
    ("var", 2, "robust", "unit"),
    ("var", 7, "sieve", "cholesky"),
    ("var", 7, "sieve", "long_run"),
    ("lp", 3, "standard", "cholesky"),
    ("lp", 3, "standard", "long_run"),
    ("lp", 2, "robust", "unit"),
    ("lp", 2, "robust", "long_run unit"),
]


@pytest.mark.parametrize(("estimator", "lags", "method", "scheme"), CASES)
def test_the_covariance_is_that_of_many_simulated_estimates(estimator, lags, method, scheme):
    generator, count = np.random.default_rng(0), 1200
    slopes, factor = (0.5 * np.eye(4), np.linalg.inv(A0)) if scheme == "a0" else (SLOPES, FACTOR)
    shocks = (
        arch_shocks
        if method == "robust"
        else lambda generator, shape: generator.standard_normal(shape)
    )
    initial = np.zeros((slopes.shape[1] // len(slopes), len(slopes)))

    def sample(rows):
        return recurse(slopes, initial, shocks(generator, (rows, len(factor))) @ factor.T)

    def fit(values, identification):
        return estimated(values, lags, 4, estimator, identification=identification)

    large = fit(sample(100_000), SCHEMES[scheme])
    expected = matrix_of(covariance_of(large, method)) * 100_000 / 1500
    if scheme == "a0":  # one search from the estimate, in place of many from random starts
        fits = [fit(sample(1500), {}) for _ in range(count)]
        factors = np.array([each.fit.factor for each in fits])
        impacts = large.scheme.impact(ReducedForm(None, factors), large.impact)
        responses = np.array([each.reduced for each in fits]) @ impacts[:, None]
    else:
        responses = np.array([fit(sample(1500), SCHEMES[scheme]).responses for _ in range(count)])
    free = np.diag(expected) > 0
    sd = np.sqrt(np.diag(expected)[free])
    gap = (
        np.cov(responses.reshape(count, -1)[:, free].T) - expected[np.ix_(free, free)]
    ) / np.outer(sd, sd)
    assert np.abs(gap).max() < 4.5 * np.sqrt(2 / count)


def test_a_given_matrix_and_its_root_agree_even_when_singular():
    covariance = covariance_of(estimated(var_sample() * [1e6, 1e-3], 1, 12))
    matrix = matrix_of(covariance)
    root = root_of(matrix)
    assert len(root) == 7  # four slopes and three entries of Σ
    rebuilt = replace(covariance, root=root.reshape(-1, *covariance.estimate.shape))
    np.testing.assert_allclose(rebuilt.standard_errors, covariance.standard_errors, rtol=1e-7)
