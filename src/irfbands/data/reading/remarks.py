"""What the report must say about how a file was read."""

from collections.abc import Mapping, Sequence
from itertools import groupby

import numpy as np
import pandas as pd

from irfbands import notes
from irfbands.data.reading import labels
from irfbands.data.reading.columns import Column
from irfbands.data.reading.grid import Grid, as_text
from irfbands.data.reading.kinds import Kind, kind_of
from irfbands.data.reading.layout import Layout, cell_at
from irfbands.data.reading.values import suspected_placeholder


def on_skipped_rows(
    source: str, grid: Grid, skipped: Sequence[int], columns: Sequence[Column]
) -> None:
    """Warn of the skipped rows that may be observations of `columns`."""
    if not columns:
        return
    doubtful = []
    for row in skipped:
        kinds = [kind_of(cell_at(grid, row, column.position)) for column in columns]
        label = as_text(grid.rows[row][0])
        # Above the data, a number beside a plain word is metadata, such as "Decimals, 4".
        metadata = row < columns[0].rows[0] and label and not any(map(str.isdigit, label))
        if Kind.NUMBER in kinds and not metadata and not labels.labels_codes(label):
            doubtful.append(row)
    if doubtful:
        notes.warn(
            f"{source}: {_rows(doubtful)} left out, with numbers but no readable date or no place "
            "among the observations."
        )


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


def on_first_period(source: str, grid: Grid, layout: Layout, period: pd.Period) -> None:
    """An empty row under the header may be a spacer, or a period without values."""
    first = layout.observations[0]
    if layout.above and first - 1 in grid.rows and first - 1 not in layout.above:
        notes.warn(
            f"{source}: {period} was taken to be row {first}, and the empty row above it to be no "
            "period. If it is one, move `first_period` on."
        )


def _rows(rows: Sequence[int]) -> str:
    runs = [[row for _, row in run] for _, run in groupby(enumerate(rows), lambda p: p[1] - p[0])]
    spans = [f"{run[0]} to {run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
    listed = ", ".join(spans[:5]) + (" and more" if len(spans) > 5 else "")
    return f"rows {listed} were" if len(rows) > 1 else f"row {listed} was"
