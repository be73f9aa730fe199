"""From the tables of a file to its series, each with its name and its own dates."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from irfbands.base import notes
from irfbands.base.errors import InputError
from irfbands.data.reading import keys, labels, remarks
from irfbands.data.reading.across import with_parts_stacked
from irfbands.data.reading.blocks import Block
from irfbands.data.reading.columns import Column
from irfbands.data.reading.dates import Dates
from irfbands.data.reading.dating import Dater, Dating
from irfbands.data.reading.kinds import Kind
from irfbands.data.reading.places import Places
from irfbands.data.reading.selection import sort_columns
from irfbands.data.reading.timeline import at_own_frequency, count_breaks, rank, usual_step


@dataclass(frozen=True, eq=False)
class Timeline:
    """The dates of some rows, in the order of the rows."""

    written: pd.PeriodIndex
    periods: pd.PeriodIndex
    places: Places
    label: str
    """Of the columns that hold them, for messages."""
    whole: "Timeline | None" = None
    """In a long table, the dates of all series together. One series may have few of them."""


@dataclass(frozen=True, eq=False)
class Series:
    column: Column
    timeline: Timeline | None
    block: Block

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
    block = with_parts_stacked(block, dater, source)
    dating = _dating(block, dater)
    columns, found = block.columns, []
    if dating and (block.layout or block.shape != "dates across"):
        others = [column for column in columns if column not in dating.columns]
        found = keys.find_keys(others, dating.runs) if others else []
    wanted = [column for column in columns if column not in found]
    values, ignored = sort_columns(wanted, dating, dater, block.grid.kept, source)
    ignored |= block.ignored
    if dating is None:
        if dater.options.date_column is False:
            remarks.on_ignored_dates(source, columns, dater)
        return Gathered(block, None, values, [Series(c, None, block) for c in values], ignored)
    for run in dating.runs:
        if run.note:
            notes.inform(f"{source}: {run.note}")
    places = columns[0].places
    timelines = [Timeline(r.written, r.periods, places[r.at], dating.label) for r in dating.runs]
    if not found:
        series = [
            Series(column if len(run.at) == len(column.cells) else column.part(run.at), line, block)
            for run, line in zip(dating.runs, timelines, strict=True)
            for column in values
        ]
        return Gathered(block, dating, values, series, ignored)
    groups = keys.groups_of(found, len(places.numbers))
    measured = [column for column in values if labels.names_value(column.name)][:1]
    if not measured or "obs" not in measured[0].name.casefold():
        varying = [c for c in values if c in measured or not keys.is_constant_within(c, groups)]
        measured = [c for c in varying if not labels.names_attribute(c.name)] or values
    ignored |= {
        column.label: "it describes the series" for column in values if column not in measured
    }
    described = [c for c in wanted if c.is_mostly(Kind.TEXT) and c not in dating.columns]
    described = [
        c for c in described if keys.groups_of([*found, c], len(groups)).max() == groups.max()
    ]
    ignored = {
        name: why for name, why in ignored.items() if name not in [c.label for c in described]
    }
    series = [
        Series(column, line, block)
        for run, whole in zip(dating.runs, timelines, strict=True)
        for rows, line in _by_group(groups, run, whole)
        for column in _keyed(measured, found, described, rows)
    ]
    return Gathered(block, dating, measured, series, ignored, found)


def with_distinct_names(series: Sequence[Series], source: str) -> list[Series]:
    """Number the series that have no name, and tell namesakes apart by their tables."""
    numbers: Counter[int] = Counter()
    homes: dict[tuple[int, str], dict[Block, None]] = {}
    named = []
    for each in series:
        numbers[each.rank] += 1
        named.append(each if each.column.name else each.renamed(f"y{numbers[each.rank]}"))
        homes.setdefault((each.rank, named[-1].column.name), {})[each.block] = None
    titles = {
        block: block.title for blocks in homes.values() if len(blocks) > 1 for block in blocks
    }
    renamed = []
    for at, each in enumerate(named):
        blocks = list(homes[each.rank, each.column.name])
        beside = len({block.grid.left for block in blocks}) > 1
        if each.block is not blocks[0] or beside:
            distinct = len({titles[block] for block in blocks}) == len(blocks)
            table = (distinct and titles[each.block]) or each.block.place
            named[at] = each.renamed(f"{each.column.name} ({table})")
            renamed.append(named[at].column.name)
    if renamed:
        notes.warn(
            f"{source}: several tables use the same names. Their series were kept apart, under "
            f"names such as '{renamed[0]}'."
        )
    return named


def _dating(block: Block, dater: Dater) -> Dating | None:
    grid = block.grid
    if block.dates:
        return dater.read(block.dates)
    if grid.dates is not None and dater.options.date_column is None:
        return Dating([Dates(grid.dates, np.arange(len(grid.dates)), "as the index")], ())
    dating = dater.find([c for c in block.columns if c.name not in grid.kept or c.is_whole()])
    if dating is None and dater.options.date_numbers:
        raise InputError("`date_numbers` is set, but no dates were found. Set `date_column`.")
    return dating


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
    name, aliases = keys.name_of(found, rows[0]), keys.aliases_of([*found, *described], rows[0])
    for column in measured:
        if (column.cells.kinds[rows] > Kind.MISSING).any():
            prefix = f"{column.name} " if len(measured) > 1 else ""
            others = [prefix + alias for alias in aliases] + [f"{column.name} {name}"] * (
                not prefix
            )
            yield column.part(rows, name=prefix + name, aliases=tuple(others))
