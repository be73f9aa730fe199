"""The method of scoring against SciPy's minimiser and closed forms."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize

from irfbands.kernels.scoring import Matrices, score_to_peaks

N = np.nan
PATTERNS = {
    "A": ([[N, 0, 0], [N, N, 0], [0, N, N]], np.eye(3)),
    "B": (np.eye(3), [[N, N, 0], [0, N, N], [0, 0, N]]),
    "AB": ([[1, 0, -0.4], [N, 1, 0], [0, N, 1]], [[N, 0, 0], [0, N, 0], [0, 0, 1.5]]),
}


def matrices_of(entries):
    (which, rows, columns), identity = np.nonzero(np.isnan(entries)), np.eye(entries.shape[1])
    return Matrices(np.nan_to_num(entries), which == 1, identity[rows], identity[columns])


def factors_of(count, size, seed=0):
    data = np.random.default_rng(seed).standard_normal((count, 20, size))
    return np.linalg.cholesky(data.mT @ data / 20)


def loss(a, b, factor):
    w = np.linalg.solve(b, a)
    return -2 * np.linalg.slogdet(w)[1] + np.square(w @ factor).sum()


@pytest.mark.parametrize("name", PATTERNS)
def test_each_peak_is_scipys(name):
    entries, factors = np.array(PATTERNS[name], float), factors_of(3, 3)
    free = np.isnan(entries)
    start = np.stack([np.eye(3)] * 2)[free]

    def objective(values, factor):
        filled = entries.copy()
        filled[free] = values
        return loss(*filled, factor)

    found, _ = score_to_peaks(matrices_of(entries), np.tile(start, (3, 1)), factors)
    for values, factor in zip(found, factors, strict=True):
        twin = optimize.minimize(objective, start, (factor,), jac="3-point", tol=1e-9)
        np.testing.assert_allclose(values, twin.x, atol=1e-6)


@given(st.integers(1, 6), st.integers(0, 1000), st.booleans())
def test_a_triangular_pattern_peaks_at_the_cholesky_factor(size, seed, in_b):
    entries, factors = np.stack([np.eye(size)] * 2), factors_of(2, size, seed)
    entries[int(in_b)][np.tril_indices(size)] = np.nan
    matrices, start = matrices_of(entries), np.eye(size)[np.tril_indices(size)]
    impacts = np.linalg.solve(*matrices.at(score_to_peaks(matrices, [start] * 2, factors)[0]))
    signs = np.sign(impacts.diagonal(axis1=1, axis2=2))[:, None]
    np.testing.assert_allclose(impacts * signs, factors, atol=1e-8)


def test_each_draw_may_move_along_directions_of_its_own():
    """With B = L diag(x), the peak has x² on the diagonal of L⁻¹ Σ L⁻¹'."""
    lefts = np.eye(3) + 0.3 * np.random.default_rng(1).standard_normal((4, 3, 3))
    matrices = Matrices(np.stack([np.eye(3), np.zeros((3, 3))]), np.ones(3, bool), lefts, np.eye(3))
    found, _ = score_to_peaks(matrices, np.ones((4, 3)), factors_of(4, 3))
    expected = np.linalg.norm(np.linalg.solve(lefts.mT, factors_of(4, 3)), axis=2)
    np.testing.assert_allclose(np.abs(found), expected, atol=1e-9)


def test_a_singular_start_fails_alone_and_a_far_one_is_not_smooth():
    matrices = matrices_of(np.array([[[N]], [[1.0]]]))
    found, smooth = score_to_peaks(matrices, np.array([[0], [0.45], [40]]), np.full((3, 1, 1), 2.0))
    np.testing.assert_allclose(np.abs(found.ravel()), [np.nan, 0.5, 0.5])
    assert smooth.tolist() == [False, True, False]
