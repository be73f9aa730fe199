"""Read a file of time series as it is, and show how it was read."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import pandas as pd

from irfbands.base import notes
from irfbands.base.errors import InputError, suggest
from irfbands.config.data import (
    Aggregation,
    DateNumbers,
    DateOrder,
    EventRule,
    Frequency,
    ReadingOptions,
)
from irfbands.data.reading.gathering import Gathered, Timeline
from irfbands.data.reading.table import Table, open_table
from irfbands.data.reading.timeline import frequency_name


def read_series(
    path: str | os.PathLike[str],
    *,
    columns: Sequence[str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: Literal[".", ","] | None = None,
    header_row: int | None = None,
    names: Sequence[str] | None = None,
    date_column: str | Sequence[str] | Literal[False] | None = None,
    date_order: DateOrder | None = None,
    first_period: str | None = None,
    missing: Sequence[str | float] = (),
    apply_codes: bool = False,
    date_numbers: DateNumbers | None = None,
    events: EventRule | Mapping[str, EventRule] | None = None,
    frequency: Frequency | None = None,
    aggregate: Aggregation | Mapping[str, Aggregation] | None = None,
) -> pd.DataFrame:
    """Read the series of a text file, a workbook, or a Stata, R, MATLAB or Parquet file.

    An option that is left out is found from the file.

    Parameters
    ----------
    path
        The file. Its format is told from its content.
    columns
        The series to read, by name or key, in this order. Faults in others are then passed over.
    sheet
        The workbook's sheet, the archive's file, or the R or MATLAB object, among several.
    encoding
        The encoding of a text file.
    separator
        What parts the cells of a text file: one character, "tab" or "whitespace".
    decimal
        The decimal mark. The other of the two is then taken to group thousands.
    header_row
        The row that holds the column names, counted from 1; 0 if there is none.
    names
        Names for all series from left to right, in place of those in the file.
    date_column
        The column of dates; a list such as ["year", "quarter"]; or False to ignore any dates.
    date_order
        Whether 01/02/2000 has the day first ("dmy") or the month first ("mdy").
    first_period
        The period of the first row of a file without dates, such as "1960Q1" or "1973-02".
    missing
        Texts or numbers that mean a missing value, besides the usual ones.
    apply_codes
        Transform each series by its code in the `transform` row of a FRED-QD or FRED-MD file.
    date_numbers
        Whose count of days the dates are, such as "stata"; or "stata_quarters" or "stata_months".
    events
        "sum" if each row is an event, or "carry" if it is a change of a rate; or a way by column.
    frequency
        The frequency to read, or to aggregate to. By default, the highest that the file holds.
    aggregate
        How series are brought to a lower `frequency`: "mean", "last" or "sum"; or a way by column.

    Returns
    -------
    DataFrame
        Floats, oldest first, with NaN where a value is missing. The index is a PeriodIndex with
        every period from the first to the last, or a RangeIndex if there are no dates.

    Raises
    ------
    InputError
        If the file is faulty or ambiguous. The message names the place and the remedy.
    """
    options = ReadingOptions.parse(
        {
            "sheet": sheet,
            "encoding": encoding,
            "separator": separator,
            "decimal": decimal,
            "header_row": header_row,
            "names": names,
            "date_column": date_column,
            "date_order": date_order,
            "first_period": first_period,
            "missing": missing,
            "apply_codes": apply_codes,
            "date_numbers": date_numbers,
            "events": events,
            "frequency": frequency,
            "aggregate": aggregate,
        }
    )
    return open_table(path, options).frame([columns] if isinstance(columns, str) else columns)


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


def describe_file(
    path: str | os.PathLike[str], *, find: str = "", **options: Any
) -> FileDescription:
    """Read a file with the options of `read_series`, and say how each thing was decided.

    `find` keeps the series that have all its words in their names or keys, in any letter case.
    """
    columns = options.pop("columns", None)
    table = open_table(path, ReadingOptions.parse(options))
    if columns is None:
        columns = _matching(table, find) if find.strip() else table.names
    readable, faulty, checked = [], {}, set[Timeline]()
    for name in columns:
        try:
            with notes.collecting():  # `frame` makes these notes again
                series = table.find(name)
                table.placer.check_dates(name, series, checked)
                table.placer.values(name, series)
            readable.append(name)
        except InputError as fault:
            faulty[name] = str(fault)
    if not readable and len(set(faulty.values())) == 1:
        raise InputError(*set(faulty.values()))
    frame = table.frame(readable)
    first = table.chosen[0]
    gathered = next(each for each in table.gathered if each.block is first.block)
    grid, block, dating = table.grid, gathered.block, gathered.dating
    dated = isinstance(frame.index, pd.PeriodIndex)
    spellings = [run.spelling for run in dating.runs] if dating else []
    declared = f"from the first period, {frame.index[0]}" if dated else None
    return FileDescription(
        frame=frame,
        format=grid.format,
        sheet=grid.sheet,
        encoding=grid.encoding,
        separator=grid.separator,
        decimal=table.placer.decimal if grid.separator else None,
        header_row=None if block.header is None else int(block.grid.rows[block.header]) or None,
        skipped_rows=tuple(block.skipped_rows),
        date_columns=tuple(column.label for column in dating.columns) if dating else (),
        date_spelling="; ".join(spellings) or declared,
        frequency=frequency_name(frame.index) if dated else None,
        ignored_columns=table.ignored,
        faulty_columns=faulty,
        layout=_layout(gathered, len(table.gathered)),
        keys={name: table.find(name).column.aliases for name in readable},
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
    keys = " and ".join(f"'{key.label}'" for key in gathered.keys)
    facts = [f"{tables} tables" * (tables > 1), gathered.block.shape, keys and f"long, by {keys}"]
    return "; ".join(filter(None, facts)) or None
