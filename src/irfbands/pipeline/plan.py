"""What each job of the workflow reads of the config and of the data files.

A rule's parameters hold just the settings that its stage uses, so that a change rebuilds only what
it touches. The Snakefile imports this module at every start: it loads no numerical library.
"""

import json
import re
from collections.abc import Callable
from itertools import chain
from pathlib import Path
from typing import Any

from irfbands.base.errors import InputError, about
from irfbands.base.files import digest
from irfbands.config.analysis import Analysis, part_of
from irfbands.config.data import fred_path
from irfbands.config.draws import Sampling
from irfbands.config.methods import DRAW_METHODS
from irfbands.config.model import CovarianceSettings, Specification
from irfbands.config.project import Project, ProjectAnalysis
from irfbands.config.series import ROLES, SAMPLE_KEYS, Cleaning

TABLES = {
    "estimate_model": ("responses", "coefficients", "variance_shares", "history", "shocks"),
    "check_model": ("diagnostics", "lag_criteria", "roots", "first_stage"),
    "build_bands": ("bands", "share_bands", "identified_set"),
    "test_paths": ("tests",),
    "anchor_paths": ("anchors", "anchor_bands"),
    "describe_paths": ("t_ratios", "correlations", "moments", "draw_counts", "directions"),
}
"""The tidy tables that each rule makes."""

NOTHING = "(?!)"
"""A wildcard constraint that no name meets."""

_AUDIT_SHARD = 100
_DISPLAY_ONLY = {role: {"__all__": {"label", "unit"}} for role in ROLES}


def load_project(config: dict[str, Any]) -> Project:
    """Validate the config, and look for the files that it names."""
    project = Project.parse(config)
    for name, analysis in project.analyses.items():
        with about(f"analyses.{name}"):
            if analysis.data and analysis.data.fred and analysis.variables is None:
                raise InputError(
                    "with fred, list the variables, each with its series id as column."
                )
            fred_ids(analysis)
            for path in user_files(analysis):
                if not Path(path).is_file():
                    raise InputError(
                        f"there is no file '{path}'. Paths start from the working folder, "
                        f"{Path.cwd()}."
                    )
    return project


def starting_with(project: Project, origin: str) -> str:
    """A pattern for the analyses whose `origin` is "data", or imported "draws" or "covariance"."""

    def origin_of(analysis: ProjectAnalysis) -> str:
        return "data" if analysis.data else "draws" if analysis.draw_methods else "covariance"

    return _matching(project, lambda analysis: origin_of(analysis) == origin)


def identifying(project: Project, *, a_set: bool) -> str:
    """A pattern for the analyses whose model identifies `a_set` of responses, or else one."""
    return _matching(
        project, lambda each: bool(each.data) and each.identification.traits.set_identified == a_set
    )


def _matching(project: Project, wanted: Callable[[ProjectAnalysis], bool]) -> str:
    names = [name for name, analysis in project.analyses.items() if wanted(analysis)]
    return "|".join(map(re.escape, names)) or NOTHING


def fred_ids(analysis: ProjectAnalysis) -> dict[str, Path]:
    columns = analysis.columns() if analysis.data and analysis.data.fred else None
    return {series_id: fred_path(series_id) for series_id in columns or ()}


def user_files(analysis: ProjectAnalysis) -> list[str]:
    return [
        path for origin in (analysis.data, analysis.imported) if origin for path in origin.paths()
    ]


def file_digests(analysis: ProjectAnalysis) -> str:
    return digests_of([*user_files(analysis), *map(str, fred_ids(analysis).values())])


def digests_of(paths: list[str]) -> str:
    """The content decides a rebuild. Snakemake alone would miss it under an old timestamp."""
    return json.dumps({path: digest(path) for path in paths if Path(path).is_file()})


def source_files(project: Project, name: str) -> dict[str, list[str]]:
    analysis = project.analyses[name]
    stems = ["imported" if analysis.imported else method for method in analysis.draw_methods]
    drawn_only = stems if analysis.imported else analysis.kind.posterior_only
    return {
        "covariance": [] if drawn_only else _paths(name, "covariance"),
        "draws": _paths(name, *(f"draws/{stem}" for stem in stems)),
    }


def audit_shards(project: Project, name: str) -> list[str]:
    audit = project.analyses[name].audit
    count = audit.replications if audit else 0
    return shard_files(f"results/{name}/audit", count, _AUDIT_SHARD)


def shard_files(folder: str, count: int, size: int) -> list[str]:
    """Named by their replications, so that a larger study reuses them."""
    spans = [(first, min(first + size, count)) for first in range(0, count, size)]
    return [f"{folder}/{first}-{stop}.parquet" for first, stop in spans]


def artifact_files(project: Project, name: str) -> list[str]:
    """Those with a table or notes for the outputs, in the order of the stages."""
    analysis, (estimated, checked, *later) = project.analyses[name], TABLES.values()
    first = ("responses",) if analysis.imported else ("raw", "series", *estimated, *checked)
    return [
        *_paths(name, *first),
        *chain(*source_files(project, name).values()),
        *_paths(name, *chain(*later), *(["audit"] if analysis.audit else [])),
    ]


def _paths(name: str, *stems: str) -> list[str]:
    return [f"results/{name}/{stem}.parquet" for stem in stems]


def stage_settings(project: Project, name: str, rule: str, method: str | None = None) -> str:
    """As JSON text, in which the order of the variables counts."""
    analysis = project.analyses[name]
    data = analysis.data
    settings: dict[str, Any]
    match rule:
        case "fetch_series" if data:
            columns = analysis.columns()
            source = data.model_dump(exclude=set(SAMPLE_KEYS))
            settings = {"data": source, "columns": columns and sorted(columns)}
        case "clean_series" if data:
            cleaning = part_of(analysis, Cleaning, **data.model_dump(include=set(SAMPLE_KEYS)))
            settings = cleaning.model_dump(exclude=_DISPLAY_ONLY)
        case "estimate_model":
            settings = part_of(analysis, Specification).model_dump()
        case "sample_model":
            settings = {
                "specification": part_of(analysis, Specification),
                "seed": project.seed,
                "sampling": part_of(analysis.draws, Sampling),
            }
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
            settings = {
                "inference": {"tests": analysis.tests, "wald": analysis.wald},
                "bands": analysis.bands.model_dump(include={"family", "horizons"}),
            }
        case "anchor_paths":
            inference = {"anchors": analysis.anchors, "wald": analysis.wald}
            settings = {"inference": inference, "bands": analysis.anchors and analysis.bands}
        case "import_results":
            settings = {"imported": analysis.imported}
        case "repeat_analysis":
            settings = analysis.audited(project.seed).model_dump()
        case "audit_coverage":
            settings = {"audit": analysis.audit}
        case "check_model" | "describe_paths":
            settings = {}
        case _:
            settings = part_of(analysis, Analysis).model_dump()
    return json.dumps(settings, default=lambda section: section.model_dump(mode="json"))
