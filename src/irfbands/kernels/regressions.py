"""Each simulated sample's regression in coordinates of the caller's choice, for restricted fits.

The columns are [lag 1 ... lag p, a term if there is one, current], net of the controls. Their
moments are turned into those of any combinations, and factorised. The layout is `bootstrap`'s.
"""

from dataclasses import dataclass

import numpy as np

from irfbands.base.arrays import Floats, Integers
from irfbands.kernels.algebra import cholesky, clear, forward_solve, scratch, store
from irfbands.kernels.bootstrap import Controls, Regressors, net_moments
from irfbands.kernels.compiling import kernel, routine
from irfbands.kernels.lanes import LANES, Lanes, empty, padded, plain, splat, unpack
from irfbands.kernels.sampling import Process, Recipe, Words, sample_space, simulate_block


@dataclass(frozen=True)
class Regressions:
    """With D the coefficients, L the regressors' factor and R that of the residuals' products."""

    whitened: Floats
    """(draws, K, n): R⁻¹ D L."""
    inverse_root: Floats
    """(draws, K, K): R⁻¹."""
    corner: Floats
    """(draws, m, m): the last rows and columns of L."""


def regress(
    process: Process, words: Words, controls: Controls, term: Floats, combine: Floats, corner: int
) -> Regressions:
    """The rows of `combine` make n regressors, and then the K outcomes, of the columns.

    `term` is (periods - p, 0 or 1), and net of the controls already.
    """
    size, room = len(process.slopes), padded(words.count)
    made = empty(size, len(combine), room), empty(corner, corner, room)
    rows, columns = np.nonzero(combine)
    sparse = np.array([rows, columns], np.int64), plain(combine[rows, columns])
    _regress_all(process.recipe, words.blocks, controls.for_kernel, plain(term.T), *sparse, *made)
    both, lower = (unpack(each, words.count) for each in made)
    return Regressions(both[..., :-size], both[..., -size:], lower)


@routine
def _with_term(y: Lanes, term: Floats, moments: Lanes, full: Lanes) -> None:
    """Make `full` the whole symmetric matrix, with the term between the lags and the rest."""
    size, width = y.shape[1], len(moments)
    states, extra = width - size, len(term)
    for i in range(width):
        row = i if i < states else i + extra
        for j in range(i + 1):
            column = j if j < states else j + extra
            full[row, column] = full[column, row] = moments[i, j]
        if extra:
            first, total = states // size - (i // size + 1 if i < states else 0), splat(0.0)
            for t in range(term.shape[1]):
                total += term[0, t] * y[first + t, i % size]
            full[row, states] = full[states, row] = total
    if extra:
        squares = 0.0
        for value in term[0]:
            squares += value * value
        full[states, states] = splat(squares)


@kernel
def _regress_all(
    recipe: Recipe,
    words: Integers,
    controls: Regressors,
    term: Floats,
    places: Integers,
    weights: Floats,
    whitened: Floats,
    corners: Floats,
) -> None:
    size, width, count = whitened.shape
    y, regressors, corner = sample_space(recipe), width - size, len(corners)
    moments, sums = scratch(width - len(term), width - len(term)), scratch(size, width - len(term))
    full, half, rows = scratch(width, width), scratch(width, width), scratch(size, width)
    root, lower = scratch(size, size), scratch(corner + 1, corner + 1)
    for block in range(count // LANES):
        simulate_block(recipe, words[block], y)
        net_moments(y, controls, sums, moments)
        _with_term(y, term, moments, full)
        clear(half)
        for entry in range(len(weights)):
            for j in range(width):
                half[places[0, entry], j] += weights[entry] * full[places[1, entry], j]
        clear(full)
        for entry in range(len(weights)):
            for i in range(places[0, entry], width):
                full[i, places[0, entry]] += weights[entry] * half[i, places[1, entry]]
        cholesky(full)
        for i in range(size):
            for j in range(regressors):
                rows[i, j] = full[regressors + i, j]
            for j in range(size):
                root[i, j] = full[regressors + i, regressors + j]
                rows[i, regressors + j] = splat(1.0 if i == j else 0.0)
        forward_solve(root, rows)
        store(whitened, block, rows)
        for i in range(corner):
            for j in range(i + 1):
                lower[i, j] = full[regressors - corner + i, regressors - corner + j]
        store(corners, block, lower)
