"""Two threads beside one, for 10,000 default draws"""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from benchmarks.arithmetic import multiply_add
from benchmarks.cases import standard_cases
from benchmarks.measuring import Row, milliseconds, race
from irfbands.kernels.lanes import LANES

_DRAWS = 10_000


def run() -> Iterator[Row]:
    for case in standard_cases():
        one, two = (partial(case.draw, n=_DRAWS, threads=threads) for threads in (1, 2))
        machine = {"alone": partial(_arithmetic, 1), "shared": partial(_arithmetic, 2)}
        times = race({"one": one, "two": two, **machine})
        yield {
            "Model": case.name,
            "One thread": milliseconds(times["one"]),
            "Ratio": f"{times['one'] / times['two']:.2f}",
            "Ratio of pure arithmetic": f"{times['alone'] / times['shared']:.2f}",
            "Identical": np.array_equal(one().paths, two().paths),
        }


def _arithmetic(threads: int) -> None:
    """Work that shares nothing: the most that a second thread can give on this machine."""
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(multiply_add, np.ones((4, 6 * LANES))))
