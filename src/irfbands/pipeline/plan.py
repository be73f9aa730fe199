"""What each job of the workflow reads of the config and of the data files.

A rule's parameters hold just the settings that its stage uses, so that a change rebuilds only what
it touches. The Snakefile imports this module at every start: it loads no numerical library.
"""

import json
from pathlib import Path
from typing import Any

from pydantic_core import to_jsonable_python

from irfbands.artifacts.files import digest
from irfbands.config.analysis import Analysis, part_of
from irfbands.config.data import fred_path
from irfbands.config.draws import Sampling
from irfbands.config.model import CovarianceSettings, Specification
from irfbands.config.project import Project, ProjectAnalysis
from irfbands.config.series import Cleaning
from irfbands.draws.registry import DRAW_METHODS
from irfbands.errors import InputError, about

TABLES = {
    "estimate_model": ("responses", "coefficients", "diagnostics"),
    "build_bands": ("bands",),
    "test_paths": ("tests",),
    "anchor_paths": ("anchors", "anchor_bands"),
    "describe_paths": ("t_ratios", "correlations", "moments", "draw_counts", "directions"),
}
"""The tidy tables that each rule makes."""

_SERIES = {"__all__": {"label", "unit"}}
_DISPLAY_ONLY = {"variables": _SERIES, "exogenous": _SERIES}


def load_project(config: dict[str, Any]) -> Project:
    """Validate the config, and look for the files that it names."""
    project = Project.parse(config)
    for name, analysis in project.analyses.items():
        with about(f"analyses.{name}.data"):
            if analysis.data.fred and analysis.variables is None:
                raise InputError(
                    "with fred, list the variables, each with its series id as column."
                )
            fred_ids(analysis)
            for path in analysis.data.paths():
                if not Path(path).is_file():
                    raise InputError(
                        f"there is no file '{path}'. Paths start from the working folder, "
                        f"{Path.cwd()}."
                    )
    return project


def fred_ids(analysis: ProjectAnalysis) -> dict[str, Path]:
    columns = analysis.columns() if analysis.data.fred else None
    return {series_id: fred_path(series_id) for series_id in columns or ()}


def data_files(analysis: ProjectAnalysis) -> list[str]:
    return [*analysis.data.paths(), *map(str, fred_ids(analysis).values())]


def data_fingerprint(analysis: ProjectAnalysis) -> list[str]:
    """Snakemake goes by timestamps, and so misses new content under an old one."""
    return [digest(path) for path in data_files(analysis) if Path(path).is_file()]


def stage_settings(project: Project, name: str, rule: str, method: str | None = None) -> str:
    """As JSON text, in which the order of the variables counts."""
    analysis = project.analyses[name]
    data = analysis.data
    settings: dict[str, Any]
    match rule:
        case "fetch_series":
            columns = analysis.columns()
            source = data.model_dump(exclude={"start", "end"})
            settings = {"data": source, "columns": columns and sorted(columns)}
        case "clean_series":
            cleaning = part_of(analysis, Cleaning, start=data.start, end=data.end)
            settings = cleaning.model_dump(exclude=_DISPLAY_ONLY)
        case "estimate_model":
            settings = part_of(analysis, Specification).model_dump()
        case "compute_covariance":
            settings = analysis.covariance.model_dump()
        case "draw_responses":
            pivotal = DRAW_METHODS[str(method)].pivotal
            settings = {
                "method": method,
                "seed": project.seed,
                "sampling": part_of(analysis.draws, Sampling),
                "covariance": analysis.covariance if pivotal else CovarianceSettings(),
            }
        case "build_bands":
            settings = analysis.bands.model_dump()
        case "test_paths":
            settings = {"tests": analysis.tests}
        case "anchor_paths":
            settings = {"anchors": analysis.anchors, "bands": analysis.anchors and analysis.bands}
        case "describe_paths":
            settings = {}
        case _:
            settings = part_of(analysis, Analysis).model_dump()
    return json.dumps(to_jsonable_python(settings))
