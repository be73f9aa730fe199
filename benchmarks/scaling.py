"""Ten times the rows, and ten times the draws (3 variables, 4 lags, 24 horizons, sup-t bands)"""

from collections.abc import Iterator
from functools import partial

import numpy as np

import irfbands as ib
from benchmarks.cases import Case, simulated
from benchmarks.measuring import Row, peak_megabytes, race


def run() -> Iterator[Row]:
    base = partial(_bands, Case("", simulated(200, 3), 4, 24), 2000)
    larger = {
        "2,000 rows against 200": partial(_bands, Case("", simulated(2000, 3), 4, 24), 2000),
        "20,000 draws against 2,000": partial(_bands, base.args[0], 20_000),
    }
    times = race({"base": base, **larger})
    for name, work in larger.items():
        yield {
            "Change": name,
            "Time ratio": f"{times[name] / times['base']:.1f}",
            "Memory ratio": f"{peak_megabytes(work) / peak_megabytes(base):.1f}",
        }


def _bands(case: Case, count: int) -> list[ib.Band]:
    paths = case.draw(n=count).paths
    return [ib.band(paths[:, :, i, j], "sup_t") for i, j in np.ndindex(paths.shape[2:])]
