"""Show how a file was read."""

import os
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from irfbands.base import notes
from irfbands.base.errors import InputError, suggest
from irfbands.config.data import ReadingOptions
from irfbands.data.panels import with_units_matched
from irfbands.data.reading.dates.spacing import frequency_name
from irfbands.data.reading.series.gathering import Gathered, Timeline
from irfbands.data.reading.table import Table, open_table


@dataclass(frozen=True)
class FileDescription:
    """How a file was read. A field is None where it does not apply. Rows are counted from 1."""

    frame: pd.DataFrame
    """The series that could be read."""
    format: str
    """One of text, JMulTi, xlsx, xls, Stata, R, MATLAB and Parquet."""
    sheet: str | None
    encoding: str | None
    separator: str | None
    decimal: str | None
    header_row: int | None
    skipped_rows: tuple[int, ...]
    """Titles, metadata, footnotes and undated rows, but not blank rows and comments."""
    date_columns: tuple[str, ...]
    date_spelling: str | None
    frequency: str | None
    ignored_columns: dict[str, str]
    """The columns that are not series, each with the reason."""
    faulty_columns: dict[str, str]
    """The series that `read_series` refuses, each with its message."""
    layout: str | None = None
    """In words, unless the file is one table with a row for each period."""
    keys: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """The keys and labels of each series, by which it can be named as well."""
    as_panel: str = ""
    """How to read the file as a panel, if it may be one."""


def describe_file(
    path: str | os.PathLike[str], *, find: str = "", **options: Any
) -> FileDescription:
    """Read a file with the options of `read_series`, and say how each thing was decided.

    `find` keeps the series that have all its words in their names or keys, in any letter case.
    """
    columns = options.pop("columns", None)
    (table,) = with_units_matched([open_table(path, ReadingOptions.parse(options))])
    if columns is None:
        columns = _matching(table, find) if find.strip() else table.names
    readable, faulty, checked = [], {}, set[Timeline]()
    for name in columns:
        try:
            with notes.collecting():  # `frame` makes these notes again
                for series in table.find(name):
                    table.aligner.check_dates(name, series, checked)
                    table.aligner.values(name, series)
            readable.append(name)
        except InputError as fault:
            faulty[name] = str(fault)
    if not readable and len(set(faulty.values())) == 1:
        raise InputError(*set(faulty.values()))
    frame = table.frame(readable)
    first = table.chosen[0]
    gathered = next(each for each in table.gathered if each.block is first.block)
    grid, block, dating = table.grid, gathered.block, gathered.dating
    periods = frame.index.get_level_values(-1)
    dated = isinstance(periods, pd.PeriodIndex)
    spellings = [run.spelling for run in dating.runs] if dating else []
    declared = f"from the first period, {periods[0]}" if dated else None
    return FileDescription(
        frame=frame,
        format=grid.format,
        sheet=grid.sheet,
        encoding=grid.encoding,
        separator=grid.separator,
        decimal=table.aligner.decimal if grid.separator else None,
        header_row=None if block.header is None else int(block.grid.rows[block.header]) or None,
        skipped_rows=tuple(block.skipped_rows),
        date_columns=tuple(column.label for column in dating.columns) if dating else (),
        date_spelling="; ".join(spellings) or declared,
        frequency=frequency_name(periods) if dated else None,
        ignored_columns=table.ignored,
        faulty_columns=faulty,
        layout=_layout(gathered, len(table.gathered)),
        keys={name: table.find(name)[0].column.aliases for name in readable},
        as_panel=table.aligner.as_panel,
    )


def _matching(table: Table, find: str) -> list[str]:
    words = find.casefold().split()
    columns = [series.column for series in table.chosen]
    texts = {c.name: " ".join((c.name, *c.aliases)).casefold() for c in columns}
    if names := [name for name, text in texts.items() if all(word in text for word in words)]:
        return names
    raise InputError(
        f"{table.source}: no series has '{find}' in its name or keys. {suggest(find, texts)}"
    )


def _layout(gathered: Gathered, tables: int) -> str | None:
    keys = " and ".join(f"'{key.label}'" for key in (gathered.unit, *gathered.keys) if key)
    facts = [f"{tables} tables" * (tables > 1), gathered.block.shape, keys and f"long, by {keys}"]
    return "; ".join(filter(None, facts)) or None
