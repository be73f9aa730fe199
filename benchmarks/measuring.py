"""Timing and memory."""

import statistics
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable, Iterable, Mapping

Row = dict[str, object]

_BUDGET = 3.0  # seconds for each contender
_PEAK_OF_CHILDREN = (
    "import resource, subprocess, sys;"
    "subprocess.run(sys.argv[1:], check=True, capture_output=True);"
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def race(contenders: Mapping[str, Callable[[], object]], turns: int = 5) -> dict[str, float]:
    """Median warm seconds. The contenders take turns, so that drift in the machine hits all."""
    first = {name: seconds(work) for name, work in contenders.items()}
    times: dict[str, list[float]] = {name: [] for name in contenders}
    for turn in range(turns):
        for name, work in contenders.items():
            if turn == 0 or first[name] < _BUDGET or times[name][0] < _BUDGET:
                deadline = time.perf_counter() + _BUDGET / 3 / turns
                times[name].append(seconds(work))
                while time.perf_counter() < deadline:
                    times[name].append(seconds(work))
    return {name: statistics.median(values) for name, values in times.items()}


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def peak_megabytes(work: Callable[[], object]) -> float:
    """What `work` allocates through Python, NumPy and Numba."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def resident_megabytes(command: list[str]) -> float:
    """The peak resident size of the largest process that `command` starts."""
    watcher = [sys.executable, "-c", _PEAK_OF_CHILDREN, *command]
    peak = int(subprocess.run(watcher, check=True, stdout=subprocess.PIPE).stdout)
    return peak / 1e6 * (1 if sys.platform == "darwin" else 1024)


def milliseconds(value: float) -> str:
    return f"{1e3 * value:,.{1 if value < 0.1 else 0}f} ms"


def markdown(rows: Iterable[Row]) -> str:
    table = list(rows)
    lines = [list(table[0]), ["---"] * len(table[0]), *(row.values() for row in table)]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)
