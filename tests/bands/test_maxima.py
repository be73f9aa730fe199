"""The simulated maxima, against a closed form and against double precision."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import norm

from irfbands.bands import maxima

RANKS = (np.array([0.68, 0.9, 0.99]) * maxima.COUNT).astype(int)


@pytest.mark.parametrize("size", [1, 20, 80])
def test_independent_normals_have_sidaks_quantiles(size):
    found = maxima.sorted_maxima(np.eye(size), lambda _: RANKS)[RANKS]
    assert (2 * norm.cdf(found) - 1) ** size == pytest.approx(RANKS / maxima.COUNT, abs=0.007)


@given(st.integers(0, 1000), st.integers(1, 30))
def test_the_wanted_ranks_are_those_of_double_precision(seed, size):
    loadings = np.random.default_rng(seed).standard_normal((size, 31)).cumsum(axis=1)
    loadings /= np.linalg.norm(loadings, axis=0)
    found = maxima.sorted_maxima(loadings, lambda _: RANKS)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(maxima, "_KEPT", 0)
        exact = maxima.sorted_maxima(loadings, lambda _: RANKS)
    assert found[RANKS] == pytest.approx(exact[RANKS], abs=1e-12)
