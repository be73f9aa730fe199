"""The wild bootstrap of t-ratios, against a loop over its samples."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from irfbands.uncertainty.wild_t import SHARING, Clusters, studentized_errors, with_differences


@given(st.integers(1, 2), st.integers(0, 1000))
def test_each_draw_is_a_t_ratio_times_the_datas_error(states, seed):
    generator = np.random.default_rng(seed)
    scores = generator.standard_normal((30, 5, 4, 1, states))
    shares = generator.dirichlet(np.ones(30), (4, 1, states)).transpose(3, 0, 1, 2)
    drawn = studentized_errors(scores, shares, SHARING, np.random.default_rng(1))

    def error(own):
        return np.linalg.norm(with_differences(own / (1 - shares)), axis=0)

    twin = np.random.default_rng(1)
    picked = scores[np.arange(30), twin.integers(5, size=30)]
    for signs, draw in zip(twin.integers(2, size=(SHARING, 30)) * 2 - 1, drawn, strict=True):
        sample = signs[:, None, None, None] * picked
        move = sample.sum(axis=0)
        expected = with_differences(move) / error(sample - shares * move) * error(scores[:, 2])
        np.testing.assert_allclose(draw, expected)


def test_residuals_are_lent_only_by_used_dates_of_the_same_unit():
    residuals = np.array([[1.0, 2, 0, 4], [10, 20, 30, 40]])[..., None]
    influence = np.zeros((2, 4, 1))
    influence[0] = residuals[0] != 0
    scores = Clusters(reach=1).scores(
        residuals, influence, residuals[..., 0] != 0, np.zeros((2, 4))
    )
    np.testing.assert_array_equal(scores[..., 0, 0], [[1, 1, 2], [1, 2, 2], [0, 0, 0], [4, 4, 4]])
