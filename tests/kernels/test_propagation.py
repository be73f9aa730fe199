"""The forecasts' kernel against the recursion, written out."""

import numpy as np
from examples import run_var
from hypothesis import given
from hypothesis import strategies as st

from irfbands.kernels.propagation import continued


@given(st.integers(1, 9), st.integers(1, 5), st.integers(1, 8), st.integers(1, 40))
def test_continued_paths_follow_the_recursion_and_leave_the_forcing_alone(size, lags, steps, count):
    generator = np.random.default_rng(0)
    slopes = generator.standard_normal((count, size, size * lags)) / (size * lags)
    start = generator.standard_normal((lags, size))
    # The draws lie side by side, as the forecasts pass them.
    forcing = generator.standard_normal((steps, size, count)).transpose(2, 0, 1)
    before, found = forcing.copy(), continued(slopes, start, forcing)
    twins = [run_var(*each, start)[lags:] for each in zip(slopes, before, strict=True)]
    np.testing.assert_allclose(found, twins, atol=1e-12)
    np.testing.assert_array_equal(forcing, before)
