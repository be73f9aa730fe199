"""Stability and Pope's bias against eigenvalues, closed forms and simulation."""

import numpy as np
import pytest
from examples import HARD_DATA, estimated, request_for, var_sample
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import solve_discrete_lyapunov

from irfbands.estimators.var.bootstrap.engine import resample
from irfbands.estimators.var.dynamics import companion, roots
from irfbands.estimators.var.fits.bias import bias_from_roots, pope_correction, shrink
from irfbands.estimators.var.fits.fit import standardized
from irfbands.estimators.var.fits.stability import is_stable, largest_roots, scaled_roots
from irfbands.estimators.var.parameters import join
from irfbands.kernels.bias import scaled_bias
from irfbands.kernels.radius import largest_found
from irfbands.kernels.stability import stability


def pope(slopes, factor, trend_terms=1):
    """T times the bias, as Pope (1990) prints it."""
    a, identity = companion(slopes).T, np.eye(slopes.shape[1])
    g = np.pad(factor @ factor.T, (0, len(a) - len(factor)))
    total = trend_terms * np.linalg.inv(identity - a) + a @ np.linalg.inv(identity - a @ a)
    total += sum(root * np.linalg.inv(identity - root * a) for root in np.linalg.eigvals(a)).real
    gamma = solve_discrete_lyapunov(a.T, g, method="bilinear")
    return -(g @ total @ np.linalg.inv(gamma))[: len(factor)]


def models_of(values, lags, count, trend="c"):
    return join(resample(request_for(estimated(values, lags, trend=trend), n=count)).parts)


@pytest.mark.parametrize("data", HARD_DATA)
def test_stability_is_that_of_the_eigenvalues(data):
    slopes = models_of(*HARD_DATA[data](), 500).slopes
    largest = np.abs(roots(slopes)).max(axis=1)
    size, states = slopes.shape[1:]
    # Each draw's largest root is moved to within 0.1% of the unit circle, on either side.
    target = 1 + np.random.default_rng(0).uniform(-1e-3, 1e-3, len(slopes))
    near = slopes * (target / largest)[:, None, None] ** (np.arange(states) // size + 1)
    np.testing.assert_array_equal(is_stable(slopes), largest < 1)
    np.testing.assert_array_equal(is_stable(near), target < 1)
    assert np.isnan(stability(slopes)).mean() < 0.02  # the kernel, and not LAPACK, decides


@given(st.integers(1, 7), st.integers(1, 6), st.integers(0, 1000))
def test_the_kernel_decides_any_random_var_as_its_eigenvalues_do(size, lags, seed):
    generator = np.random.default_rng(seed)
    slopes = generator.standard_normal((50, size, size * lags))
    target = 1 + generator.choice([-1, 1], 50) * 10 ** generator.uniform(-6, -0.5, 50)
    scale = target / np.abs(roots(slopes)).max(axis=1)
    slopes *= scale[:, None, None] ** (np.arange(size * lags) // size + 1)
    np.testing.assert_array_equal(stability(slopes), target < 1)


@pytest.mark.parametrize("gap", [0, 1e-15, 1e-12, 1e-9, 1e-6])
def test_a_vanishing_pivot_gives_no_wrong_verdict(gap):
    """Alone, the first equation has a root at the first point where the kernel takes q."""
    own = np.array([2 * np.cos(np.pi / 6) + gap, -1.0])
    others = np.random.default_rng(0).standard_normal((4000, 3, 2))
    by_lag = np.concatenate([np.tile(own, (4000, 1, 1)), others], axis=1).reshape(-1, 2, 2, 2)
    slopes = by_lag.swapaxes(2, 3).reshape(-1, 2, 4)
    radii = np.abs(roots(slopes)).max(axis=1)
    assert (radii < 1).sum() > 20
    np.testing.assert_array_equal(is_stable(slopes), radii < 1)


@pytest.mark.parametrize("data", HARD_DATA)
def test_the_correction_is_popes_formula(data):
    models = models_of(*HARD_DATA[data](), 40)
    correction = pope_correction(models.slopes, models.factor, 100, 1)
    corrected = np.flatnonzero(correction.share > 0)
    assert len(corrected) > 20
    for draw in corrected:
        expected = -correction.share[draw] * pope(models.slopes[draw], models.factor[draw]) / 100
        np.testing.assert_allclose(correction.change[draw], expected, atol=1e-7)


@pytest.mark.parametrize("data", HARD_DATA)
def test_the_kernel_and_not_lapack_finds_the_bias(data):
    models = models_of(*HARD_DATA[data](), 100)
    models = models.take(is_stable(models.slopes))
    bias = scaled_bias(models.slopes, models.factor, 1)
    twin = bias_from_roots(models.slopes, models.factor, 1)
    assert (np.abs(bias - twin).max(axis=(1, 2)) < 1e-7 * np.abs(twin).max(axis=(1, 2))).all()


def clustered(size, lags, seed, count=32):
    """VARs with a root near one for each series, and smaller ones; and their largest roots."""
    generator, slopes, largest = np.random.default_rng(seed), [], []
    for _ in range(count):
        own = generator.uniform(-0.4, 0.4, (size, lags))
        own[:, 0] = 1 - 10 ** generator.uniform(-3.5, -1, size)
        by_lag = -np.array([np.poly(each)[1:] for each in own]).T
        mixing = np.linalg.qr(generator.standard_normal((size, size)))[0]
        slopes.append(np.hstack([mixing * each @ mixing.T for each in by_lag]))
        largest.append(own.max())
    return np.array(slopes), np.array(largest)


@given(st.integers(1, 8), st.integers(1, 12), st.integers(0, 1000))
def test_a_cluster_of_known_roots_near_one_costs_no_accuracy(size, lags, seed):
    slopes, largest = clustered(size, lags, seed)
    side = np.resize([-1e-5, 1e-5], len(slopes))
    verdicts = stability(scaled_roots(slopes, (1 + side) / largest))
    decided = ~np.isnan(verdicts)
    assert size > 4 or decided.mean() > 0.8  # with more, some clusters are too tight
    np.testing.assert_array_equal(verdicts[decided], side[decided] < 0)
    np.testing.assert_allclose(largest_roots(slopes), largest, rtol=1e-7)


def test_the_kernel_declines_a_bias_that_its_circle_cannot_hold():
    """The circle suits the first draws, which here are white noise."""
    slopes = np.concatenate([np.zeros((16, 8, 32)), clustered(8, 4, 0, 16)[0]])
    bias = scaled_bias(slopes, np.tile(np.eye(8), (32, 1, 1)), 1)
    assert np.isfinite(bias[:16]).all()
    assert np.isnan(bias[16:]).all()


@pytest.mark.parametrize("compute", [scaled_bias, bias_from_roots])
@pytest.mark.parametrize(("terms", "constant", "slope"), [(0, 0, 2), (1, 1, 3), (2, 2, 4)])
def test_the_bias_of_an_ar1_has_its_closed_form(compute, terms, constant, slope):
    rho = np.array([-0.9, 0.0, 0.5, 0.99])
    bias = compute(rho[:, None, None], np.full((4, 1, 1), 3.0), terms)
    np.testing.assert_allclose(bias.ravel(), -(constant + slope * rho), atol=1e-10)


@pytest.mark.parametrize(("trend", "terms"), [("n", 0), ("c", 1), ("ct", 2)])
def test_the_bias_is_that_of_simulated_estimates(trend, terms):
    values = var_sample(300)
    request = request_for(estimated(values, 2, trend=trend), n=100_000)
    resampled = resample(request)
    truth, slopes = resampled.generating, join(resampled.parts).slopes
    expected = scaled_bias(truth.slopes[None], truth.factor[None], terms)[0] / truth.periods
    error = slopes.std(axis=0) / np.sqrt(len(slopes))
    assert np.abs(expected / error).max() > 15  # so that the comparison can fail
    assert np.all(
        np.abs(slopes.mean(axis=0) - truth.slopes - expected) < 4 * error + 0.05 * abs(expected)
    )


def test_a_correction_is_shrunk_in_steps_of_one_percent_until_the_var_is_stable():
    slopes = np.array([0.5, 0.9451, 0.99999, 1.02])[:, None, None]
    correction = shrink(slopes, lambda own, _: np.full_like(own, -0.1))
    np.testing.assert_allclose(correction.share, [1, 0.54, 0, 0])
    np.testing.assert_allclose(correction.change.ravel(), [0.1, 0.054, 0, 0])


def test_a_shrunk_correction_is_one_step_short_of_an_explosive_root():
    models = models_of(*HARD_DATA["log levels"](), 300)
    correction = pope_correction(models.slopes, models.factor, 100, 1)
    shrunk = (correction.share > 0) & (correction.share < 1)
    assert shrunk.sum() > 100
    slopes, change, share = (
        models.slopes[shrunk],
        correction.change[shrunk],
        correction.share[shrunk],
    )
    further = change * (1 + 0.01 / share)[:, None, None]
    assert np.abs(roots(slopes + change)).max() < 1
    assert np.abs(roots(slopes + further)).max(axis=1).min() > 1


@pytest.mark.parametrize("name", HARD_DATA)
def test_the_search_finds_lapacks_largest_root(name):
    slopes = standardized(estimated(*HARD_DATA[name]()).fit).slopes
    drawn = slopes + 0.01 * np.random.default_rng(0).standard_normal((50, *slopes.shape))
    twin = np.abs(roots(drawn)).max(axis=1)
    np.testing.assert_allclose(largest_roots(drawn), twin, rtol=1e-9)
    assert np.isclose(largest_found(drawn, True, 40), twin, rtol=1e-9).mean() > 0.9


@given(st.integers(1, 5), st.integers(1, 6), st.integers(0, 1000))
def test_a_largest_root_anywhere_in_the_plane_is_found(size, lags, seed):
    slopes = np.random.default_rng(seed).standard_normal((20, size, size * lags)) / size
    np.testing.assert_allclose(largest_roots(slopes), np.abs(roots(slopes)).max(axis=1), rtol=1e-8)
