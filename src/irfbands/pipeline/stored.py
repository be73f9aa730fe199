"""Opening an analysis's folder without its config, from the settings in its artifacts' headers."""

import json
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path, PureWindowsPath
from typing import Any

import pandas as pd

from irfbands.artifacts.migrations import (
    current_diagnostics,
    current_draws,
    current_model,
    current_settings,
)
from irfbands.artifacts.parquet import Header, read_header, read_table
from irfbands.base import notes
from irfbands.base.errors import InputError
from irfbands.base.files import digest
from irfbands.config.analysis import Analysis
from irfbands.config.data import DataSettings
from irfbands.config.project import Project, ProjectAnalysis
from irfbands.config.series import ROLES, SAMPLE_KEYS
from irfbands.pipeline import plan
from irfbands.pipeline.results import read_result
from irfbands.pipeline.stage_files import read_sources
from irfbands.rendering.documents.tables import SETTINGS
from irfbands.tables.results import Results
from irfbands.tables.tests import tests_table

_NEEDED = ("responses", "bands", "tests", "anchors", "anchor_bands", "t_ratios", "draw_counts")
_RUN_AGAIN = "Run the analysis to its end."


def open_run(folder: Path) -> tuple[Results, DataSettings | None, int | None]:
    """The tables, where the series came from, and the seed."""
    if not (folder / "responses.parquet").is_file():
        held = sorted(str(path.parent) for path in folder.glob("*/responses.parquet"))
        advice = f"Choose from: {', '.join(held)}." if held else "Name a folder results/<analysis>."
        if (folder / "tables" / "responses.csv").is_file():
            advice = "Up to version 0.2.0, save wrote only CSV files: read those with pandas."
        raise InputError(f"it holds no result that the pipeline stored or save wrote. {advice}")
    headers = {name: _header(folder, name) for name in _NEEDED}
    shown, old = _last_shown(folder), headers["responses"]["format_version"] == 1
    keys, seed = _settings(folder, headers, shown)
    analysis = ProjectAnalysis.parse(current_settings(keys) if old else keys)
    if headers["responses"]["format_version"] < 3:
        analysis = current_model(analysis)
    files = plan.artifact_files(Project.model_construct(analyses={"a": analysis}), "a")
    paths = [folder / Path(file).relative_to("results/a") for file in files]
    paths = [path for path in paths if path.is_file()]
    _refuse_stale(folder, [path for path in paths if path.stem != "audit"])
    results = read_result(paths, {key: getattr(analysis, key) for key in Analysis.model_fields})
    results = replace(results, version=headers["bands"]["package_version"])
    return _from_format_1(results, paths) if old else results, analysis.data, seed


def _header(folder: Path, name: str) -> Header:
    if not (path := folder / f"{name}.parquet").is_file():
        raise InputError(f"{name}.parquet is missing. {_RUN_AGAIN}")
    return read_header(path)


def _settings(
    folder: Path, headers: Mapping[str, Header], shown: dict[str, Any]
) -> tuple[dict[str, Any], int | None]:
    """Each stage's slice, as `plan.stage_settings` cut it, and what only the outputs use."""
    estimated, seed = headers["responses"]["settings"], None
    keys = dict(estimated.get("specification", estimated))  # one job may estimate and draw
    for stage in ("tests", "anchors"):
        own = headers[stage]["settings"]
        keys |= own.get("inference", {stage: own.get(stage)})  # format 1 had them at the top
    banded = headers["bands"]["settings"]
    keys |= banded if "counterfactuals" in banded else {"bands": banded}
    keys |= {key: shown[key] for key in ("title", "figures") if key in shown}
    if "imported" in keys:
        return keys | {"variables": shown.get("variables")}, None
    cleaning = _header(folder, "series")["settings"]
    keys |= {key: value for key, value in cleaning.items() if key in Analysis.model_fields}
    if keys.get("state"):
        keys["state"] = keys["state"] | {"labels": (shown.get("state") or {}).get("labels")}
    for role in ROLES:
        for name, variable in (keys.get(role) or {}).items():
            named = (shown.get(role) or {}).get(name, {})
            variable |= {key: named.get(key) for key in ("label", "unit")}
    keys["data"] = _header(folder, "raw")["settings"]["data"]
    keys["data"] |= {
        key: cleaning[key] for key in (*SAMPLE_KEYS, "exclude_units") if key in cleaning
    }
    if not (keys["model"].get("prior") or keys["identification"].get("restrictions")):
        keys["covariance"] = _header(folder, "covariance")["settings"]
    keys["draws"] = {"methods": list(read_table(folder / "draw_counts.parquet").source)}
    for method in keys["draws"]["methods"][:1]:
        drawn = _header(folder, f"draws/{method}")["settings"]
        prior, seed = bool(keys["model"].get("prior")), drawn["seed"]
        keys["draws"] = current_draws(keys["draws"] | drawn["sampling"], prior)
    if shown.get("forecast", True) and (folder / "forecasts.parquet").is_file():
        # Forecasts stay on disk when they are taken out of the config.
        keys["forecast"] = _header(folder, "forecasts")["settings"]["forecast"]
    if shown.get("audit", True) and _audit_is_current(folder):
        keys |= _header(folder, "audit")["settings"]
    return keys, seed


def _last_shown(folder: Path) -> dict[str, Any]:
    """The settings of the last tables. Up to version 0.2.0, only their log kept the labels."""
    for path in (folder / "tables" / SETTINGS, folder / "logs" / "write_tables.log"):
        try:
            text = path.read_text(encoding="utf-8")
            return dict(json.JSONDecoder().raw_decode(text, text.index("{"))[0])
        except (OSError, ValueError):
            continue
    return {}


def _changed_inputs(folder: Path, path: Path) -> list[Path]:
    """Those within the folder that are no longer what the artifact was made from."""
    header, changed = read_header(path), []
    if path.stem == "raw" or "imported" in header["settings"]:  # made from the user's own files
        return []
    for name, then in header["inputs"].items():
        *_, parent, file = PureWindowsPath(name).parts  # it knows both kinds of slash
        found = filter(Path.is_file, (folder / file, folder / parent / file))
        changed += [source for source in found if digest(source) != then]
    return changed


def _refuse_stale(folder: Path, paths: list[Path]) -> None:
    for path in paths:
        if changed := _changed_inputs(folder, path):
            raise InputError(f"{path.name} is not from the present {changed[0].name}. {_RUN_AGAIN}")


def _audit_is_current(folder: Path) -> bool:
    """An audit stays on disk when it is taken out of the config."""
    if not (audit := folder / "audit.parquet").is_file():
        return False
    shards = [folder / "audit" / PureWindowsPath(x).name for x in read_header(audit)["inputs"]]
    return not any(_changed_inputs(folder, x) for x in (audit, *filter(Path.is_file, shards)))


def _from_format_1(results: Results, paths: list[Path]) -> Results:
    """That format had no test by the band. It follows from the stored covariance and draws."""
    settings, tables = results.settings, dict(results.tables)
    stems = ("covariance", "imported", *settings.draw_methods)
    sources = read_sources([x for x in paths if x.stem in stems])
    with notes.collecting():
        tests = tests_table(sources, settings, settings.bands)
    added = tests[tests.test == settings.band_test]
    tables["tests"] = pd.concat([results.tests, added], ignore_index=True)
    if "diagnostics" in tables:
        tables["diagnostics"] = current_diagnostics(tables["diagnostics"])
    return replace(results, tables=tables)
