import numpy as np
import pytest

from irfbands.bands.building import family_limits
from irfbands.bands.family import Family
from irfbands.base import notes
from irfbands.config.draws import Sampling
from irfbands.config.model import Specification
from irfbands.estimators.draws import draw
from irfbands.estimators.model import estimate_model
from irfbands.estimators.request import Request
from irfbands.studies.replication.experiments import macro
from irfbands.studies.replication.illustrations import wrong
from irfbands.studies.replication.illustrations.lutkepohl import kept_paths
from irfbands.studies.worlds import VarProcess, var_world


@pytest.mark.parametrize("method", ["hdr", "hdr_s", "hdr_w"])
def test_the_draws_shown_as_kept_span_the_band(method):
    paths = np.random.default_rng(0).standard_normal((6, 1000)).cumsum(axis=0)
    evidence, levels = Family(np.zeros(6), paths), np.array([0.9])
    kept = paths[:, kept_paths(method, evidence, levels)]
    lower, upper = family_limits(method, evidence, levels)
    assert kept.shape[1] == 900
    np.testing.assert_array_equal([kept.min(axis=1), kept.max(axis=1)], [lower[0], upper[0]])


def test_blanchard_and_quahs_bootstrap_is_biased_in_a_long_sample():
    keys = {"model": {"lags": 1, "trend": "n"}, "identification": {"scheme": "none"}, "horizon": 1}
    specification = Specification.parse(keys)
    world = var_world(VarProcess(np.array([[0.8]]), np.eye(1)), 20_000, specification)
    estimate = estimate_model(world.sample(np.random.default_rng(0)), specification)
    request = Request("residual", estimate, Sampling(n=20), np.random.SeedSequence(0))
    root = estimate.fit.slopes.item()
    # The fixed path has variance ρ⁴ / (1 - ρ²) and autocorrelation ρ; the noise has 1 and 0.
    attenuated = root * root**4 / (root**4 + 1 - root**2)
    assert draw(request).paths[:, 1].mean() == pytest.approx(root, abs=0.01)
    assert wrong.blanchard_quah_bootstrap(request).paths[:, 1].mean() == pytest.approx(
        attenuated, abs=0.01
    )


def test_mapped_draws_obey_the_pattern_of_a0_though_their_covariance_does_not():
    with notes.collecting():
        estimate = macro.six_variables()
        request = Request("posterior", estimate, Sampling(n=50), np.random.SeedSequence(0))
        a0 = np.linalg.inv(wrong.mapped_unrestricted_posterior(request).paths[:, 0])
    free = estimate.structure.pattern.astype(bool)
    assert np.abs(a0[:, ~free]).max() < 1e-8 < a0[:, free].std(axis=0).min()
