"""Bayesian VARs on one thread: 2,000 accepted draws of Uhlig's model, and a large model's memory"""

import os
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import tsecon

import irfbands as ib
from benchmarks.cases import DRAWS, monthly_levels
from benchmarks.measuring import Row, milliseconds, race, resident_megabytes, seconds
from irfbands.config.project import Project, read_yaml

_LARGE = "from benchmarks.signs import large_model; large_model()"


def run() -> Iterator[Row]:
    blank = dict.fromkeys(["Model", "Time", "Effective draws", "tsecon", "Peak memory"], "")
    if folder := os.environ.get("IRFBANDS_REFERENCE_DATA"):
        yield blank | _uhlig(Path(folder, "studies", "Uhlig2005_Data.xlsx"))
    megabytes: list[float] = []
    time = seconds(lambda: megabytes.append(resident_megabytes([sys.executable, "-c", _LARGE])))
    yield blank | {
        "Model": "Minnesota prior (20, 13, 600, 48), the whole analysis",
        "Time": f"{time:.0f} s",
        "Peak memory": f"{megabytes[0]:,.0f} MB",
    }


def large_model() -> None:
    ib.analyze(monthly_levels(20), model={"lags": 13, "prior": {"name": "minnesota"}}, horizon=48)


def _uhlig(path: Path) -> Row:
    """tsecon has a constant and a Minnesota prior, which is made loose here."""
    analysis = Project.parse(read_yaml("config/uhlig.yaml")).analyses["uhlig"]
    raw, scheme = ib.read_series(path), analysis.identification
    frame = pd.DataFrame({name: raw[x.column] * x.scale for name, x in analysis.variables.items()})
    signs = [
        (list(frame).index(each.response), 0, step, "+" if each.direction > 0 else "-")
        for each in scheme.restrictions["monetary"]
        for step in each.steps
    ]
    sizes = {"lags": analysis.model.lags, "horizon": analysis.horizon}
    ours = partial(
        ib.draw_responses, frame, n=DRAWS, trend="n", identification=scheme.model_dump(), **sizes
    )
    theirs = partial(
        tsecon.sign_restricted_svar,
        np.ascontiguousarray(frame),
        signs,
        n_draws=DRAWS,
        lambda1=10.0,
        **sizes,
    )
    times, accepted = race({"ours": ours, "tsecon": theirs}), theirs()["diagnostics"]["accepted"]
    return {
        "Model": "Uhlig (6, 12, 468, 60), the draws and their central model",
        "Time": f"{milliseconds(times['ours'])}, {times['tsecon'] / times['ours']:.1f}×",
        "Effective draws": f"{ours().effective:,.0f}",
        "tsecon": f"{milliseconds(times['tsecon'])} for {accepted:,}",
    }
