"""A result outside the workflow: each table in Parquet, and all else in one table's header."""

from dataclasses import asdict
from pathlib import Path

from irfbands.artifacts.parquet import read_header, read_notes, read_table, write_table
from irfbands.artifacts.series import read_frame, write_series
from irfbands.base.errors import InputError
from irfbands.config.analysis import Analysis
from irfbands.config.data import DataSettings
from irfbands.tables.results import Results

SAVED = "artifacts"
"""The folder, beside the report."""


def write_saved(
    folder: Path, results: Results, data: DataSettings | None, seed: int | None
) -> None:
    header = {
        "settings": results.settings.model_dump(mode="json"),
        "data": data and data.model_dump(mode="json", exclude_unset=True),
        "seed": seed,
        "notes": [asdict(note) for note in results.notes],
        "tables": list(results.tables),
        "excluded": results.excluded,
        "computed_by": results.version,
    }
    for name, table in results.tables.items():
        write_table(folder / f"{name}.parquet", table, header if name == "responses" else {})
    if results.series is not None:
        write_series(folder / "series.parquet", results.series, {})


def read_saved(folder: Path) -> tuple[Results, DataSettings | None, int | None]:
    """The tables, where the series came from, and the seed."""

    def file(name: str) -> Path:
        if not (path := folder / f"{name}.parquet").is_file():
            raise InputError(f"{SAVED}/{path.name} is missing. Save the result again.")
        return path

    header = read_header(file("responses"))
    settings = Analysis.parse(header["settings"])
    results = Results(
        None if settings.imported else read_frame(file("series")),
        {name: read_table(file(name)) for name in header["tables"]},
        tuple(read_notes(file("responses"))),
        settings,
        tuple(header["excluded"]),
        version=header["computed_by"],
    )
    return results, header["data"] and DataSettings.parse(header["data"]), header["seed"]
