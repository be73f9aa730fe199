"""What the report must say about how a file was read."""

import re
from collections.abc import Mapping, Sequence
from itertools import groupby

import numpy as np
import pandas as pd

from irfbands.base import notes
from irfbands.data.reading import labels
from irfbands.data.reading.columns import Column
from irfbands.data.reading.grid import Grid, as_text
from irfbands.data.reading.kinds import Kind, kind_of
from irfbands.data.reading.layout import Layout, cell_at
from irfbands.data.reading.numerals import is_number
from irfbands.data.reading.values import suspected_placeholder

_NEARLY_A_NUMBER = re.compile(r"-?\d+[.,]\d+ ?\D{1,3}")


def on_skipped_rows(
    source: str, grid: Grid, layout: Layout, header_row: int | None, columns: Sequence[Column]
) -> None:
    """Warn of the skipped rows that may be observations of `columns`."""
    doubtful = []
    for row in layout.above + layout.other:
        texts = [as_text(cell_at(grid, row, column.position)) for column in columns]
        label = as_text(cell_at(grid, row, layout.key or 0))
        # Above the data, a number beside plain words is metadata, such as "Decimals, 4".
        metadata = row < layout.observations[0] and label and not any(map(str.isdigit, label))
        metadata = metadata or labels.labels_metadata(label.partition(" ")[0])
        numeric = any(is_number(text) or _NEARLY_A_NUMBER.fullmatch(text) for text in texts)
        if numeric and not metadata and row != header_row:
            doubtful.append(row)
    if doubtful:
        notes.warn(
            f"{source}: {_rows(doubtful)} left out, with numbers but no readable date or no place "
            "among the observations."
        )


def on_headings_within(source: str, grid: Grid, layout: Layout, columns: Sequence[Column]) -> None:
    """Text between observations, other than the header again, may begin another table."""
    for row in layout.other:
        for column in columns if row < layout.observations[-1] else ():
            text = as_text(cell_at(grid, row, column.position))
            if text != column.name and kind_of(text) == Kind.TEXT:
                notes.warn(
                    f"{source}: row {row} has {text[:40]!r} and no date. It was passed over, and "
                    "the rows below it were taken to continue the same series."
                )
                return


def on_ignored_columns(source: str, ignored: Mapping[str, str]) -> None:
    for reason in dict.fromkeys(ignored.values()):
        names = [f"'{name}'" for name in ignored if ignored[name] == reason]
        more = f" and {len(names) - 5} more" if len(names) > 5 else ""
        notes.inform(f"{source}: not read as a series ({reason}): {', '.join(names[:5])}{more}.")


def on_placeholder(source: str, name: str, values: np.ndarray, rows: Sequence[int]) -> None:
    if (value := suspected_placeholder(values)) is not None:
        found = np.flatnonzero(values == value)
        more = f" and {len(found) - 1} more" if len(found) > 1 else ""
        notes.warn(
            f"{source}: '{name}' has {value:.15g}, far from its other values, in row "
            f"{rows[found[0]]}{more}. If that means a missing value, set `missing: [{value:.15g}]`."
        )


def on_century(source: str, periods: pd.PeriodIndex) -> None:
    notes.inform(
        f"{source}: years of two digits were read as {periods.min().year} to {periods.max().year}."
    )


def on_first_period(
    source: str, grid: Grid, header_row: int | None, first_row: int, period: pd.Period
) -> None:
    """A row under the header without numbers may be a spacer, or a period without values."""
    if header_row and any(row in grid.rows for row in range(header_row + 1, first_row)):
        notes.warn(
            f"{source}: {period} was taken to be row {first_row}, the first with observations. If "
            "a row above it is a period too, make `first_period` later."
        )


def _rows(rows: Sequence[int]) -> str:
    runs = [[row for _, row in run] for _, run in groupby(enumerate(rows), lambda p: p[1] - p[0])]
    spans = [f"{run[0]} to {run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
    listed = ", ".join(spans[:5]) + (" and more" if len(spans) > 5 else "")
    return f"rows {listed} were" if len(rows) > 1 else f"row {listed} was"
