"""Whole runs of `snakemake --cores 8`"""

import os
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

import numpy as np
import pandas as pd
import yaml

from benchmarks.measuring import Row, resident_megabytes


def run() -> Iterator[Row]:
    with TemporaryDirectory() as name, patch.dict(os.environ, NUMBA_CACHE_DIR=f"{name}/kernels"):
        folder, bundled = Path(name), Path("config/config.yaml").resolve()
        yield _timed("Bundled analyses, from cold, compiling", folder / "bundled", bundled)
        yield _timed("The same, with nothing to do", folder / "bundled", bundled)
        label = "Monthly: 12 variables, 12 lags, 48 horizons, 2,000 draws"
        yield _timed(label, folder / "monthly", _monthly_config(folder))


def _timed(label: str, folder: Path, config: Path) -> Row:
    command = [sys.executable, "-m", "snakemake", "--cores", "8", "--directory", str(folder)]
    start = time.perf_counter()
    peak = resident_megabytes([*command, "--configfile", str(config)])
    elapsed = time.perf_counter() - start
    return {"Run": label, "Time": f"{elapsed:.1f} s", "Largest process": f"{peak:,.0f} MB"}


def _monthly_config(folder: Path) -> Path:
    """Sixty years of persistent series."""
    generator, values = np.random.default_rng(0), np.zeros((720, 12))
    for t in range(1, len(values)):
        values[t] = (
            0.97 * values[t - 1] + generator.standard_normal(12) + generator.standard_normal()
        )
    months = pd.period_range("1960-01", periods=len(values), freq="M", name="month")
    pd.DataFrame(values, months).add_prefix("y").to_csv(folder / "monthly.csv")
    analysis = {"data": {"file": str(folder / "monthly.csv")}, "model": {"lags": 12}, "horizon": 48}
    (folder / "monthly.yaml").write_text(yaml.safe_dump({"analyses": {"monthly": analysis}}))
    return folder / "monthly.yaml"
