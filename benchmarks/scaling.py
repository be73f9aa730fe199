"""Ten times the rows, units or draws: `analyze` up to its bands"""

from collections.abc import Iterator
from functools import partial
from typing import Any

import pandas as pd

import irfbands as ib
from benchmarks.cases import simulated
from benchmarks.daily import PROJECTIONS, daily
from benchmarks.measuring import Row, peak_megabytes, race

_PANEL = PROJECTIONS["Projections on a shock"] | {
    "data": {"panel": "unit"},
    "lags": 2,
    "horizon": 8,
}


def run() -> Iterator[Row]:
    var, panel = partial(_bands, simulated(200, 3), lags=4, horizon=24), partial(_bands, **_PANEL)
    shock = partial(_bands, **PROJECTIONS["Projections on a shock"])
    pairs = {
        "A VAR, 2,000 rows against 200": (
            var,
            partial(var.func, simulated(2000, 3), **var.keywords),
        ),
        "A VAR, 20,000 draws against 2,000": (var, partial(var, draws={"n": 20_000})),
        "Projections on a shock, 20,000 days against 2,000": [
            partial(shock, daily(rows)) for rows in (2000, 20_000)
        ],
        "A panel of 40 periods, 500 units against 50": [
            partial(panel, _panel(units)) for units in (50, 500)
        ],
    }
    for name, (small, large) in pairs.items():
        times = race({"small": small, "large": large})
        yield {
            "Change": name,
            "Time ratio": f"{times['large'] / times['small']:.1f}",
            "Memory ratio": f"{peak_megabytes(large) / peak_megabytes(small):.1f}",
        }


def _bands(series: Any, **keys: Any) -> pd.DataFrame:
    return ib.analyze(series, **keys).bands


def _panel(units: int) -> pd.DataFrame:
    index = pd.MultiIndex.from_product(
        [range(units), pd.period_range("1980", periods=40, freq="Y")]
    )
    return daily(len(index)).set_axis(index.set_names(["unit", "year"]))
