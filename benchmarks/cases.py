"""The models that are timed."""

import warnings
from dataclasses import dataclass

import numpy as np
import pandas as pd

import irfbands as ib
from irfbands.base.arrays import Floats
from irfbands.data.builtin import us_macro

DRAWS = 2000

warnings.simplefilter("ignore", ib.IrfbandsWarning)


@dataclass(frozen=True)
class Case:
    series: Floats
    lags: int
    horizon: int

    def __str__(self) -> str:
        rows, variables = self.series.shape
        return f"{variables}, {self.lags}, {rows}, {self.horizon}"

    def draw(self, method: str | None, n: int = DRAWS, threads: int = 1) -> ib.Draws:
        return ib.draw_responses(self.series, self.lags, self.horizon, method, n, threads=threads)


def simulated(rows: int, variables: int, persistence: float = 0.9) -> Floats:
    """Each series follows its own past and that of the one before it."""
    generator, values = np.random.default_rng(0), np.zeros((rows + 100, variables))
    slopes = np.diag([persistence] + [0.5] * (variables - 1)) + 0.5 * np.eye(variables, k=-1)
    for t in range(1, len(values)):
        values[t] = slopes @ values[t - 1] + generator.standard_normal(variables)
    return values[100:]


def six_levels() -> pd.DataFrame:
    """Trending log levels: the hardest data for the kernels."""
    macro = us_macro()
    logs = 100 * np.log(macro[["m1", "realgdp", "cpi", "realinv"]])
    return pd.concat([macro.tbilrate, logs, macro.unemp], axis=1)


def standard_cases() -> list[Case]:
    monetary = us_macro().loc["1960Q1":"2007Q1", ["infl", "unemp", "tbilrate"]]
    return [
        Case(simulated(100, 2), 1, 10),
        Case(np.ascontiguousarray(monetary), 4, 24),
        Case(np.ascontiguousarray(six_levels()), 4, 24),
    ]
