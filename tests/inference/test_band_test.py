"""The p-value of the test `band` is the level at which the band leaves zero."""

import numpy as np
import pytest
from examples import monetary, var_sample
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import irfbands as ib
from irfbands.bands.family import Family
from irfbands.bands.sup_t import p_values


def leaves_zero(level, **given):
    band = ib.band(level=level, **given)
    return ((band.lower > 0) | (band.upper < 0)).any()


@pytest.mark.parametrize("kind", ["plain", "tied", "weighted", "gaussian"])
@given(st.integers(0, 10**6), st.floats(0.3, 1.8))
def test_the_band_leaves_zero_just_above_the_p_value_and_not_just_below(kind, seed, shift):
    generator = np.random.default_rng(seed)
    paths = generator.standard_normal((1000, 6)).cumsum(axis=1) / np.sqrt(np.arange(1, 7))
    estimate = shift * generator.choice([-1, 1, 0.5], 6)
    paths = (paths + estimate).round(1 if kind == "tied" else 12)
    weights = generator.dirichlet(np.full(1000, 20.0)) if kind == "weighted" else None
    given, family = {"paths": paths, "weights": weights}, Family(estimate, paths.T.copy(), weights)
    if kind == "gaussian":
        given = {"estimate": estimate, "covariance": np.cov(paths.T)}
        family = Family(estimate, root=np.linalg.cholesky(given["covariance"]).T)
    (p_value,) = p_values(family, [np.ones(6, bool)])
    assert p_value > 0.999 or leaves_zero(1 - p_value - 1e-5, **given)
    assert not leaves_zero(1 - p_value + 1e-5, **given)


def test_independent_cells_have_sidaks_p_value():
    family = Family(np.array([0.5, -2.3, 1.0]), root=np.eye(3))
    expected = 1 - (1 - 2 * stats.norm.sf(2.3)) ** 3
    assert p_values(family, [np.ones(3, bool)]) == [pytest.approx(expected, abs=0.003)]


@pytest.mark.parametrize(
    ("bands", "size"),
    [
        ({}, "sd"),
        ({}, "unit"),
        ({"family": "shock"}, "sd"),
        ({"family": "all", "horizons": [2, 9]}, "unit"),
    ],
)
def test_no_row_of_the_table_contradicts_its_band(bands, size):
    result = ib.analyze(
        monetary(),
        model={"lags": 4},
        identification={"shock_size": size},
        horizon=12,
        draws={"methods": ["mirror_studentized", "posterior"], "n": 1000},
        bands={"methods": ["sup_t"], "levels": [0.3, 0.5, 0.68, 0.8, 0.9, 0.95], **bands},
    )
    keys, table = ["source", "response", "shock"], result.bands
    table = table.assign(leaves=(table.lower > 0) | (table.upper < 0))
    paths = table.groupby([*keys, "level"]).leaves.any().reset_index()
    paths = paths.merge(result.tests.query("test == 'band'"), on=keys)
    assert len(paths) == 3 * 9 * 6
    assert 0 < paths.leaves.mean() < 1
    assert (paths.leaves == (paths.p_value < 1 - paths.level)).all()


def test_a_hypothesis_may_be_called_band():
    own = {"band": {"response": "y1", "shock": "y2", "value": 0}}
    tests = ib.analyze(var_sample(), tests=own, draws={"methods": []}).tests
    assert tests.test.value_counts()[["band", "band_sup_t"]].tolist() == [1, 4]


@pytest.mark.parametrize("seed", range(3))
def test_responses_that_die_out_below_the_range_of_floats_are_zero(seed):
    noise = np.random.default_rng(seed).standard_normal((200, 2))
    result = ib.analyze(noise, model={"lags": 1}, horizon=600, draws={"n": 200})
    assert np.isfinite(result.bands[["lower", "upper"]]).all(axis=None)
    assert result.tests.p_value.between(0, 1).all()
    assert not result.responses.query("horizon == 600").estimate.any()
