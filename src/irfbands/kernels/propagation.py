"""Impulse responses and forecasts of many VARs.

Paths are stored as (response, shock, horizon, draw). The kernel writes whole vectors, and a band
later finds the draws of each cell side by side, ready to be ranked. Callers see a transposed view.
"""

import numpy as np

from irfbands.base.arrays import Flags, Floats
from irfbands.kernels.algebra import advance, load, scratch
from irfbands.kernels.compiling import kernel
from irfbands.kernels.lanes import (
    LANES,
    as_lanes,
    empty,
    finish_streams,
    pack,
    padded,
    plain,
    splat,
    stream,
    unpack,
)

_CACHED_BYTES = 8_000_000  # larger paths would leave the cache before they are read


class PathStore:
    """Room for the responses of `count` draws, which threads may fill in separate runs."""

    def __init__(self, count: int, horizon: int, responses: int, shocks: int) -> None:
        self._packed = empty(responses, shocks, horizon + 1, padded(count))
        self.paths = self._packed[..., :count].transpose(3, 2, 0, 1)

    def fill(
        self, first: int, slopes: Floats, units: Floats, impact: Floats, cumulated: Flags
    ) -> None:
        """Compute the draws from `first`, a multiple of `LANES`.

        The slopes are multiplied by `units` (K, K p), and `cumulated` flags responses.
        """
        _propagate(
            pack(slopes), units, pack(impact), np.array(cumulated), self._packed, first // LANES
        )


def cholesky_responses(slopes: Floats, factor: Floats, horizon: int, cumulated: Flags) -> Floats:
    """(models, horizon + 1, K, K): Ψ P."""
    store = PathStore(len(factor), horizon, *factor.shape[1:])
    store.fill(0, slopes, np.ones(slopes.shape[1:]), factor, cumulated)
    return store.paths


def continued(slopes: Floats, start: Floats, forcing: Floats) -> Floats:
    """(draws, steps, K): y_t = slopes (y_{t-1}, ..., y_{t-p}) + `forcing`_t, after the p rows of
    `start`, oldest first."""
    paths = np.array(pack(forcing))
    _continue(pack(slopes), plain(start[::-1]).ravel(), paths)
    return unpack(paths, len(forcing))


@kernel
def _continue(all_slopes: Floats, start: Floats, packed: Floats) -> None:
    steps, size, count = packed.shape
    slopes, history = scratch(size, len(start)), scratch(steps * size + len(start), 1)
    paths = as_lanes(packed)
    for j in range(len(start)):
        history[steps * size + j, 0] = splat(start[j])
    for block in range(count // LANES):
        load(slopes, all_slopes, block)
        for step in range(steps):
            row = (steps - 1 - step) * size
            advance(slopes, history, row, len(start) // size)
            for i in range(size):
                history[row + i, 0] += paths[step, i, block]
                paths[step, i, block] = history[row + i, 0]


@kernel
def _propagate(
    all_slopes: Floats,
    units: Floats,
    impacts: Floats,
    cumulated: Flags,
    packed: Floats,
    first_block: int,
) -> None:
    size, states, count = all_slopes.shape
    _, shocks, steps, room = packed.shape
    slopes, history = scratch(size, states), scratch(steps * size + states, shocks)
    given, impact, paths = as_lanes(all_slopes), as_lanes(impacts), as_lanes(packed).ravel()
    totals, large = scratch(size, shocks), packed.nbytes > _CACHED_BYTES
    for block in range(count // LANES):
        for i in range(size):
            for j in range(states):
                slopes[i, j] = given[i, j, block] * units[i, j]
            for j in range(shocks):
                history[(steps - 1) * size + i, j] = impact[i, j, block]
        for horizon in range(steps):
            row = (steps - 1 - horizon) * size
            if horizon:
                advance(slopes, history, row, horizon)
            for i in range(size):
                for j in range(shocks):
                    value = history[np.uint64(row + i), j]
                    if cumulated[i]:
                        value = totals[i, j] = value + totals[i, j] if horizon else value
                    cell = (i * shocks + j) * steps + horizon
                    place = cell * (room // LANES) + first_block + block
                    if large:
                        stream(paths, place, value)
                    else:
                        paths[np.uint64(place)] = value
    finish_streams()
