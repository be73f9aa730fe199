"""From the tables of a file to its series, each with its name and its own dates."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from irfbands.base import notes
from irfbands.base.errors import InputError
from irfbands.data.reading.cells import labels
from irfbands.data.reading.cells.columns import Column, Places
from irfbands.data.reading.cells.kinds import Kind
from irfbands.data.reading.dates.dating import Dater, Dating
from irfbands.data.reading.dates.spacing import at_own_frequency, count_breaks, rank, usual_step
from irfbands.data.reading.dates.written import Dates
from irfbands.data.reading.layout import keys
from irfbands.data.reading.layout.blocks import ACROSS, Block
from irfbands.data.reading.layout.calendars import parts_of_year, with_parts_stacked
from irfbands.data.reading.series import remarks
from irfbands.data.reading.series.selection import sort_columns


@dataclass(frozen=True, eq=False)
class Timeline:
    """The dates of some rows, in the order of the rows."""

    written: pd.PeriodIndex
    periods: pd.PeriodIndex
    places: Places
    label: str
    """The names of the columns that hold the dates, for messages."""
    whole: "Timeline | None" = None
    """In a long table, the dates of all series together. One series may have few of them."""


@dataclass(frozen=True, eq=False)
class Series:
    column: Column
    timeline: Timeline | None
    block: Block
    of_unit: tuple[str, str] | None = None
    """If `panel` is set: its unit, and the name of its column."""

    @property
    def rank(self) -> int:
        return rank(self.timeline.periods) if self.timeline else 0

    def renamed(self, name: str) -> "Series":
        return replace(self, column=replace(self.column, name=name))


@dataclass(frozen=True)
class Gathered:
    """What one table holds."""

    block: Block
    dating: Dating | None
    values: list[Column]
    """The columns of numbers, before they are parted by frequency and key."""
    series: list[Series]
    ignored: dict[str, str]
    keys: list[Column] = field(default_factory=list)


def gather(block: Block, dater: Dater, source: str) -> Gathered:
    block = _with_calendar_stacked(block, dater, source)
    dating = _dating(block, dater)
    columns, found = block.columns, []
    units = [column for column in columns if column.name == dater.options.panel][:1]
    if dating and units:
        found = units
    elif dating and block.shape != ACROSS:
        others = [column for column in columns if column not in dating.columns]
        found = keys.find_keys(others, dating.runs) if others else []
    unkeyed = [column for column in columns if column not in found]
    values, ignored = sort_columns(unkeyed, dating, dater, block.grid.kept)
    ignored |= block.ignored
    if dating is None:
        if dater.options.date_column is False:
            remarks.on_ignored_dates(source, columns, dater)
        elif not dater.options.first_period:
            remarks.on_possible_dates(source, columns)
        return Gathered(block, None, values, [Series(c, None, block) for c in values], ignored)
    for note in filter(None, (run.note for run in dating.runs)):
        notes.inform(f"{source}: {note}")
    places = columns[0].places
    lines = {r: Timeline(r.written, r.periods, places[r.at], dating.label) for r in dating.runs}
    if found:
        part = _by_units if units else _by_keys
        return part(Gathered(block, dating, values, [], ignored, found), lines)
    series = [
        Series(column if len(run.at) == len(column.cells) else column.part(run.at), line, block)
        for run, line in lines.items()
        for column in values
    ]
    return Gathered(block, dating, values, series, ignored)


def _with_calendar_stacked(block: Block, dater: Dater, source: str) -> Block:
    """Stack columns of months or quarters, unless `names` says that they are annual series."""
    if dater.options.date_column is False or len(dater.options.names or ()) > 1:
        return block
    short = [column for column in block.columns if 0 < len(column.name) < 15]
    for form in ("month", "quarter", "part"):
        if not (parts := parts_of_year(short, form)):
            continue
        years = _dating(replace(block, columns=[c for c in block.columns if c not in parts]), dater)
        if years is None or [rank(run.periods) for run in years.runs] != [0]:
            return block
        if form != "part":
            return with_parts_stacked(block, parts, years)
        notes.warn(
            f"{source}: the columns 1 to 12 were read as annual series. If they are months, name "
            "them Jan to Dec."
        )
    return block


def _dating(block: Block, dater: Dater) -> Dating | None:
    grid = block.grid
    if block.dates:
        return dater.read(block.dates)
    if grid.dates is not None and dater.options.date_column is None:
        dates = Dates(grid.dates, np.arange(len(grid.dates)), "as the index")
        return Dating([dates], tuple(c for c in block.columns if c.is_mostly(Kind.DATE))[:1])
    columns = [c for c in block.columns if c.name != dater.options.panel]
    dating = dater.find([c for c in columns if c.name not in grid.kept or c.is_whole()])
    if dating is None and dater.options.date_numbers:
        raise InputError("`date_numbers` is set, but no dates were found. Set `date_column`.")
    return dating


def _by_units(table: Gathered, lines: dict[Dates, Timeline]) -> Gathered:
    """A series for each unit of a panel and each column of numbers, be it constant or empty."""
    (key,), series = table.keys, []
    for run, whole in lines.items():
        for rows, line in _by_group(key.groups, run, whole):
            if not (unit := keys.name_of([key], rows[0])):
                raise InputError(f"a row dated {line.written[0]} has no unit in '{key.label}'.")
            for column in table.values:
                own = column.part(rows, name=f"{column.name} {unit}")
                series.append(Series(own, line, table.block, (unit, column.name)))
    return replace(table, series=series)


def _by_keys(table: Gathered, lines: dict[Dates, Timeline]) -> Gathered:
    """A series for each key of a long table, and for each of its columns of values."""
    block, values = table.block, table.values
    groups = keys.groups_of(table.keys, len(table.keys[0].cells))
    measured = [column for column in values if labels.names_value(column.name)][:1]
    if not measured or "obs" not in measured[0].name.casefold():  # SDMX has no other values
        varying = [c for c in values if c in measured or not keys.is_constant_within(c, groups)]
        measured = [c for c in varying if not labels.names_attribute(c.name)] or values
    words = [c for c in block.columns if c not in table.keys and c.is_mostly(Kind.TEXT)]
    labelling = [
        c for c in words if keys.groups_of([*table.keys, c], len(groups)).max() == groups.max()
    ]
    used = {column.label for column in labelling}
    ignored = {name: why for name, why in table.ignored.items() if name not in used}
    ignored |= {c.label: "it describes the series" for c in values if c not in measured}
    series = [
        Series(column, line, block)
        for run, whole in lines.items()
        for rows, line in _by_group(groups, run, whole)
        for column in _keyed(measured, table.keys, labelling, rows)
    ]
    return replace(table, values=measured, series=series, ignored=ignored)


def _by_group(
    groups: np.ndarray, run: Dates, whole: Timeline
) -> Iterator[tuple[np.ndarray, Timeline]]:
    """The rows of each series. One that is dated by its days may have a lower frequency."""
    order = np.argsort(groups[run.at], kind="stable")
    for at in np.split(order, np.flatnonzero(np.diff(groups[run.at][order])) + 1):
        line = Timeline(run.written[at], run.periods[at], whole.places[at], whole.label, whole)
        if len(at) > 3 and usual_step(line.periods) > 1:
            own = at_own_frequency(line.written)
            if rank(own) < rank(line.periods) and count_breaks(own) <= 0.1 * len(at):
                line = replace(line, periods=own, whole=None)
        yield run.at[at], line


def _keyed(
    measured: Sequence[Column],
    found: Sequence[Column],
    described: Sequence[Column],
    rows: np.ndarray,
) -> Iterator[Column]:
    """The series of one key. If it has several, each has its column's name in front."""
    row = rows[len(rows) // 2]
    name, aliases = keys.name_of(found, row), keys.aliases_of([*found, *described], row)
    for column in measured:
        if (column.cells.kinds[rows] > Kind.MISSING).any():
            prefix = f"{column.name} " if len(measured) > 1 else ""
            others = [prefix + alias for alias in aliases] + [f"{column.name} {name}"] * (
                not prefix
            )
            yield column.part(rows, name=prefix + name, aliases=tuple(others))
