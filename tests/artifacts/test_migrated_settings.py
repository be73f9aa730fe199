"""Settings that were stored before a default changed describe what was then done."""

from irfbands.artifacts.migrations import current_draws, current_model
from irfbands.config.analysis import Analysis


def test_stored_draws_without_the_key_had_no_longer_model():
    def resolved(draws):
        analysis = Analysis.parse(
            {"draws": current_draws({"methods": ["mirror_studentized"], **draws}, prior=False)}
        )
        sampling = analysis.draws.resolved("mirror_studentized", analysis)
        return sampling.longer_lags, sampling.reselect_lags

    assert resolved({}) == (False, "weights")
    assert resolved({"longer_lags": None}) == (True, False)


def test_a_stored_posterior_without_the_key_had_none_either():
    assert current_draws({"methods": ["posterior"]}, prior=True)["longer_lags"] is False
    assert "longer_lags" not in current_draws({"methods": ["posterior"]}, prior=False)


def test_only_an_external_series_had_its_lags_augmented():
    keys = {"model": {"estimator": "lp"}, "controls": ["x"]}
    none = Analysis.parse(keys | {"identification": {"scheme": "none"}})
    shock = Analysis.parse(keys | {"identification": {"scheme": "observed"}, "external": ["z"]})
    assert none.augments_lags
    assert not current_model(none).augments_lags
    assert current_model(shock).augments_lags
