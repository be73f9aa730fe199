import pytest

from irfbands.base.errors import InputError
from irfbands.config.studies import Study
from irfbands.studies.configured import study_coverage, study_outcomes

PROCESS = {"lag_matrices": [[[0.5, 0], [0.5, 0.5]]], "covariance": [[1, 0.3], [0.3, 1]]}
STUDY = {"process": PROCESS, "periods": 500, "model": {"lags": 1}, "horizon": 6}


def test_in_a_long_sample_a_joint_band_has_its_level_and_a_pointwise_one_has_not():
    draws = {"methods": ["residual"], "n": 400}
    bands = {"methods": ["bonferroni_adjusted", "pointwise"], "levels": [0.9]}
    study = Study.parse({**STUDY, "draws": draws, "bands": bands})
    table = study_coverage(study, [study_outcomes(study, 1, range(250))])
    coverage = table[table.shock == "y1"].groupby(["source", "method"]).coverage.mean()
    assert set(table.replications) == {250}
    assert ("asymptotic", "bonferroni_adjusted") not in coverage
    assert coverage["residual", "bonferroni_adjusted"] == pytest.approx(0.9, abs=0.06)
    assert coverage[:, "pointwise"].max() < 0.8


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"process": {**PROCESS, "lag_matrices": [[[0.5]]]}}, "must be 2 by 2"),
        ({"process": {**PROCESS, "covariance": [[1, 2], [2, 1]]}}, "not symmetric and positive"),
        ({"process": {**PROCESS, "covariance": [[1, 0], [0.3, 1]]}}, "not symmetric and positive"),
        ({"process": {**PROCESS, "lag_matrices": [[[1.5, 0], [0, 0]]]}}, "root of 1.5"),
        ({"periods": 6}, "at least"),
        ({"cumulate": ["output"]}, "unknown name 'output'"),
        ({"draws": {"methods": ["mirror"]}, "bands": {"methods": ["wald"]}}, "does not suit"),
    ],
)
def test_a_mistake_in_a_study_is_explained(change, message):
    with pytest.raises(InputError, match=message):
        study_outcomes(Study.parse({**STUDY, **change}), 1, range(1))
