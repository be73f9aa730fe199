"""The cells of a file, whatever its format, before anything is made of them."""

import datetime
import math
from dataclasses import dataclass
from numbers import Real

import pandas as pd

from irfbands.base.errors import InputError

# FRED-MD, a large file in this field, has 0.1 million cells in 0.7 MB.
MAX_FILE_BYTES = 50_000_000
MAX_UNPACKED_BYTES = 500_000_000
MAX_CELLS = 5_000_000

Cell = str | float
"""Trimmed text, "" if empty; or a number that the format itself stores as one."""


@dataclass(frozen=True)
class Grid:
    format: str
    rows: dict[int, list[Cell]]
    """By the number that an editor or a spreadsheet shows. Rows may differ in length."""
    names: list[str] | None = None
    """The column names, in formats that keep them apart from the rows."""
    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    first_period: str | None = None
    """As declared in the file."""


def require_few_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise InputError(
            f"the table has more than the limit of {MAX_CELLS:,} cells. Save the series that you "
            "need in a file of their own."
        )


def require_small_unpacked(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise InputError(
            f"the file unpacks to more than the limit of {MAX_UNPACKED_BYTES / 1e6:g} MB. Save the "
            "series that you need in a file of their own."
        )


def as_cell(value: object) -> Cell:
    """A value of a workbook, or of a Stata or Parquet file, as a cell."""
    if value is None or value is pd.NaT or value is pd.NA:
        return ""
    if isinstance(value, Real):
        return "" if math.isnan(value) else float(value)
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    return trimmed(str(value))


def trimmed(text: str) -> str:
    """Without the blanks and the invisible marks that copying and pasting leave around text."""
    return text.strip().strip("\ufeff\u200b\u200e\u200f").strip()


def as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"
