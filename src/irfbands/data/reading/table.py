"""Run the steps of reading. A column is converted only when asked for, and so faulted only then."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from irfbands.base.errors import InputError, suggest
from irfbands.config.data import ReadingOptions
from irfbands.data.reading import labels, remarks, selection
from irfbands.data.reading.codes import apply_code
from irfbands.data.reading.columns import Column
from irfbands.data.reading.dates import read_period
from irfbands.data.reading.dating import Dating, find_dates
from irfbands.data.reading.files import read_grid
from irfbands.data.reading.grid import Grid, as_text
from irfbands.data.reading.header import column_names, find_header, require_aligned
from irfbands.data.reading.layout import Layout, cell_at, find_layout
from irfbands.data.reading.timeline import in_time_order
from irfbands.data.reading.values import find_decimal, read_values


@dataclass(frozen=True)
class Table:
    source: str
    options: ReadingOptions
    grid: Grid
    layout: Layout
    header_row: int | None
    dating: Dating | None
    index: pd.Index
    """A label for each observation, in the order of the file."""
    decimal: str | None
    names: list[str]
    series: list[Column]
    ignored: dict[str, str]
    """Why each column that holds neither the dates nor a series was left out."""

    @property
    def skipped_rows(self) -> list[int]:
        return [row for row in self.layout.above + self.layout.other if row != self.header_row]

    def frame(self, names: Sequence[str] | None) -> pd.DataFrame:
        """The named series (all, if None), with notes on whatever concerns them."""
        chosen = self.names if names is None else names
        frame = pd.DataFrame({name: self.values(name) for name in chosen})
        columns = [self.series[self.names.index(name)] for name in frame]
        remarks.on_skipped_rows(self.source, self.grid, self.layout, self.header_row, columns)
        remarks.on_headings_within(self.source, self.grid, self.layout, columns)
        if names is None:
            remarks.on_ignored_columns(self.source, self.ignored)
        return frame

    def values(self, name: str) -> pd.Series:
        with _blaming(self.source):
            column = self._column(name)
        with _blaming(f"{self.source}, column '{name}'"):
            values = read_values(column, self.decimal, _marks(self.options))
            remarks.on_placeholder(self.source, name, values, column.rows)
            series = pd.Series(values, self.index)
            if self.dating:
                series = in_time_order(series, self.source)
            return apply_code(series, self._code(column)) if self.options.apply_codes else series

    def _column(self, name: str) -> Column:
        if self.names.count(name) > 1:
            raise InputError(
                f"{self.names.count(name)} columns are named '{name}'. Rename them, or set `names` "
                "or `header_row`."
            )
        if name in self.names:
            return self.series[self.names.index(name)]
        if name in self.ignored:
            raise InputError(f"column '{name}' is not a series: {self.ignored[name]}.")
        if self.dating and name in [column.name for column in self.dating.columns]:
            raise InputError(f"column '{name}' is not a series: it gives the dates.")
        raise InputError(f"there is no column '{name}'. {suggest(name, self.names)}")

    def _code(self, column: Column) -> str:
        for row in self.layout.above:
            if any(labels.labels_codes(as_text(cell)) for cell in self.grid.rows[row]):
                return as_text(cell_at(self.grid, row, column.position))
        raise InputError("`apply_codes` is set, but no row above the data is labelled `transform`.")


def open_table(path: str | os.PathLike[str], options: ReadingOptions) -> Table:
    source = str(Path(path))
    with _blaming(source):
        grid = read_grid(Path(path), options)
        marks = _marks(options)
        layout = find_layout(grid, options.header_row, marks)
        header_row = find_header(grid, layout, options.header_row)
        require_aligned(grid, layout, header_row, source)
        rows = layout.observations
        columns = [
            Column(position, name, [cell_at(grid, row, position) for row in rows], rows)
            for position, name in column_names(grid, layout, header_row).items()
        ]
        dating = find_dates(columns, options)
        if dating is None and options.date_column is None:
            selection.require_dates_not_across(grid, [*layout.above, rows[0]])
        series, ignored = selection.sort_columns(columns, dating, marks, options)
        if dating and options.names is None and dating.dates.periods.freqstr.startswith("Y"):
            selection.require_periods_not_across(series)
        if dating and dating.dates.century_assumed:
            remarks.on_century(source, dating.dates.periods)
        return Table(
            source=source,
            options=options,
            grid=grid,
            layout=layout,
            header_row=header_row,
            dating=dating,
            index=_index(grid, layout, header_row, dating, options, source),
            decimal=options.decimal or find_decimal(series, grid.separator),
            names=selection.series_names(series, options.names),
            series=series,
            ignored=ignored,
        )


def _index(
    grid: Grid,
    layout: Layout,
    header_row: int | None,
    dating: Dating | None,
    options: ReadingOptions,
    source: str,
) -> pd.Index:
    if dating and options.first_period:
        raise InputError(
            f"`first_period` is set, but '{dating.columns[0].label}' holds dates. Remove it, or "
            "set `date_column: false`. To cut the sample, set `start`."
        )
    if dating:
        return dating.dates.periods
    first = options.first_period or grid.first_period
    if first is None:
        return pd.RangeIndex(len(layout.observations))
    try:
        period = read_period(first)
    except InputError as fault:
        raise InputError(f"`first_period`: {fault}") from None
    remarks.on_first_period(source, grid, header_row, layout.observations[0], period)
    return pd.period_range(period, periods=len(layout.observations))


def _marks(options: ReadingOptions) -> frozenset[str]:
    return frozenset(mark.strip().casefold() for mark in options.missing)


@contextmanager
def _blaming(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as fault:
        raise InputError(f"{place}: {fault}") from fault.__cause__
