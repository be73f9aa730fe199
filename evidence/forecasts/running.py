"""How often the forecast bands of `analyze` hold a whole future path."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

import irfbands as ib
from evidence.forecasts import cases
from evidence.processes import FRED_QD, PROCESSES
from evidence.truths import real_series, truth_of
from evidence.wrong_truths import wrong_truth
from irfbands.base import notes

_EARLIEST = 0.75  # of a truth's dates, at which a sample may end
_GIVEN = 4  # periods of the last series that the scenario takes as given
COLUMNS = ["case", "sample", "scenario", "method", "variable", "covered", "width", "p_value"]


def run_forecast_case(name: str, count: int = cases.SAMPLES) -> pd.DataFrame:
    """One row for each sample, scenario, band and variable."""
    samples = _history() if name == cases.HISTORY else _simulated(name, count)
    rows = [
        (name, number, *row)
        for number, (past, future) in enumerate(samples)
        for row in _outcomes(past, future, number)
    ]
    return pd.DataFrame(rows, columns=COLUMNS)


def _history() -> Iterator[tuple[pd.DataFrame, pd.DataFrame]]:
    frame = real_series(FRED_QD, cases.HISTORY_VARIABLES)
    for origin in pd.period_range(cases.FIRST_ORIGIN, cases.LAST_ORIGIN, freq="Q"):
        yield frame.loc[:origin], frame.loc[origin + 1 : origin + cases.HORIZONS[4]]


def _simulated(name: str, count: int) -> Iterator[tuple[pd.DataFrame, pd.DataFrame]]:
    """Each sample ends at a random date, so that the futures meet calm times and volatile ones."""
    truth = truth_of(name) if name in PROCESSES else wrong_truth(name)
    generator = np.random.default_rng([cases.SEED, *name.encode()])
    horizon, errors = cases.HORIZONS[truth.year], "volatility" if truth.shocks.any() else "gaussian"
    for _ in range(count):
        frame = pd.DataFrame(truth.series(truth.draw_shocks(errors, generator) @ truth.factor.T))
        frame = frame.add_prefix("y")
        end = generator.integers(round(_EARLIEST * len(frame)), len(frame) - horizon + 1)
        yield frame.iloc[:end], frame.iloc[end : end + horizon]


def _outcomes(past: pd.DataFrame, future: pd.DataFrame, seed: int) -> Iterator[tuple[Any, ...]]:
    """The scenario is one that comes true."""
    given = {"variable": future.columns[-1], "path": future.iloc[:_GIVEN, -1].tolist()}
    forecast = {"horizon": len(future), "scenarios": {"true": [given]}}
    with notes.collecting():
        result = ib.analyze(past, horizon=1, forecast=forecast, bands={"levels": 0.9}, seed=seed)
    bands, p_value = result.tables["forecast_bands"], result.tables["scenario_shocks"].p_value[0]
    true = np.resize(future.to_numpy().T, len(bands))
    bands = bands.assign(covered=(bands.lower <= true) & (true <= bands.upper))
    for keys, own in bands.groupby(["scenario", "method", "variable"], sort=False):
        if own.lower.lt(own.upper).any():
            yield *keys, own.covered.all(), (own.upper - own.lower).mean(), p_value
