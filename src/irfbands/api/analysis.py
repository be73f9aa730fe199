"""A whole analysis in one call: the stages of the pipeline, without the files."""

import os
from collections.abc import Mapping, Sequence
from copy import deepcopy
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from irfbands.api.result import Result
from irfbands.api.tables import Tables
from irfbands.base import notes
from irfbands.base.errors import InputError, about
from irfbands.base.threads import single_blas_thread
from irfbands.config.analysis import Analysis, part_of, with_panel
from irfbands.config.counterfactuals import added_shocks
from irfbands.config.data import DataSettings, ReadingOptions
from irfbands.config.draws import DEFAULT_SEED, Run
from irfbands.config.section import Section
from irfbands.config.series import SAMPLE_KEYS, Cleaning
from irfbands.data.cleaning import clean
from irfbands.data.frames import FRAME_OPTIONS, as_frame
from irfbands.data.loading import load_series
from irfbands.pipeline.stages import SOURCES, steps
from irfbands.studies.audit import audit_outcomes, audit_table
from irfbands.tables.imports import import_results, response_table

Keys = Mapping[str, Any]
Series = Sequence[str] | Keys


def analyze(
    frame: pd.DataFrame | ArrayLike | None = None,
    *,
    data: Keys | None = None,
    variables: Series | None = None,
    exogenous: Series | None = None,
    external: Series | None = None,
    controls: Series | None = None,
    state: Keys | None = None,
    model: Keys | None = None,
    identification: Keys | None = None,
    horizon: int | None = None,
    cumulate: Sequence[str] | None = None,
    covariance: Keys | None = None,
    draws: Keys | None = None,
    bands: Keys | None = None,
    tests: Keys | None = None,
    anchors: Keys | None = None,
    wald: Keys | None = None,
    forecast: Keys | None = None,
    counterfactuals: Keys | None = None,
    audit: Keys | None = None,
    figures: Keys | None = None,
    title: str | None = None,
    imported: Keys | None = None,
    lags: int | str | None = None,
    start: Any = None,
    end: Any = None,
    exclude: Any = None,
    seed: int = DEFAULT_SEED,
    threads: int = 1,
    **unknown: Any,
) -> Result:
    """Run one analysis, and return the tables that the pipeline would store.

    The keywords are the keys of an analysis in the config, and None leaves one at its default.

    Parameters
    ----------
    frame
        The series, one in each column. Leave out to have them read as the key `data` says.
    data
        A source, such as `{"file": "us.xlsx"}`, and the sample: `start`, `end`, `exclude`. Beside
        a frame, it holds the sample and reading options, such as `events` and `panel`.
    variables
        The columns in the Cholesky order; or by name, each one's `column`, `transform`, `scale`,
        `label`, `unit` and so on. By default all series without another role.
    exogenous, external, controls
        Likewise: series that enter with their current value; an observed shock or instruments; and
        series whose lags are controls in projections.
    state
        For projections, such as `{"column": "unemp", "above": 6.5}`.
    model
        `estimator` ("var" or "lp"), `lags` (a number or a criterion), `trend` and so on. By default
        a VAR with a constant, and lags by AIC.
    identification
        `scheme`, `shock_size`, `shocks` and so on. By default Cholesky, of one standard deviation.
    horizon
        The last horizon. By default 20.
    cumulate
        Variables whose responses are summed over horizons.
    covariance
        The `method` of the asymptotic covariance.
    draws
        `methods`, their number `n`, `innovations` and so on. By default 2,000 recommended draws.
    bands
        `methods`, `levels`, `family` and `horizons`. By default sup-t and pointwise, 68% and 90%.
    tests, anchors
        Restrictions by name, to test, or to condition the responses on.
    wald
        The `rank_rule` and the `critical_values` of those.
    forecast
        Such as `{"horizon": 8}`, with `scenarios`, an `origin` and so on.
    counterfactuals
        By name, such as `{"no_reaction": {"hold": "rate", "by": ["monetary"]}}`.
    audit
        `{"replications": 500}` measures the bands' coverage in samples from the fitted model.
    figures
        Which are drawn (`shocks`, `responses`, `paths`) and how (`width`, `greyscale` and so on).
    title
        The heading of the summary and the report.
    imported
        Files of `draws`, or of `estimates` and `covariance`, in place of series and a model.
    lags, start, end, exclude
        Short for `model.lags`, `data.start`, `data.end` and `data.exclude`.
    seed
        The same seed gives the same numbers.
    threads
        For the draws. The numbers do not depend on it.
    **unknown
        Any other key is refused, with the nearest one that exists.

    Raises
    ------
    InputError
        For a mistake in the data or the settings.
    """
    given = {key: value for key, value in locals().items() if key in Analysis.model_fields}
    run = Run.parse({"seed": seed, "threads": threads})
    if isinstance(data, pd.DataFrame | pd.Series | np.ndarray):
        raise InputError("data says where the series are. Pass a frame as the first argument.")
    data = _with_shortcuts("data", data, start=start, end=end, exclude=exclude) or {}
    given["model"] = _with_shortcuts("model", model, lags=lags)
    keys = {key: value for key, value in given.items() if value is not None} | unknown
    settings = Analysis.parse(with_panel(keys, data))
    with notes.collecting() as collected, single_blas_thread():
        made: dict[str, Any] = {"sources": []}
        if settings.imported is None:
            raw, window = _raw_series(frame, data, settings)
            made["series"] = sample = clean(raw, part_of(settings, Cleaning, **window))
            series, excluded = sample.frame, sample.excluded
            settings.check_variables(sample.variables)
        elif frame is not None or data:
            raise InputError("Imported results take the place of the series: leave those out.")
        else:
            series, excluded, source = None, (), import_results(settings.imported)
            made = {"sources": [source], "responses": response_table(source)}
        tables = _tables(made, settings, run)
    for note in collected:
        notes.emit(note)
    origin = DataSettings.parse(data) if frame is None and data else None
    # The tables that wait must not see what the caller then does to these.
    series, settings = deepcopy((series, settings))
    return Result(series, tables, tuple(collected), settings, excluded, origin, run.seed)


def _with_shortcuts(name: str, section: Any, **shortcuts: Any) -> Any:
    given = {key: value for key, value in shortcuts.items() if value is not None}
    if not given:
        return section
    if name == "data" and isinstance(section, str | os.PathLike):
        section = {"file": section}
    elif isinstance(section, Section):
        section = section.model_dump(exclude_unset=True)
    if not isinstance(section, Mapping | None):
        return section  # which is refused with its own message
    if twice := [key for key in given if (section or {}).get(key) is not None]:
        raise InputError(f"{twice[0]} is given twice: by itself, and under {name}. Leave one out.")
    return {**(section or {}), **given}


def _tables(made: dict[str, Any], settings: Analysis, run: Run) -> Tables:
    """Run the stages, which add to what is `made` already, and return the tables among it."""
    tables = Tables({name: x for name, x in made.items() if isinstance(x, pd.DataFrame)})
    for step in steps(settings, run.seed):
        made["all"] = made.get("series"), made.get("model"), made["sources"]
        compute = partial(step.stage.compute, made[step.stage.reads], step.settings, run.threads)
        if step.stage.can_wait(settings):
            tables.promise(step.stage.files, compute)
            continue
        new = compute()
        made["sources"] += [new.pop(name) for name in SOURCES if name in new]
        made |= new
        tables |= {name: x for name, x in new.items() if isinstance(x, pd.DataFrame)}
    source = made["sources"][0]
    shocks = (*source.shock_names, *added_shocks(settings.counterfactuals, source.shock_names))
    settings.figures.check_paths(source.response_names, shocks)
    if settings.audit is not None:
        count = settings.audit.replications
        outcomes = audit_outcomes(made["model"], settings.audited(run.seed), range(count))
        tables["audit"] = audit_table([outcomes], count)
    return tables


def _raw_series(
    frame: pd.DataFrame | ArrayLike | None, data: Any, settings: Analysis
) -> tuple[pd.DataFrame, dict[str, Any]]:
    """The series, and the keys that cut the sample from them."""
    if frame is not None and isinstance(data, dict) and set(data) <= SAMPLE_KEYS | FRAME_OPTIONS:
        with about("data"):
            options = ReadingOptions.parse({key: data[key] for key in data if key in FRAME_OPTIONS})
        window = {key: data[key] for key in data if key in SAMPLE_KEYS}
        return as_frame(frame, settings, options), window
    if not data or (isinstance(data, dict) and set(data) <= SAMPLE_KEYS):
        raise InputError("Pass a frame of series, or say where they are with the key data.")
    with about("data"):
        source = DataSettings.parse(data)
    if frame is None:
        raw = load_series(source, settings.columns())
    else:
        units = ReadingOptions(panel=source.panel, exclude_units=source.exclude_units)
        raw = as_frame(frame, settings, units if source.panel else None)
    return raw, source.model_dump(include=set(SAMPLE_KEYS))
