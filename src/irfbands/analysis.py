"""A whole analysis in one call: the stages of the pipeline, without the files."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from irfbands import notes
from irfbands.config.analysis import Analysis, part_of
from irfbands.config.data import DataSettings
from irfbands.config.draws import DEFAULT_SEED, Run, Sampling
from irfbands.config.model import Specification
from irfbands.config.series import Cleaning
from irfbands.covariance.asymptotic import asymptotic_covariance
from irfbands.covariance.result import Covariance
from irfbands.data.cleaning import clean
from irfbands.data.frames import as_frame
from irfbands.data.sources import load_series
from irfbands.draws.request import Request
from irfbands.draws.result import Draws
from irfbands.draws.run import draw
from irfbands.errors import InputError, about
from irfbands.estimation import estimate_sample
from irfbands.result import Result
from irfbands.tables.anchors import anchor_tables
from irfbands.tables.bands import band_table
from irfbands.tables.estimates import estimate_tables
from irfbands.tables.paths import path_tables
from irfbands.tables.tests import wald_table
from irfbands.threads import single_blas_thread


def analyze(
    frame: pd.DataFrame | ArrayLike | None = None,
    *,
    seed: int = DEFAULT_SEED,
    threads: int = 1,
    **keys: Any,
) -> Result:
    """Run one analysis, and return the tables that the pipeline would store.

    Parameters
    ----------
    frame
        The series, one in each column. Leave out to have them read as the key `data` says.
    seed
        The same seed gives the same numbers.
    threads
        For the draws. The numbers do not depend on it.
    **keys
        The keys of an analysis in the config: `variables`, `model`, `horizon` and so on. Beside a
        frame, `data` may hold just `start` and `end`.

    Raises
    ------
    InputError
        For a mistake in the data or the settings.
    """
    run, data = Run.parse({"seed": seed, "threads": threads}), keys.pop("data", None) or {}
    settings = Analysis.parse(keys)
    with notes.collecting() as collected, single_blas_thread():
        raw, window = _raw_series(frame, data, settings)
        sample = clean(raw, part_of(settings, Cleaning, **window))
        settings.check_variables(sample.variables)
        estimate = estimate_sample(sample, part_of(settings, Specification))
        sampling, stream = part_of(settings.draws, Sampling), np.random.SeedSequence(run.seed)
        sources: list[Covariance | Draws] = [asymptotic_covariance(estimate, settings.covariance)]
        for method in settings.draw_methods:
            request = Request(method, estimate, sampling, stream, run.threads, settings.covariance)
            sources.append(draw(request))
        tables = {
            **estimate_tables(estimate),
            "bands": band_table(sources, settings.bands),
            "tests": wald_table(sources, settings.tests),
            **anchor_tables(sources, settings.anchors, settings.bands),
            **path_tables(sources),
        }
    for note in collected:
        notes.emit(note)
    return Result(sample.frame, tables, tuple(collected), settings)


def _raw_series(
    frame: pd.DataFrame | ArrayLike | None, data: Any, settings: Analysis
) -> tuple[pd.DataFrame, dict[str, Any]]:
    """The series, and the `start` and `end` of the sample."""
    if frame is not None and isinstance(data, dict) and set(data) <= {"start", "end"}:
        return as_frame(frame), data
    if not data:
        raise InputError("Pass a frame of series, or say where they are with the key data.")
    with about("data"):
        source = DataSettings.parse(data)
    raw = load_series(source, settings.columns()) if frame is None else as_frame(frame)
    return raw, {"start": source.start, "end": source.end}
