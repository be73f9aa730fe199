"""Tiled products and factorisations on lanes, against NumPy."""

import os
import subprocess
import sys

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from numba import njit

from irfbands.kernels.algebra import cholesky, divide
from irfbands.kernels.lanes import LANES, as_lanes
from irfbands.kernels.products import add_product, add_shared, multiply

sides = st.integers(1, 14)


@njit
def products(targets, left, transposed, shared):
    """Each matrix is (rows, columns × lanes)."""
    right = as_lanes(transposed).T
    multiply(as_lanes(targets[0]), as_lanes(left), right)
    add_product(as_lanes(targets[1]), as_lanes(left), right, -0.5)
    for j in range(right.shape[1]):
        add_shared(as_lanes(targets[2]), shared, right, len(shared), j)


@njit
def factor_and_divide(matrix, rows):
    cholesky(as_lanes(matrix))
    divide(as_lanes(rows), as_lanes(matrix))


def on_lanes(draws):
    return np.ascontiguousarray(np.moveaxis(draws, -3, -1)).reshape(
        *draws.shape[:-3], draws.shape[-2], -1
    )


@given(sides, sides, sides)
def test_products_of_any_shape_are_numpys(rows, inner, columns):
    normal = np.random.default_rng(0).standard_normal
    left, right = normal((LANES, rows, inner)), normal((LANES, inner, columns))
    start, shared = normal((3, LANES, rows, columns)), normal((rows, inner))
    targets = on_lanes(start).copy()
    products(targets, on_lanes(left), on_lanes(right.mT), shared)
    twin = np.array([left @ right, start[1] - left @ right / 2, start[2] + shared @ right])
    np.testing.assert_allclose(targets, on_lanes(twin), atol=1e-13)


@given(sides, sides)
def test_factors_of_any_size_are_numpys(size, count):
    normal = np.random.default_rng(0).standard_normal
    root, rows = normal((LANES, size, 2 * size + 2)), normal((LANES, count, size))
    matrix, divided = on_lanes(np.tril(root @ root.mT)), on_lanes(rows).copy()
    factor_and_divide(matrix, divided)
    factor = np.linalg.cholesky(root @ root.mT)
    np.testing.assert_allclose(matrix, on_lanes(factor), atol=1e-12)
    np.testing.assert_allclose(divided, on_lanes(rows @ np.linalg.inv(factor)), atol=1e-12)


def test_a_core_without_wide_registers_gets_the_same_products(pytestconfig):
    plain_core = {**os.environ, "NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    command = [sys.executable, "-m", "pytest", __file__, "-k", "numpys", "-p", "no:cacheprovider"]
    run = subprocess.run(command, env=plain_core, cwd=pytestconfig.rootpath, capture_output=True)
    assert run.returncode == 0, run.stdout.decode()
