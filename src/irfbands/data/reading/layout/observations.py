"""Tell the observations from the titles, metadata and footnotes around them."""

import re
from dataclasses import dataclass

import numpy as np

from irfbands.base.errors import InputError
from irfbands.data.reading.cells import labels
from irfbands.data.reading.cells.arrays import Cells
from irfbands.data.reading.cells.columns import Column, Places
from irfbands.data.reading.cells.grid import Grid
from irfbands.data.reading.cells.kinds import Kind
from irfbands.data.reading.dates.numeric import are_dates

_COLUMN_NUMBER = re.compile(r"\(\d+\)")


@dataclass(frozen=True)
class Layout:
    """Rows and columns are given by their positions in the grid."""

    observations: np.ndarray
    above: list[int]
    """The rows before the first observation that are not blank."""
    other: list[int]
    """The rows after it that are neither observations nor blank."""
    key: int | None
    """The column that seems to hold the dates, and so the labels of metadata rows."""
    numeric: list[int]
    """The other columns that hold mostly numbers."""
    filled: list[int]
    """All columns in which some observation has a cell."""


def find_layout(grid: Grid, header_row: int | None) -> Layout:
    kinds = _with_column_numbers_as_text(grid)
    filled = np.count_nonzero(kinds, axis=1)
    used = filled > 0
    eligible = grid.rows > (0 if grid.named else header_row or 0)
    is_number, is_date = kinds == Kind.NUMBER, kinds == Kind.DATE

    voting = eligible & is_number.any(axis=1)
    numeric = is_number[voting].sum(axis=0) > (kinds[voting] >= Kind.DATE).sum(axis=0)
    if not numeric.any():
        settings = ", and `separator` and `header_row`" if grid.separator else ""
        settings = ", and `sheet` and `header_row`" if grid.sheet else settings
        raise InputError(f"no column of numbers was found. Check the table{settings}.")
    for column in np.flatnonzero(is_date[voting].sum(axis=0) > 1):
        is_date[:, column] |= _stacked_years(grid.cells[:, column]) & (filled > 1)
    dated = 2 * is_date[voting].sum(axis=0) > voting.sum()
    key = int(dated.argmax()) if dated.any() else _counting_column(grid, is_number, numeric)
    if key is not None:
        numeric[key] = False

    numbers = is_number[:, numeric].sum(axis=1)
    texts = (kinds[:, numeric] >= Kind.DATE).sum(axis=1)
    if grid.named and (key is None or grid.dates is not None):
        is_data = eligible.copy()
    elif key is None:
        marked = (kinds[:, numeric] == Kind.MISSING).any(axis=1) & (numbers == 0)
        for row in np.flatnonzero(marked):  # a rule under the header is no observation
            marked[row] = any(text.strip("-–—") for text in grid.cells[row].texts())
        is_data = (numbers >= texts) & ((numbers > 0) | marked)
    elif dated.any():
        is_data = is_date[:, dated].any(axis=1) if grid.named else is_date[:, key]
    else:  # a year may be written only beside its first quarter
        after_a_year = (is_number[:, key] & eligible).cumsum() > 0
        unwritten = after_a_year & (kinds[:, key] == Kind.BLANK) & (numbers > texts)
        is_data = is_number[:, key] | unwritten
    is_data = is_data & eligible
    if not is_data.any():
        raise InputError("no row of observations was found. Check the file, and `header_row`.")

    # A title may hold a date or a number too, so look upwards from a row that is surely data.
    surety = (numbers > 0) if key is not None else numbers
    sure = np.where(is_data, surety + 1, 0).argmax()
    headings = np.flatnonzero(~is_data & (2 * texts > numeric.sum()))
    start = max(headings[headings < sure], default=0)
    if key is not None and len(headings) and 0 < is_data[: headings[0]].sum() < 3:
        labelled = labels.date_role(grid.cells.text(headings[0], key))
        start = headings[0] if labelled and is_data[headings[0] :].any() else start
    is_data[:start] = False
    first, last = np.flatnonzero(is_data)[[0, -1]]
    inside = np.zeros(len(kinds), dtype=bool)
    inside[first : last + 1] = True
    if key is not None:
        # Without dates, a row that is passed over would shift the later ones unseen.
        inside &= is_data | (numbers > 0)
    return Layout(
        observations=np.flatnonzero(inside),
        above=np.flatnonzero(used[:first]).tolist(),
        other=(first + np.flatnonzero((used & ~inside)[first:])).tolist(),
        key=key,
        numeric=np.flatnonzero(numeric).tolist(),
        filled=np.flatnonzero(kinds[inside].any(axis=0)).tolist(),
    )


def column_of(grid: Grid, position: int, rows: np.ndarray, name: str = "") -> Column:
    return Column(grid.left + position, name, grid.cells[rows, position], Places(grid.rows[rows]))


def _stacked_years(cells: Cells) -> np.ndarray:
    """The years in a column of quarters or months. One at either end is rather part of a title."""
    values, dates = cells.values, cells.kinds == Kind.DATE
    years = (values >= 1600) & (values < 2200) & (np.floor(values) == values)
    among = (dates.cumsum() > 0) & (dates[::-1].cumsum()[::-1] > 0)
    return years if years.sum() > 1 else years & among


def _with_column_numbers_as_text(grid: Grid) -> np.ndarray:
    """Brackets mean a minus, except in a heading that reads (1), (2), (3)."""
    kinds = grid.cells.kinds.copy()
    for row in range(min(len(kinds), 50)):
        at = np.flatnonzero(kinds[row] == Kind.NUMBER)
        cells = grid.cells[row, at]
        if len(at) > 1 and all(map(_COLUMN_NUMBER.fullmatch, cells.written)):
            kinds[row, at] = Kind.TEXT if (np.diff(cells.values) == -1).all() else Kind.NUMBER
    return kinds


def _counting_column(grid: Grid, is_number: np.ndarray, numeric: np.ndarray) -> int | None:
    """The first column of numbers, if it holds row numbers, years or other dates."""
    if numeric.sum() < 2:
        return None
    position = int(numeric.argmax())
    rows = np.flatnonzero(is_number[:, position] & (grid.rows > 0))
    column = column_of(grid, position, rows)
    if len(rows) > 1 and column.is_whole():
        values, steps = column.numbers, np.diff(column.numbers)
        counts_rows = values[0] in (0, 1) and np.all(steps == 1)
        years = (np.abs(steps) <= 1) & (values[1:] >= 1600) & (values[1:] < 2200)
        if counts_rows or years.mean() >= 0.9:
            return position
    possible = column.is_whole() or column.may_be_packed_dates()
    return position if possible and are_dates(column.texts, announced=True) else None
