"""2,000 default draws of a panel, beside fits of all its regressions by linearmodels"""

import os
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from linearmodels import PanelOLS

from benchmarks.measuring import Row, milliseconds, race
from irfbands.config.analysis import part_of
from irfbands.config.draws import Sampling
from irfbands.config.model import Specification
from irfbands.config.project import ProjectAnalysis, read_yaml
from irfbands.config.series import Cleaning
from irfbands.data.cleaning import clean
from irfbands.data.loading import load_series
from irfbands.data.sample import Sample
from irfbands.estimators.draws import draw
from irfbands.estimators.model import estimate_sample
from irfbands.estimators.request import Request

_CONFIG = Path(__file__).parents[1] / "config" / "jorda_schularick_taylor.yaml"


def run() -> Iterator[Row]:
    keys = read_yaml(_CONFIG)["analyses"]["macrohistory"]
    label, sample, analysis = _example(keys)
    specification, lags = part_of(analysis, Specification), int(analysis.model.lags)

    def ours() -> object:
        estimate, seed = estimate_sample(sample, specification), np.random.SeedSequence(1)
        return draw(Request(analysis.kind.recommended, estimate, Sampling(), seed))

    by_unit = _dated(sample.frame).groupby(level=0)
    regressors = pd.concat(
        [by_unit.shift(lag).add_suffix(f" {lag}") for lag in range(lags)], axis=1
    )
    tables = [
        regressors.assign(outcome=by_unit[name].shift(-horizon)).dropna()
        for name in sample.variables
        for horizon in range(1, analysis.horizon + 1)
    ]

    def theirs() -> object:
        models = (PanelOLS(x.outcome, x[regressors.columns], entity_effects=True) for x in tables)
        return [model.fit(cov_type="kernel") for model in models]

    times = race({"ours": ours, "theirs": theirs})
    yield {
        "Panel": label,
        "Estimate and draws": milliseconds(times["ours"]),
        f"linearmodels, {len(tables)} regressions": milliseconds(times["theirs"]),
        "Ratio": f"{times['ours'] / times['theirs']:.2f}",
    }


def _example(keys: dict) -> tuple[str, Sample, ProjectAnalysis]:
    """The shipped one if its file is at hand, and otherwise noise of its size."""
    folder = os.environ.get("IRFBANDS_REFERENCE_DATA", "")
    data = keys["data"] | {"file": Path(folder, "studies", "JSTdatasetR6.xlsx")}
    analysis = ProjectAnalysis.parse(keys | {"data": data})
    if data["file"].is_file():
        raw = load_series(analysis.data, analysis.columns())
        return "Jordà, Schularick and Taylor", clean(raw, part_of(analysis, Cleaning)), analysis
    years = pd.period_range("1870", "2020", freq="Y")
    index = pd.MultiIndex.from_product([list("ABCDEFGHIJKLMNOPQR"), years])
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(len(index), 3)), index, list("xyz"))
    return "Simulated", Sample(frame, tuple(frame)), analysis


def _dated(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.set_axis(frame.index.set_levels(frame.index.levels[1].year, level=1))
