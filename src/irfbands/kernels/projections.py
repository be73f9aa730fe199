"""Projections of the whole system, for many simulated samples.

This is `estimators.projections.fit` on lanes, for a sample with no excluded periods. All horizons
then share their regressors, and only the coefficients of the first lag are wanted. So each period
gets K weights, once, and every response is a weighted sum of later values. Blocks are laid out as
in `bootstrap`.
"""

import numpy as np

from irfbands.base.arrays import Floats, Integers
from irfbands.kernels.algebra import clear, divide, forward_solve, scratch, store
from irfbands.kernels.bootstrap import Controls, Regressors, factorize
from irfbands.kernels.compiling import kernel, routine
from irfbands.kernels.lanes import LANES, Lanes, empty, padded, splat, unpack
from irfbands.kernels.products import add_product, multiply
from irfbands.kernels.sampling import Process, Recipe, Words, sample_space, simulate_block, windows

_RUN = 32  # periods whose weights stay in the first-level cache


def project_samples(
    process: Process, words: Words, controls: Controls, steps: int
) -> tuple[Floats, Floats, Floats]:
    """The first projection's slopes and factor, and the later responses (draws, steps, K, K).

    `controls` are those of the common sample.
    """
    (size, states), room = process.slopes.shape, padded(words.count)
    slopes, factors = empty(size, states, room), empty(size, size, room)
    responses = empty(steps * size, size, room)
    _project(process.recipe, words.blocks, controls.for_kernel, slopes, factors, responses)
    responses = responses.reshape(steps, size, size, room)
    return unpack(slopes, words.count), unpack(factors, words.count), unpack(responses, words.count)


@routine
def _net_of_controls(weights: Lanes, constant: bool, basis: Floats) -> None:
    for control in range(-1 if constant else 0, len(basis)):
        even = 1.0 / np.sqrt(len(weights))
        for k in range(weights.shape[1]):
            total = splat(0.0)
            for t in range(len(weights)):
                total += (even if control < 0 else basis[control, t]) * weights[t, k]
            for t in range(len(weights)):
                weights[t, k] -= (even if control < 0 else basis[control, t]) * total


@kernel
def _project(
    recipe: Recipe,
    words: Integers,
    controls: Regressors,
    slopes: Floats,
    factors: Floats,
    all_responses: Floats,
) -> None:
    size, states, count = slopes.shape
    y, lags, width = sample_space(recipe), states // size, len(all_responses)
    periods = len(y) - lags - width // size + 1
    moments, sums = scratch(states + size, states + size), scratch(size, states + size)
    rows, factor, columns = scratch(2 * size, states), scratch(size, size), scratch(states, size)
    weights, responses = scratch(periods, size), scratch(width, size)
    past, later = windows(y, states), windows(y[lags:], width)
    for block in range(count // LANES):
        simulate_block(recipe, words[block], y)
        factorize(y[: lags + periods], controls, sums, moments)
        clear(columns)
        for i in range(size):
            columns[i, i] = splat(1.0)
        forward_solve(moments, columns)
        for i in range(size):
            for j in range(states):
                rows[i, j], rows[size + i, j] = moments[states + i, j], columns[j, i]
            for j in range(i + 1):
                factor[i, j] = moments[states + i, states + j] * (1.0 / np.sqrt(periods))
        divide(rows, moments)  # the slopes, above the first K rows of (X'X)⁻¹
        for i in range(size):
            for j in range(states):  # a window has the oldest lag first
                columns[states - size - j // size * size + j % size, i] = rows[size + i, j]
        multiply(weights, past, columns)
        _net_of_controls(weights, controls[0], controls[1])
        clear(responses)
        for first in range(0, periods, _RUN):
            add_product(
                responses, later[first : first + _RUN].T, weights[first : first + _RUN], 1.0
            )
        store(slopes, block, rows)
        store(factors, block, factor)
        store(all_responses, block, responses)
