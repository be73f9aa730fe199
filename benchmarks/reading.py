"""Reading files of up to 5 million cells"""

import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from benchmarks.measuring import Row

OTHER = "IRFBANDS_OTHER_PYTHON"
"""A variable that may name the Python of another version of irfbands, to be timed beside this."""

_READING = """
import sys, time, warnings
from irfbands import InputError, read_series
warnings.simplefilter("ignore")
start = time.process_time()
try:
    read_series(sys.argv[1])
except InputError:
    sys.exit(2)
print(time.process_time() - start)
"""


def _daily(cells: int, width: int) -> pd.DataFrame:
    days = pd.period_range("1800-01-01", periods=cells // width - 1, name="date")
    values = np.random.default_rng(0).normal(100, 20, (len(days), width - 1)).round(2)
    return pd.DataFrame(values, days).add_prefix("x")


def _long(cells: int, path: Path) -> None:
    _daily(cells // 3, 1000).stack().rename_axis(["date", "series"]).rename("value").to_csv(path)


_FILES: dict[str, Callable[[int, Path], object]] = {
    "CSV, 100 columns": lambda cells, path: _daily(cells, 100).to_csv(path),
    "CSV, 5,000 columns": lambda cells, path: _daily(cells, 5000).to_csv(path),
    "CSV, decimal commas": lambda cells, path: _daily(cells, 100).to_csv(
        path, sep=";", decimal=","
    ),
    "Whitespace, 10 columns, no dates": lambda cells, path: np.savetxt(
        path, np.random.default_rng(0).normal(100, 20, (cells // 10, 10)), "%.2f"
    ),
    "CSV, long, 999 series": _long,
    "xlsx, 100 columns": lambda cells, path: _daily(cells, 100).rename(str).to_excel(path),
}


def run() -> Iterator[Row]:
    """Processor time, of each call in a process of its own."""
    for label, write in _FILES.items():
        with TemporaryDirectory() as folder:
            path, times = Path(folder, "data.xlsx" if "xlsx" in label else "data.txt"), {}
            for cells in (1_250_000, 5_000_000):
                write(cells, path)
                times[cells] = _seconds(sys.executable, path)
            row: Row = {"File": label} | {f"{n:,} cells": f"{t:.1f} s" for n, t in times.items()}
            if other := os.environ.get(OTHER):
                time = _seconds(other, path)
                shown = (
                    "refused"
                    if np.isnan(time)
                    else f"{time:.1f} s, {time / times[cells]:.1f} times"
                )
                row["The other version"] = shown
            yield row


def _seconds(python: str, path: Path) -> float:
    """NaN if the file is refused."""
    done = subprocess.run([python, "-B", "-c", _READING, path], stdout=subprocess.PIPE)
    return np.nan if done.returncode == 2 else float(done.stdout)
