"""Two threads beside one"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.cases import standard_cases
from benchmarks.measuring import Row, milliseconds, race


def run() -> Iterator[Row]:
    for case in standard_cases():
        for method, count in (("residual", 2000), ("residual", 20_000), ("bias_corrected", 2000)):
            one, two = (partial(case.draw, method, count, threads) for threads in (1, 2))
            times = race({"one": one, "two": two})
            yield {
                "Variables, lags, T, H": case,
                "Method": f"`{method}`",
                "Draws": f"{count:,}",
                "One thread": milliseconds(times["one"]),
                "Ratio": f"{times['one'] / times['two']:.2f}",
                "Identical": np.array_equal(one().paths, two().paths),
            }
