"""How often the forecast bands of `analyze` hold a whole future path."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

import irfbands as ib
from evidence.forecasts import cases
from evidence.processes import FRED_QD, PROCESSES
from evidence.truths import real_series, truth_of
from evidence.wrong_truths import wrong_truth
from irfbands.base import notes
from irfbands.base.arrays import Floats

_EARLIEST = 0.75  # of a truth's dates, at which a sample may end
_GIVEN = 4  # periods of the last series that the scenario takes as given
COLUMNS = ["case", "sample", "scenario", "method", "variable", "covered", "width", "p_value"]


class _Trial(NamedTuple):
    past: pd.DataFrame
    future: pd.DataFrame
    difference: Floats | None = None
    """(horizon, K): the truth's own scenario less its baseline."""


def run_forecast_case(name: str, count: int = cases.SAMPLES) -> pd.DataFrame:
    """One row for each sample, scenario, band and variable."""
    trials = _history() if name == cases.HISTORY else _simulated(name, count)
    rows = [(name, at, *row) for at, trial in enumerate(trials) for row in _outcomes(trial, at)]
    return pd.DataFrame(rows, columns=COLUMNS)


def _history() -> Iterator[_Trial]:
    frame = real_series(FRED_QD, cases.HISTORY_VARIABLES)
    for origin in pd.period_range(cases.FIRST_ORIGIN, cases.LAST_ORIGIN, freq="Q"):
        yield _Trial(frame.loc[:origin], frame.loc[origin + 1 : origin + cases.HORIZONS[4]])


def _simulated(name: str, count: int) -> Iterator[_Trial]:
    """Each sample ends at a random date, so that the futures meet calm times and volatile ones."""
    truth = truth_of(name) if name in PROCESSES else wrong_truth(name)
    generator = np.random.default_rng([cases.SEED, *name.encode()])
    horizon, errors = cases.HORIZONS[truth.year], "volatility" if truth.shocks.any() else "gaussian"
    responses = truth.reduced(horizon) @ truth.factor
    for _ in range(count):
        shocks = truth.draw_shocks(errors, generator)
        frame = pd.DataFrame(truth.series(shocks @ truth.factor.T)).add_prefix("y")
        end = generator.integers(round(_EARLIEST * len(frame)), len(frame) - horizon + 1)
        difference = true_difference(responses, shocks[end - len(frame) :][:horizon])
        yield _Trial(frame.iloc[:end], frame.iloc[end : end + horizon], difference)


def true_difference(responses: Floats, shocks: Floats) -> Floats:
    """(horizon, K): the part of these shocks' effect that the last series' first values reveal."""
    horizon, size = shocks.shape
    effects = sum(np.kron(np.eye(horizon, k=-lag), responses[lag]) for lag in range(horizon))
    given = effects[size - 1 :: size][:_GIVEN]
    return (effects @ np.linalg.pinv(given) @ given @ shocks.ravel()).reshape(shocks.shape)


def _outcomes(trial: _Trial, seed: int) -> Iterator[tuple[Any, ...]]:
    """The scenario is one that comes true."""
    past, future, difference = trial
    given = {"variable": future.columns[-1], "path": future.iloc[:_GIVEN, -1].tolist()}
    forecast = {"horizon": len(future), "scenarios": {"true": [given]}}
    with notes.collecting():
        result = ib.analyze(past, horizon=1, forecast=forecast, bands={"levels": 0.9}, seed=seed)
    judged = [(result.tables["forecast_bands"], future.to_numpy())]
    if difference is not None:
        judged += [
            (result.tables["scenario_differences"].assign(scenario="difference"), difference)
        ]
    p_value = result.tables["scenario_shocks"].p_value[0]
    for bands, paths in judged:
        true = np.resize(paths.T, len(bands))
        bands = bands.assign(covered=(bands.lower <= true) & (true <= bands.upper))
        for keys, own in bands.groupby(["scenario", "method", "variable"], sort=False):
            if own.lower.lt(own.upper).any():
                yield *keys, own.covered.all(), (own.upper - own.lower).mean(), p_value
