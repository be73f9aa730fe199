"""The wait for a report"""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

import numpy as np
import pandas as pd
import yaml

from benchmarks.measuring import Row, resident_megabytes
from irfbands.data.builtin import us_macro

_IMPORTS = "import snakemake.api, pandas, numba, matplotlib.pyplot, statsmodels.api"
_TURNS = 3


def run() -> Iterator[Row]:
    """`IRFBANDS_BASELINE` may name another checkout, in which `make environment` has been run."""
    with TemporaryDirectory() as name:
        folder = Path(name)
        us_macro()[["infl", "unemp", "tbilrate"]].iloc[1:].to_csv(folder / "three.csv")
        analyse = [
            str(Path(sys.executable).with_name("irfbands")),
            "run",
            str(folder / "three.csv"),
        ]
        first, later, imports = _timed(analyse, folder / "first", folder / "kernels"), [], []
        for turn in range(_TURNS):
            imports.append(_timed([sys.executable, "-c", _IMPORTS], folder, folder / "kernels"))
            later.append(_timed(analyse, folder / f"later {turn}", folder / "kernels"))
        unit, timed = sorted(imports)[_TURNS // 2], {}
        timed["Importing the libraries once"] = unit
        timed["`irfbands run` on three series, the first time"] = first
        timed["The same later, in a new folder"] = sorted(later)[_TURNS // 2]
        bundled = _snakemake(sys.executable, Path.cwd()), folder / "bundled", folder / "anew"
        timed["The bundled `make`, compiling"] = _timed(*bundled)
        timed["The same, with nothing to do"] = _timed(*bundled)
        if other := os.environ.get("IRFBANDS_BASELINE"):
            command = _snakemake(f"{other}/.venv/bin/python", Path(other))
            timed["The baseline's `make`, compiling"] = _timed(
                command, folder / "old", folder / "its"
            )
        monthly = [*bundled[0], f"--configfile={_monthly_config(folder)}"]
        label = "Monthly: 12 variables, 12 lags, 48 horizons"
        timed[label] = _timed(monthly, folder / "monthly", folder / "anew")
    for label, (seconds, megabytes) in timed.items():
        yield {
            "Run": label,
            "Time": f"{seconds:.1f} s",
            "Ratio to the imports": f"{seconds / unit[0]:.1f}",
            "Largest process": f"{megabytes:,.0f} MB",
        }


def _snakemake(python: str, checkout: Path) -> list[str]:
    return [python, "-m", "snakemake", "--cores=8", f"--snakefile={checkout / 'Snakefile'}"]


def _timed(command: list[str], folder: Path, kernels: Path) -> tuple[float, float]:
    """Seconds and megabytes, in `folder` and with that cache of compiled `kernels`."""
    folder.mkdir(exist_ok=True)
    with chdir(folder), patch.dict(os.environ, NUMBA_CACHE_DIR=str(kernels)):
        start = time.perf_counter()
        peak = resident_megabytes(command)
        return time.perf_counter() - start, peak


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
