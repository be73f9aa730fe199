"""Two threads beside one"""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import product

import numpy as np

from benchmarks.arithmetic import multiply_add
from benchmarks.cases import standard_cases
from benchmarks.measuring import Row, milliseconds, race
from irfbands.kernels.lanes import LANES


def run() -> Iterator[Row]:
    for case in standard_cases():
        for method, count in product(("residual", "bias_corrected"), (2000, 20_000)):
            one, two = (partial(case.draw, method, count, threads) for threads in (1, 2))
            machine = {"alone": partial(_arithmetic, 1), "shared": partial(_arithmetic, 2)}
            times = race({"one": one, "two": two, **machine})
            yield {
                "Variables, lags, T, H": case,
                "Method": f"`{method}`",
                "Draws": f"{count:,}",
                "One thread": milliseconds(times["one"]),
                "Ratio": f"{times['one'] / times['two']:.2f}",
                "Ratio of pure arithmetic": f"{times['alone'] / times['shared']:.2f}",
                "Identical": np.array_equal(one().paths, two().paths),
            }


def _arithmetic(threads: int) -> None:
    """Work that shares nothing: the most that a second thread can give on this machine."""
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(multiply_add, np.ones((4, 6 * LANES))))
