"""Innovations that keep the history of volatility."""

import numpy as np
import pytest
from examples import estimated, monetary, request_for, var_sample
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats
from statsmodels.api import OLS, add_constant

import irfbands as ib
from irfbands.estimators.design import lagged
from irfbands.estimators.var.bootstrap.samples import sampler_for
from irfbands.estimators.var.fits.least_squares import leverage_of
from irfbands.uncertainty.innovations import across_gaps, nearby_by_shock
from irfbands.uncertainty.weighting import exponential_weights, weighted_resampling


def by_choice(resampling):
    """(choices, periods, K): all that each period can get."""
    choices = np.arange(resampling.choices)[:, None]
    return resampling.pool[resampling.offsets + resampling.stride * choices]


def test_the_weights_are_the_slice_means_of_the_exponential_distribution():
    weights = exponential_weights()
    edges = stats.expon.ppf(np.linspace(0, 1, len(weights) + 1))
    means = [
        integrate.quad(lambda x: x * np.exp(-x), *edges[i : i + 2])[0] for i in range(len(weights))
    ]
    np.testing.assert_allclose(weights, np.array(means) * len(weights), rtol=1e-7)


@given(st.integers(1, 13))
def test_weighted_innovations_keep_each_dates_variance_and_are_uncorrelated(length):
    residuals = np.random.default_rng(length).standard_normal((30, 2))
    resampling = weighted_resampling(residuals, length)
    multipliers = by_choice(resampling) / residuals
    np.testing.assert_allclose(multipliers[..., 0], multipliers[..., 1])
    block = multipliers[:, :length, 0]
    np.testing.assert_allclose(block.mean(axis=0), 0, atol=1e-12)
    np.testing.assert_allclose(block.T @ block / len(block), np.eye(length), atol=1e-12)
    assert np.ptp(np.abs(block), axis=1).max() < 1e-12
    assert np.bincount(resampling.words).max() == length


def test_weighted_residuals_are_those_of_leaving_their_row_out_with_the_fits_covariance():
    estimate = estimated(monetary().iloc[:, :1], 3)
    values = estimate.design.values
    influence = OLS(values[3:, 0], add_constant(lagged(values, 3))).fit().get_influence()
    np.testing.assert_allclose(leverage_of(estimate.fit), influence.hat_matrix_diag)
    sampler = sampler_for(request_for(estimate, innovations="weighted"), estimate.fit)
    sizes = np.sqrt(np.square(by_choice(sampler.process.resampling)).mean(axis=0))[:, 0]
    ratios = sizes / np.abs(influence.resid_press)
    np.testing.assert_allclose(ratios, ratios[0])
    assert np.square(sizes).mean() == pytest.approx(estimate.fit.factor.item() ** 2)


def test_each_samples_weights_have_mean_one():
    estimate = estimated(monetary(), 1)
    sampler = sampler_for(request_for(estimate, innovations="weighted"), estimate.fit)
    process, samples = sampler.process, sampler.samples(slice(0, 20))
    innovations = samples[:, 1:] - samples[:, :-1] @ process.slopes.T - process.drift
    weights = np.square(innovations) / np.square(by_choice(process.resampling)).mean(axis=0)
    np.testing.assert_allclose(weights.mean(axis=1), 1)
    assert weights.var() == pytest.approx(1, abs=0.15)


def test_the_default_draws_have_whites_spread_where_volatility_changes():
    values = np.random.default_rng(0).standard_normal(3000) * np.repeat([4, 1], [300, 2700])
    fit = OLS(values[1:], add_constant(values[:-1])).fit()
    assert fit.HC0_se[1] > 1.7 * fit.bse[1]
    paths = ib.draw_responses(values, 1, 1).paths[:, :, 0, 0]
    assert (paths[:, 1] / paths[:, 0]).std() == pytest.approx(fit.HC0_se[1], rel=0.1)
    assert np.square(paths[:, 0]).std() == pytest.approx(stats.sem(fit.resid**2), rel=0.1)


def test_nearby_innovations_keep_the_shock_at_its_date_and_take_the_rest_from_around_it():
    residuals = var_sample(40)
    rest = OLS(residuals[:, 1], residuals[:, 0]).fit()
    drawn = by_choice(nearby_by_shock(residuals, 3))
    np.testing.assert_allclose(np.abs(drawn[..., 0] / residuals[:, 0]), 1)
    drawn_rest = drawn[..., 1] - rest.params[0] * drawn[..., 0]
    np.testing.assert_allclose(
        np.unique(np.abs(drawn_rest[:, 20]).round(9)), np.sort(np.abs(rest.resid[17:24])), atol=1e-9
    )
    np.testing.assert_allclose(np.square(drawn_rest).mean(), np.square(rest.resid).mean())
    np.testing.assert_allclose((drawn_rest * drawn[..., 0]).mean(axis=0), 0, atol=1e-12)


def test_a_dropped_period_borrows_a_residual_and_disturbs_no_other():
    kept = ~np.isin(np.arange(12), [0, 5, 6])
    plain = weighted_resampling(var_sample(9), 1)
    stretched = across_gaps(plain, kept)
    np.testing.assert_array_equal(by_choice(stretched)[:, kept], by_choice(plain))
    assert len(set(stretched.words)) == 12
