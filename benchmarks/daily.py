"""`analyze` on 20,000 days, with three series, 5 lags and 20 horizons, up to its bands"""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy.signal import lfilter

import irfbands as ib
from benchmarks.measuring import Row, race

_SIZE = {"lags": 5, "horizon": 20}
_LP = {**_SIZE, "model": {"estimator": "lp"}}
_SHOCK = {**_LP, "external": ["z"], "identification": {"scheme": "observed"}}
PROJECTIONS: dict[str, dict[str, Any]] = {
    "Projections of the system": _LP,
    "Projections on a shock": _SHOCK,
    "The same in two states": _SHOCK | {"state": {"column": "y", "above": 0}},
}


def daily(rows: int) -> pd.DataFrame:
    """The shock z, and two series that it moves."""
    z, *errors = np.random.default_rng(0).standard_normal((3, rows))
    x, y = (lfilter([1], [1, -root], z + e) for root, e in zip((0.9, 0.5), errors, strict=True))
    return pd.DataFrame({"z": z, "x": x, "y": y}, pd.period_range("1960", periods=rows, freq="D"))


def run() -> Iterator[Row]:
    frame, models = daily(20_000), {"VAR": _SIZE, **PROJECTIONS}
    times = race({name: partial(ib.analyze, frame, **keys) for name, keys in models.items()})
    for name, own in times.items():
        yield {"Model": name, "Time": f"{own:.1f} s", "Ratio": f"{own / times['VAR']:.1f}"}
