"""Tell the observations from the titles, metadata and footnotes around them."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from irfbands.base.errors import InputError
from irfbands.data.reading.columns import Column
from irfbands.data.reading.grid import Cell, Grid, as_text, require_few_cells
from irfbands.data.reading.kinds import Kind, kind_of
from irfbands.data.reading.numeric_dates import are_dates


@dataclass(frozen=True)
class Layout:
    """Rows are given by their numbers in the file, columns by their positions from 0."""

    observations: list[int]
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


def find_layout(grid: Grid, header_row: int | None, missing: Collection[str]) -> Layout:
    rows = np.array(list(grid.rows), dtype=int)
    width = max(map(len, grid.rows.values()), default=0)
    require_few_cells(len(rows) * width)
    kinds = np.zeros((len(rows), width), dtype=np.int8)
    for at, cells in enumerate(grid.rows.values()):
        kinds[at, : len(cells)] = [kind_of(cell, missing) for cell in cells]
    used = np.count_nonzero(kinds, axis=1) > 0
    eligible = rows > (header_row or 0)

    voters = kinds[eligible & (kinds == Kind.NUMBER).any(axis=1)]
    numeric = (voters == Kind.NUMBER).sum(axis=0) > (voters >= Kind.DATE).sum(axis=0)
    if not numeric.any():
        settings = "`separator` and `header_row`" if grid.separator else "`sheet` and `header_row`"
        raise InputError(f"no column of numbers was found. Check the file, and {settings}.")
    dated = 2 * (voters == Kind.DATE).sum(axis=0) > len(voters)
    key = int(dated.argmax()) if dated.any() else _counting_column(grid, kinds, numeric)
    if key is not None:
        numeric[key] = False

    numbers = (kinds[:, numeric] == Kind.NUMBER).sum(axis=1)
    texts = (kinds[:, numeric] >= Kind.DATE).sum(axis=1)
    if key is None:
        marks = (kinds[:, numeric] == Kind.MISSING).any(axis=1)
        rules = [all(not as_text(cell).strip("-–—") for cell in row) for row in grid.rows.values()]
        is_data = (numbers >= texts) & ((numbers > 0) | (marks & ~np.array(rules)))
    else:
        is_data = kinds[:, key] == (Kind.DATE if dated.any() else Kind.NUMBER)
        if not dated.any():  # a year may be written only beside its first quarter
            after_a_year = is_data.cumsum() > 0
            is_data |= after_a_year & (kinds[:, key] == Kind.BLANK) & (numbers > texts)
    is_data &= eligible
    if grid.names is not None:
        is_data[:] = used if key is not None else True
    if not is_data.any():
        raise InputError("no row of observations was found. Check the file, and `header_row`.")

    # A title may hold a date or a number too, so look upwards from a row that is surely data.
    surety = (numbers > 0) if key is not None else numbers
    sure = np.where(is_data, surety + 1, 0).argmax()
    headings = np.flatnonzero((~is_data & (2 * texts > numeric.sum()))[:sure])
    is_data[: headings[-1] if len(headings) else 0] = False
    first, last = np.flatnonzero(is_data)[[0, -1]]
    inside = (rows >= rows[first]) & (rows <= rows[last])
    if key is not None:
        # Without dates, a row that is passed over would shift the later ones unseen.
        inside &= is_data | (numbers > 0)
    return Layout(
        observations=rows[inside].tolist(),
        above=rows[:first][used[:first]].tolist(),
        other=rows[first:][(used & ~inside)[first:]].tolist(),
        key=key,
        numeric=np.flatnonzero(numeric).tolist(),
        filled=np.flatnonzero(kinds[inside].any(axis=0)).tolist(),
    )


def cell_at(grid: Grid, row: int, column: int) -> Cell:
    cells = grid.rows[row]
    return cells[column] if column < len(cells) else ""


def _counting_column(grid: Grid, kinds: np.ndarray, numeric: np.ndarray) -> int | None:
    """The first column of numbers, if it holds row numbers, years or other dates."""
    if numeric.sum() < 2:
        return None
    column = int(numeric.argmax())
    rows = [
        row for row, kind in zip(grid.rows, kinds[:, column], strict=True) if kind == Kind.NUMBER
    ]
    texts = Column(column, "", [grid.rows[row][column] for row in rows], rows).texts
    if len(texts) > 1 and all(text.isdecimal() and len(text) < 9 for text in texts):
        values = np.array(texts, dtype=int)
        steps = np.diff(values)
        counts_rows = values[0] in (0, 1) and np.all(steps == 1)
        years = (np.abs(steps) <= 1) & (values[1:] >= 1600) & (values[1:] < 2200)
        if counts_rows or years.mean() >= 0.9:
            return column
    return column if are_dates(texts, announced=True) else None
