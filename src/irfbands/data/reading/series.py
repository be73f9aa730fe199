"""Read a file of time series as it is, and show how it was read."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import pandas as pd

from irfbands.base import notes
from irfbands.base.errors import InputError
from irfbands.config.data import DateOrder, ReadingOptions
from irfbands.data.reading.table import open_table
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
) -> pd.DataFrame:
    """Read the series of a text file, a workbook, or a Stata or Parquet file.

    An option that is left out is found from the file.

    Parameters
    ----------
    path
        The file. Its format is told from its content.
    columns
        The series to read, in this order. Faults in other columns are then passed over.
    sheet
        The name of the workbook's sheet. Needed when several sheets hold data.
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
        }
    )
    return open_table(path, options).frame([columns] if isinstance(columns, str) else columns)


@dataclass(frozen=True)
class FileDescription:
    """How a file was read. A field is None where it does not apply. Rows are counted from 1."""

    frame: pd.DataFrame
    """The series that could be read."""
    format: str
    """One of text, JMulTi, xlsx, xls, Stata and Parquet."""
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


def describe_file(path: str | os.PathLike[str], **options: Any) -> FileDescription:
    """Read a file with the options of `read_series`, and say how each thing was decided."""
    columns = options.pop("columns", None)
    table = open_table(path, ReadingOptions.parse(options))
    readable, faulty = [], {}
    for name in table.names if columns is None else columns:
        try:
            with notes.collecting():  # `frame` makes these notes again
                table.values(name)
            readable.append(name)
        except InputError as fault:
            faulty[name] = str(fault)
    grid, dating = table.grid, table.dating
    dated = isinstance(table.index, pd.PeriodIndex)
    declared = f"from the first period, {table.index[0]}" if dated else None
    return FileDescription(
        frame=table.frame(readable),
        format=grid.format,
        sheet=grid.sheet,
        encoding=grid.encoding,
        separator=grid.separator,
        decimal=table.decimal if grid.separator else None,
        header_row=table.header_row,
        skipped_rows=tuple(table.skipped_rows),
        date_columns=tuple(column.label for column in dating.columns) if dating else (),
        date_spelling=dating.dates.spelling if dating else declared,
        frequency=frequency_name(table.index) if dated else None,
        ignored_columns=table.ignored,
        faulty_columns=faulty,
    )
