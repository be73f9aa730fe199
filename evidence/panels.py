"""Panels and single series whose truth is y = ρ y(-1) + z + e."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from evidence.applied_cases import SEED, PanelCase
from irfbands.bands.building import response_bands
from irfbands.base import notes
from irfbands.config.analysis import Analysis, with_panel
from irfbands.config.bands import BandSettings
from irfbands.estimators.covariance import asymptotic_covariance
from irfbands.estimators.design import Columns, Design, design_from_arrays
from irfbands.estimators.draws import draw
from irfbands.estimators.model import estimate_model, review
from irfbands.estimators.request import Request
from irfbands.studies.coverage import streams
from irfbands.studies.replication.experiments.records import stream
from irfbands.tables.checks import check_tables

_PRESAMPLE = 100


def run_panel_case(case: PanelCase, count: int = 200) -> pd.DataFrame:
    """One row for each sample: whether the 90% band holds ρʰ, and whether there is a warning."""
    keys = with_panel({**case.keys, "horizon": case.horizon}, {"panel": case.units > 1})
    analysis, rows = Analysis.parse(keys), []
    truth = case.root ** np.arange(case.horizon + 1)[:, None, None]
    method, errors = analysis.kind.recommended, analysis.covariance
    for number in range(count):
        data, seed = streams(stream(SEED, case.name), number)
        with notes.collecting() as said:
            estimate = estimate_model(_sample(case, np.random.default_rng(data)), analysis)
            review(estimate)
            check_tables(estimate, errors, ())
            draws = draw(Request(method, estimate, analysis.draws, seed, covariance=errors))
            pivot = asymptotic_covariance(estimate, errors)
            band = response_bands(draws, "sup_t", BandSettings(levels=[0.9]), pivot)
        warned, error = any(x.level == "warning" for x in said), (draws.estimate - truth)[-1].item()
        rows.append((case.name, number, not band.misses(truth).any(), warned, error))
    return pd.DataFrame(rows, columns=["case", "replication", "covered", "warned", "error"])


def _sample(case: PanelCase, generator: np.random.Generator) -> Design:
    """The control x is noise."""
    z, e, x = generator.standard_normal((3, case.units, _PRESAMPLE + case.periods))
    if case.common:
        z[:] = z[0]
    y, z, x = (
        v[:, _PRESAMPLE:].reshape(-1, 1) for v in (lfilter([1], [1, -case.root], z + e), z, x)
    )
    return replace(
        design_from_arrays(y, ("y",), "c"),
        external=z[:, 0] if "external" in case.keys else None,
        external_name="z" if "external" in case.keys else None,
        others=Columns(x, ("x",)) if "controls" in case.keys else None,
        units=tuple(map(str, range(case.units))) if case.units > 1 else (),
    )
