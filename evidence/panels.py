"""Panels and single series whose truth is y = ρ y(-1) + z + e, analysed as a user would."""

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from evidence.applied_cases import SEED, PanelCase
from irfbands.api.analysis import analyze
from irfbands.base import notes
from irfbands.studies.replication.experiments.records import stream

_PRESAMPLE = 100


def run_panel_case(case: PanelCase, count: int = 200) -> pd.DataFrame:
    """One row for each sample: whether the 90% band holds ρʰ, and whether there is a warning."""
    truth, rows = case.root ** np.arange(case.horizon + 1), []
    for number, seed in enumerate(stream(SEED, case.name).spawn(count)):
        with notes.collecting():
            result = analyze(
                _sample(case, np.random.default_rng(seed)),
                horizon=case.horizon,
                bands={"methods": ["sup_t"], "levels": [0.9]},
                seed=number,
                **case.keys,
            )
        band = result.bands[result.bands.source != "asymptotic"]
        covered = ((band.lower <= truth + 1e-9) & (truth - 1e-9 <= band.upper)).all()
        warned = any(note.level == "warning" for note in result.notes)
        rows.append((case.name, number, covered, warned, band.estimate.iloc[-1] - truth[-1]))
    return pd.DataFrame(rows, columns=["case", "replication", "covered", "warned", "error"])


def _sample(case: PanelCase, generator: np.random.Generator) -> pd.DataFrame:
    """The column x is noise."""
    z, e, x = generator.standard_normal((3, case.units, _PRESAMPLE + case.periods))
    if case.common:
        z[:] = z[0]
    columns = {"y": lfilter([1], [1, -case.root], z + e), "z": z, "x": x}
    index = pd.MultiIndex.from_product([range(case.units), 1700 + np.arange(case.periods)])
    frame = pd.DataFrame(
        {name: each[:, _PRESAMPLE:].ravel() for name, each in columns.items()}, index
    )
    return frame.rename_axis(["unit", "year"]).reset_index()
