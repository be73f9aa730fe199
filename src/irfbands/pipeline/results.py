"""Reading back the tables and notes of an analysis."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from irfbands.artifacts.parquet import read_notes, read_table
from irfbands.artifacts.series import read_sample
from irfbands.config.analysis import Analysis
from irfbands.config.data import DataSettings
from irfbands.rendering.chapter import Chapter
from irfbands.tables.results import Results

_NOT_TABLES = ("raw", "series", "model", "covariance")


def read_result(artifacts: Iterable[str | Path], settings: dict[str, Any]) -> Results:
    """From all Parquet files of one analysis, in the order of the stages."""
    paths = [Path(path) for path in artifacts]
    own = {path.stem: path for path in paths if path.parent == paths[0].parent}
    tables = {name: read_table(path) for name, path in own.items() if name not in _NOT_TABLES}
    notes = tuple(dict.fromkeys(note for path in paths for note in read_notes(path)))
    if "series" not in own:
        return Results(None, tables, notes, Analysis.parse(settings))
    sample = read_sample(own["series"])
    return Results(sample.frame, tables, notes, Analysis.parse(settings), sample.excluded)


def read_chapters(inputs: Iterable[str], project: dict[str, Any]) -> list[Chapter]:
    """From each analysis's artifacts, followed by its folder of figures."""
    paths, chapters = [Path(path) for path in inputs], []
    for name, settings in project["analyses"].items():
        *artifacts, figures = [path for path in paths if path.parts[1] == name]
        keys = {key: value for key, value in settings.items() if key != "data"}
        data = settings["data"] and DataSettings.parse(settings["data"])
        chapters.append(Chapter(name, read_result(artifacts, keys), data, figures))
    return chapters
