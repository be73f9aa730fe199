"""Timing and memory."""

import os
import statistics
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable, Mapping
from pathlib import Path

Row = dict[str, object]

_TURNS = 7
_TURN, _LONG = 0.06, 5.0  # seconds
_PEAK_OF_CHILDREN = (
    "import resource, subprocess, sys;"
    "subprocess.run(sys.argv[1:], check=True, capture_output=True);"
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def race(contenders: Mapping[str, Callable[[], object]]) -> dict[str, float]:
    """Warm seconds: the geometric mean, over turns, of each turn's median.

    The contenders take short turns, so a spell in which the machine is slow cancels in their ratio.
    One that takes over `_LONG` seconds has a single turn.
    """
    for work in contenders.values():
        work()
    times: dict[str, list[float]] = {name: [] for name in contenders}
    for _ in range(_TURNS):
        for name, work in contenders.items():
            if not times[name] or times[name][0] < _LONG:
                deadline, calls = time.perf_counter() + _TURN, [seconds(work)]
                while time.perf_counter() < deadline:
                    calls.append(seconds(work))
                times[name].append(statistics.median(calls))
    return {name: statistics.geometric_mean(values) for name, values in times.items()}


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


def programs() -> dict[str, Path]:
    """The folders with `python` and `irfbands`: ours, and those of `IRFBANDS_BASELINE`, if set.

    That names another checkout, in which `make environment` has been run.
    """
    other = os.environ.get("IRFBANDS_BASELINE")
    own = {"own": Path(sys.executable).parent}
    return own | {"baseline": Path(other, ".venv", "bin")} if other else own
