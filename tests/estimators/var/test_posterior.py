"""Posterior draws against closed forms, and against each other."""

from functools import partial

import numpy as np
import pytest
from examples import EQUATIONS, a0_sample, estimated, log_levels, monetary, said, var_sample
from scipy import signal, stats

import irfbands as ib
from irfbands.uncertainty.convergence import effective_size, split_r_hat
from irfbands.uncertainty.moments import moments

TRIANGULAR = {"scheme": "a0", "equations": {"a": ["y1"], "b": ["y2", "y1"]}}
OVER_IDENTIFIED = {"scheme": "a0", "equations": EQUATIONS}


@pytest.mark.parametrize("antithetic", [False, True])
@pytest.mark.parametrize(("convention", "freedom"), [("residual", 33), ("sample", 38)])
def test_moments_are_those_of_the_normal_inverse_wishart(convention, freedom, antithetic):
    values, options = var_sample(40), {"posterior_df": convention, "antithetic": antithetic}
    fit = estimated(values).fit
    paths = ib.draw_responses(values, 2, 1, "posterior", 200_000, **options).paths
    sigma, slopes = paths[:, 0] @ paths[:, 0].mT, paths[:, 1] @ np.linalg.inv(paths[:, 0])
    reference = stats.invwishart(freedom, fit.residuals.T @ fit.residuals)
    np.testing.assert_allclose(sigma.mean(axis=0), reference.mean(), rtol=0.005)
    np.testing.assert_allclose(sigma.var(axis=0), reference.var(), rtol=0.03)
    np.testing.assert_allclose(
        slopes.mean(axis=0), fit.slopes[:, :2], atol=1e-10 if antithetic else 2e-3
    )
    precision = np.linalg.inv(fit.lag_factor @ fit.lag_factor.T)[:2, :2]
    np.testing.assert_allclose(
        np.cov(slopes.reshape(-1, 4).T), np.kron(reference.mean(), precision), atol=5e-4
    )


@pytest.mark.parametrize("method", ["posterior", "posterior_importance"])
def test_a_triangular_a0_has_its_analytic_posterior(method):
    """Under equation 19 its rows are independent: a χ²(ν + 1) scale, and normal given that."""
    values = var_sample(40)
    fit, draws = (
        estimated(values).fit,
        ib.draw_responses(values, 2, 0, method, 40_000, identification=TRIANGULAR),
    )
    whitened = np.linalg.inv(draws.paths[:, 0]) @ fit.factor * np.sqrt(fit.freedom)
    laws = {
        (0, 0): stats.chi(fit.freedom + 1),
        (1, 1): stats.chi(fit.freedom + 1),
        (1, 0): stats.norm(),
    }
    for (i, j), law in laws.items():
        for share in (0.05, 0.5, 0.95):
            below = np.average(whitened[:, i, j] < law.ppf(share), weights=draws.weights)
            assert below == pytest.approx(
                share, abs=4 * np.sqrt(share * (1 - share) / draws.effective)
            )


@pytest.mark.parametrize("signs", ["likelihood", "diagonal"])
def test_both_samplers_agree_on_an_over_identified_model(signs):
    gibbs, weighted = (
        moments(
            ib.draw_responses(
                a0_sample(300),
                1,
                3,
                method,
                20_000,
                identification=OVER_IDENTIFIED | {"signs": signs},
            )
        )
        for method in ("posterior", "posterior_importance")
    )
    assert np.all(
        np.abs(gibbs.mean - weighted.mean) <= 4 * np.hypot(gibbs.mean_error, weighted.mean_error)
    )
    assert np.all(np.abs(gibbs.sd - weighted.sd) <= 4 * np.hypot(gibbs.sd_error, weighted.sd_error))
    assert gibbs.mean_error.max() < 0.02 * gibbs.sd.max()  # so that the comparison is sharp


@pytest.mark.parametrize(
    ("method", "options"),
    [
        ("posterior", {"antithetic": True}),
        ("posterior", {"identification": TRIANGULAR}),
        ("posterior_importance", {"identification": TRIANGULAR, "antithetic": True}),
    ],
)
def test_monte_carlo_errors_are_the_spread_of_repeated_runs(method, options):
    runs = [
        moments(ib.draw_responses(var_sample(), 1, 2, method, 640, seed, **options))
        for seed in range(120)
    ]
    for name in ("mean", "sd"):
        spread = np.std([getattr(run, name)[2] for run in runs], axis=0)
        reported = np.mean([getattr(run, f"{name}_error")[2] for run in runs], axis=0)
        np.testing.assert_allclose(reported, spread, rtol=0.25)


def test_too_few_effective_draws_are_an_error_that_gibbs_sampling_avoids():
    frame = log_levels()[:"1989Q3"].set_axis(list("RMYPIU"), axis=1)
    equations = {held[0]: list(held) for held in ("RM", "MRYP", "YRI", "PRYI", "URYPI", "I")}
    options = {"n": 1000, "identification": {"scheme": "a0", "equations": equations}}
    refused = 0
    for seed in range(6):  # a run that misses the rare heavy weights must at least warn
        try:
            assert "heavy tail" in said(
                partial(
                    ib.draw_responses, frame, 4, 4, "posterior_importance", seed=seed, **options
                )
            )
        except ib.InputError as error:
            refused += "independent ones, and a band needs at least 100" in str(error)
    assert refused
    assert ib.draw_responses(frame, 4, 4, "posterior", **options).effective > 300


def test_draws_of_a_wrong_sign_are_discarded_and_counted():
    # The second equation is normalised on a coefficient that is about zero.
    scheme = {"scheme": "a0", "equations": {"a": ["y1"], "b": ["y1", "y2"]}, "signs": "diagonal"}
    draws = ib.draw_responses(
        var_sample(factor=np.eye(2)), 2, 2, "posterior_gaussian", identification=scheme
    )
    assert 20 < draws.failed == 2000 - len(draws.paths)
    assert (np.linalg.inv(draws.paths[:, 0])[:, 1, 0] > 0).all()


def test_long_run_draws_each_meet_the_restriction():
    options = {"identification": "long_run", "cumulate": ["y1"]}
    paths = ib.draw_responses(var_sample(400), 2, 300, "posterior", 200, **options).paths
    np.testing.assert_allclose(paths[:, -1, 0, 1], 0, atol=1e-6)


def test_the_effective_size_of_an_ar1_chain_has_its_closed_form():
    chains = signal.lfilter(
        [1], [1, -0.8], np.random.default_rng(0).normal(size=(2000, 16, 1)), axis=0
    )
    assert effective_size(chains)[0] == pytest.approx(2000 * 16 * 0.2 / 1.8, rel=0.15)
    assert split_r_hat(chains)[0] < 1.02
    assert split_r_hat(chains + 5 * (np.arange(16) == 0)[:, None])[0] > 1.1


def test_directions_of_variation_are_the_eigenvectors_of_a_paths_covariance():
    keys = {"model": {"lags": 2}, "horizon": 8, "draws": {"methods": ["posterior"]}}
    table = (
        ib.analyze(monetary(), **keys).tables["directions"].query("response == shock == 'unemp'")
    )
    variances, axes = np.linalg.eigh(
        np.cov(ib.draw_responses(monetary(), 2, 8, "posterior").paths[:, :, 1, 1].T)
    )
    first = table.query("component == 1")
    assert first.share.iloc[0] == pytest.approx(variances[-1] / variances.sum())
    np.testing.assert_allclose(
        (first.high - first.low) / 2, np.sqrt(variances[-1]) * abs(axes[:, -1]), rtol=0.1
    )
