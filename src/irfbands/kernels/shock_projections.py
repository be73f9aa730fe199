"""Projections on an external series, and their standard errors, for many samples.

This is the plainest case of `estimators.projections.fit`, on lanes. A block's regressions
are scratch matrices (period, column, lane). The controls are made orthonormal once, and each
horizon's shorter sample updates the inverse of their cross-product.
"""

import numpy as np

from irfbands.base.arrays import Flags, Floats, Integers
from irfbands.kernels.algebra import clear, load, scratch
from irfbands.kernels.compiling import kernel, routine
from irfbands.kernels.lanes import LANES, Lanes, as_lanes, if_less, pack, splat, sqrt, unpack
from irfbands.kernels.products import multiply


def project_samples(
    samples: Floats,
    controls: Floats,
    kept: Flags,
    regressor: int,
    current: list[int],
    *,
    common: bool,
    differenced: bool,
    cumulated: Flags,
    bandwidth: int,
) -> tuple[Floats, Floats]:
    """Responses and standard errors (draws, H + 1, K) of `samples` (draws, periods, columns).

    The columns are the external series, the K variables and any others. `current` lists those that
    are controls at t too. `controls` lacks the first rows, as many as there are lags.
    `kept` (H + 1, rows) flags the rows that each horizon uses.
    """
    packed = pack(samples)
    results = np.empty((2, len(kept), len(cumulated), packed.shape[-1]))
    options = (
        np.array(kept, order="C"),
        regressor,
        np.array(current, np.int64),
        common,
        differenced,
        np.array(cumulated),
        bandwidth,
    )
    _project(packed, np.array(controls, order="C"), *options, results)
    return unpack(results[0], len(samples)), unpack(results[1], len(samples))


@routine
def _orthonormal_controls(
    y: Lanes, controls: Floats, current: Integers, started: Flags, rows: Lanes, columns: Lanes
) -> None:
    """By Gram-Schmidt over the periods `started`; as `rows` (control, period), and transposed."""
    periods = len(started)
    fixed, lags, width = controls.shape[1], len(y) - len(controls), y.shape[1]
    for j in range(len(rows)):
        lag, k = divmod(j - fixed, width)
        if lag >= lags:
            lag, k = -1, current[j - fixed - lags * width]
        for t in range(periods):
            value = splat(controls[t, j]) if j < fixed else y[t + lags - 1 - lag, k]
            rows[j, t] = value if started[t] else splat(0.0)
        for i in range(j + 1):
            weight = splat(0.0)
            for t in range(periods):
                weight += rows[i, t] * rows[j, t]
            if i < j:
                for t in range(periods):
                    rows[j, t] -= weight * rows[i, t]
            else:
                scale = 1.0 / sqrt(weight)
                for t in range(periods):
                    rows[j, t] = columns[t, j] = rows[j, t] * scale


@routine
def _drop_period(inverse: Lanes, columns: Lanes, t: int, moved: Lanes) -> None:
    """Sherman and Morrison's update, with the first column of `moved` as work space."""
    rest = splat(1.0)
    for i in range(len(inverse)):
        entry = splat(0.0)
        for j in range(len(inverse)):
            entry += inverse[i, j] * columns[t, j]
        moved[i, 0] = entry
        rest -= entry * columns[t, i]
    for i in range(len(inverse)):
        entry = if_less(rest, 1e-10, 0.0, moved[i, 0] / rest)  # a dummy's only row changes nothing
        for j in range(len(inverse)):
            inverse[i, j] += entry * moved[j, 0]


@routine
def _bartlett_error(scores: Lanes, k: int, bandwidth: int) -> Lanes:
    window = squares = splat(0.0)
    for t in range(scores.shape[1] + bandwidth):
        if t < scores.shape[1]:
            window += scores[k, t]
        squares += window * window
        if t >= bandwidth:
            window -= scores[k, t - bandwidth]
    return sqrt(squares / (bandwidth + 1))


@kernel
def _project(
    samples: Floats,
    controls: Floats,
    kept: Flags,
    regressor: int,
    current: Integers,
    common: bool,
    differenced: bool,
    cumulated: Flags,
    bandwidth: int,
    all_results: Floats,
) -> None:
    steps, size, longest = all_results.shape[1], all_results.shape[2], len(controls)
    lags = len(samples) - longest
    count = controls.shape[1] + lags * samples.shape[1] + len(current)
    y, scores, results = (
        scratch(len(samples), samples.shape[1]),
        scratch(size, longest),
        as_lanes(all_results),
    )
    rows, columns, inverse = scratch(count, longest), scratch(longest, count), scratch(count, count)
    # The targets are the instrument, the regressor and the outcomes.
    targets, rest = scratch(longest, size + 2), scratch(longest, size + 2)
    outcomes, own = scratch(longest, size), scratch(count, count)
    started = kept.sum(axis=0) > 0
    moments, loadings = scratch(count, size + 2), scratch(count, size + 2)
    for block in range(samples.shape[2] // LANES):
        load(y, samples, block)
        periods = longest - (steps - 1 if common else 0)
        _orthonormal_controls(y, controls, current, started[:periods], rows, columns)
        clear(inverse)
        for i in range(count):
            inverse[i, i] = splat(1.0)
        for horizon in range(steps):
            if horizon and not common:
                periods -= 1
                _drop_period(inverse, columns, periods, moments)
            for i in range(count):
                for j in range(count):
                    own[i, j] = inverse[i, j]
            for t in range(periods):
                weight = 1.0 if kept[horizon, t] else 0.0
                if started[t] and not weight:  # its outcome is excluded at this horizon alone
                    _drop_period(own, columns, t, moments)
                targets[t, 0] = weight * y[lags + t, 0]
                targets[t, 1] = weight * y[lags + t, regressor]
                for k in range(size):
                    lead = y[lags + t + horizon, 1 + k]
                    outcomes[t, k] = outcomes[t, k] + lead if differenced and horizon else lead
                    targets[t, 2 + k] = weight * outcomes[t, k]
            multiply(moments, rows[:, :periods], targets)
            multiply(loadings, own, moments)
            multiply(rest[:periods], columns, loadings)
            strength = splat(0.0)
            for t in range(periods):
                for k in range(size + 2):
                    rest[t, k] = targets[t, k] - rest[t, k] if kept[horizon, t] else splat(0.0)
                strength += rest[t, 0] * rest[t, 1]
            scale = 1.0 / strength
            for k in range(size):
                slope, carried = splat(0.0), cumulated[k] and horizon > 0
                for t in range(periods):
                    slope += rest[t, 0] * rest[t, 2 + k]
                slope *= scale
                for t in range(longest):
                    score = splat(0.0)
                    if t < periods:
                        score = rest[t, 0] * (rest[t, 2 + k] - slope * rest[t, 1]) * scale
                    scores[k, t] = scores[k, t] + score if carried else score
                results[0, horizon, k, block] = (
                    slope + results[0, horizon - 1, k, block] if carried else slope
                )
                results[1, horizon, k, block] = _bartlett_error(scores, k, bandwidth)
