"""The wait for a report"""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

import pandas as pd

from benchmarks.cases import analysed_cases
from benchmarks.measuring import Row, programs, resident_megabytes
from irfbands.data.builtin import us_macro

_IMPORTS = "import snakemake.api, pandas, numba, matplotlib.pyplot, statsmodels.api"
_TURNS = 3


def run() -> Iterator[Row]:
    with TemporaryDirectory() as name:
        folder, own = Path(name), programs()["own"]
        us_macro()[["infl", "unemp", "tbilrate"]].iloc[1:].to_csv(folder / "three.csv")
        three, kernels = ["run", str(folder / "three.csv")], folder / "kernels"
        first, later, imports = (
            _timed([f"{own}/irfbands", *three], folder / "first", kernels),
            [],
            [],
        )
        for turn in range(_TURNS):
            imports.append(_timed([sys.executable, "-c", _IMPORTS], folder, kernels))
            later.append(_timed([f"{own}/irfbands", *three], folder / f"later {turn}", kernels))
        unit, timed = sorted(imports)[_TURNS // 2], {}
        timed["Importing the libraries once"] = unit
        timed["`irfbands run` on three series, the first time"] = first
        timed["The same later, in a new folder"] = sorted(later)[_TURNS // 2]
        bundled = _snakemake(sys.executable, Path.cwd()), folder / "bundled", folder / "own"
        timed["The bundled `make`, compiling"] = _timed(*bundled)
        timed["The same, with nothing to do"] = _timed(*bundled)
        labels = {"own": "`irfbands run` on twelve monthly series", "baseline": "The baseline's"}
        monthly = ["run", str(_monthly_file(folder)), "--lags=12"]
        for key, own in programs().items():
            command, kernels = [f"{own}/irfbands", *monthly], folder / key
            _timed(
                [*command, "--horizon=1", "--variables=y1,y2,y3"], folder / f"warm {key}", kernels
            )
            timed[labels[key]] = _timed([*command, "--horizon=48"], folder / f"{key} run", kernels)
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


def _monthly_file(folder: Path) -> Path:
    values = analysed_cases()[-1].series
    months = pd.period_range("1960-01", periods=len(values), freq="M", name="month")
    pd.DataFrame(values, months).add_prefix("y").to_csv(folder / "monthly.csv")
    return folder / "monthly.csv"
