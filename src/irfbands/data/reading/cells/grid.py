"""The cells of a file or a frame, whatever its format, before anything is made of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain

import numpy as np
import pandas as pd

from irfbands.base.errors import InputError
from irfbands.data.reading.cells.arrays import Cells, cells_of, joined, stacked

# FRED-MD, a large file in this field, has 0.1 million cells in 0.7 MB.
MAX_FILE_BYTES = 50_000_000
MAX_UNPACKED_BYTES = 500_000_000
MAX_CELLS = 5_000_000

_SAVE_FEWER = "Save the series that you need in a file of their own."


@dataclass(frozen=True)
class Grid:
    format: str
    cells: Cells
    """Shape (rows, columns)."""
    rows: np.ndarray
    """The number that an editor or a spreadsheet shows for each row."""
    widths: np.ndarray
    """How many cells each row was written with."""
    named: bool = False
    """Whether the format keeps the names apart. They are then the first row, with the number 0."""
    left: int = 0
    """How many columns of the file lie to the left of these."""
    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    first_period: str | None = None
    """The period of the first row, if the file declares it."""
    day_counts: str | None = None
    """How the program that wrote the file counts days, as `date_numbers` names it."""
    dates: pd.PeriodIndex | None = None
    """The dates of a frame's index, for the rows below the names."""
    kept: frozenset[str] = frozenset()
    """The columns of a frame that are series whatever their names suggest."""
    value_labels: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """For the columns of a Stata file that have them, the label of each number."""

    def between_columns(self, first: int, stop: int) -> "Grid":
        widths = np.clip(self.widths - first, 0, stop - first)
        cells = self.cells[:, first:stop]
        return replace(self, cells=cells, widths=widths, left=self.left + first, dates=None)

    def with_rows(self, at: np.ndarray) -> "Grid":
        return replace(self, cells=self.cells[at], rows=self.rows[at], widths=self.widths[at])


def grid_of_rows(format: str, rows: Mapping[int, Sequence[object]]) -> Grid:
    """`rows` are given by their numbers, and may differ in length."""
    widths = np.fromiter(map(len, rows.values()), int, len(rows))
    width = widths.max(initial=0)
    require_few_cells(len(rows) * width)
    table = np.full((len(rows), width), "", dtype=object)
    values = chain.from_iterable(rows.values())
    table[np.arange(width) < widths[:, None]] = np.fromiter(values, object, widths.sum())
    return Grid(format, cells_of(table), np.fromiter(rows, int, len(rows)), widths)


def grid_of_columns(format: str, frame: pd.DataFrame) -> Grid:
    """The columns of `frame`, without its index."""
    if frame.empty:
        raise InputError("the table is empty.")
    columns = [cells_of(_as_array(column)) for _, column in frame.items()]
    names = cells_of(np.array([[str(name) for name in frame.columns]], dtype=object))
    rows = np.arange(len(frame) + 1)
    cells = joined([names, stacked(columns, axis=1)])
    return Grid(format, cells, rows, np.full(len(rows), frame.shape[1]), named=True)


def require_few_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise InputError(f"the table has more than the limit of {MAX_CELLS:,} cells. {_SAVE_FEWER}")


def require_small_unpacked(size: int, limit: int | None = None) -> None:
    limit = min(limit or MAX_UNPACKED_BYTES, MAX_UNPACKED_BYTES)
    if size > limit:
        raise InputError(
            f"the file unpacks to more than the limit of {limit / 1e6:g} MB. {_SAVE_FEWER}"
        )


def _as_array(column: pd.Series) -> np.ndarray:
    if column.dtype.kind in "biuf":
        return column.to_numpy(float, na_value=np.nan)
    return column.to_numpy(object)
