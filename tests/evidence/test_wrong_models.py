"""The truths that are no VAR of finite order."""

import numpy as np
import pytest
from statsmodels.tsa.api import VAR

from evidence.wrong_truths import StateSpace, wrong_truth


def test_an_autoregression_seen_with_noise_has_the_responses_of_its_arma_form():
    root, noise = 0.8, 2.0
    space = StateSpace(np.diag([root, 0]), np.diag([1, noise]), np.ones((1, 2)))
    responses, factor = space.moving_average(3)
    # (1 - root L) y is a moving average of order one with these autocovariances.
    first = -root * noise
    ratio = (1 + (1 + root**2) * noise) / first
    theta = (ratio + np.sqrt(ratio**2 - 4)) / 2
    np.testing.assert_allclose(responses.ravel(), [1, *((root + theta) * root ** np.arange(3))])
    assert factor[0, 0] ** 2 == pytest.approx(first / theta)


@pytest.mark.usefixtures("reference_data")
def test_the_published_model_has_its_authors_response_of_the_funds_rate():
    truth = wrong_truth("shock_policy")
    own = (truth.reduced(2) @ truth.factor)[:, 1, 0]
    np.testing.assert_allclose(own, [0.41838, 0.208772, 0.030032], atol=1e-6)


@pytest.mark.usefixtures("reference_data")
@pytest.mark.parametrize("name", ["factors_policy", "annual_uk"])
def test_long_vars_on_the_samples_centre_on_the_truth(name):
    truth, generator = wrong_truth(name), np.random.default_rng(0)
    shocks = (truth.draw_shocks("gaussian", generator) for _ in range(40))
    fits = np.array([VAR(truth.series(x @ truth.factor.T)).fit(6).ma_rep(2) for x in shocks])
    assert np.all(np.abs(fits.mean(axis=0) - truth.reduced(2)) <= 0.9 * fits.std(axis=0) + 1e-12)
