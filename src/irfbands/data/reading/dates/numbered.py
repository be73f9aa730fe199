"""The periods of a panel that have no frequency: half-years, steps of years, and 1, 2, 3.

A single series can do without such dates, but the units of a panel must be lined up by them.
"""

import re
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from irfbands.base.errors import InputError, about, quoted
from irfbands.config.data import ReadingOptions
from irfbands.data.reading.cells import labels
from irfbands.data.reading.cells.columns import Column
from irfbands.data.reading.cells.kinds import Kind
from irfbands.data.reading.dates.counts import AS_STATA_PERIODS
from irfbands.data.reading.dates.dating import Dating, named_columns
from irfbands.data.reading.dates.written import Dates, read_period

HALF_YEAR = re.compile(r"(\d{4})[-: ]?(?:h|s|half ?)0?([12])|[hs]([12])[-/ ]?(\d{4})", re.I)


def panel_dating(
    columns: Sequence[Column],
    unit: Column | None,
    options: ReadingOptions,
    by_calendar: Callable[[], Dating | None],
) -> Dating | None:
    """`by_calendar` finds ordinary dates. Dates across and common series have no `unit`."""
    if options.date_column:
        columns = named_columns(columns, options.date_column)
    likely = [
        c for c in columns if options.date_column or c.role or labels.names_count_of_periods(c.name)
    ]
    likely = [c for c in likely if unit or c.groups.max() + 1 == len(c.cells)]
    may_number = not (options.events or options.date_numbers or options.date_column is False)
    try:
        dating = by_calendar()
    except InputError:
        _refuse_numbered_events(likely, columns, options)
        if may_number and (found := _written_halves(columns) or _counted(likely, options)):
            return found
        raise
    if dating:
        return (may_number and _in_long_steps(dating, columns, unit)) or dating
    _refuse_numbered_events(likely, columns, options)
    found = (_written_halves(columns) or _counted(likely, options)) if may_number else None
    if found or unit is None or not may_number:
        return found or (_by_rows(unit, options) if unit else None)
    _refuse_faulty_counts(likely)
    others = [column for column in columns if _tells_rows_apart(column, unit)]
    return _counted(others, options) or _by_rows(unit, options)


def _refuse_numbered_events(
    likely: Sequence[Column], columns: Sequence[Column], options: ReadingOptions
) -> None:
    if not options.events or options.date_numbers or options.date_column is False:
        return
    counts = [column for column in likely if column.is_whole() and column.numbers.max() < 1600]
    if 0 < len(counts) == len(likely) or _written_halves(columns):
        stata = f" {AS_STATA_PERIODS}" if counts and counts[0].role else ""
        raise InputError(
            "`events` needs dates, and not half-years or a count of periods. Remove it, and give "
            f"the series a row for every unit and period, with 0 where there is no event.{stata}"
        )


def _refuse_faulty_counts(columns: Sequence[Column]) -> None:
    """These are named like a count of periods, and could not be read as one."""
    for column in columns:
        stray = column.cells.kinds != Kind.NUMBER
        if stray.any() and column.is_mostly(Kind.NUMBER) and column.is_whole():
            where = column.places.of(stray.argmax())
            raise InputError(f"{where} has no period in '{column.label}'. Correct or remove it.")
        counts = column.numbers
        if column.is_whole() and column.groups.max() > 1 and not even_step(counts):
            raise InputError(
                f"the periods in '{column.label}' run from {counts.min():.0f} to "
                f"{counts.max():.0f}, but over a fifth of them have no row. Correct them, or name "
                "another column as `date_column`."
            )


def even_step(values: np.ndarray) -> int:
    """The step between whole numbers that leave out at most a fifth of their run; or else 0."""
    steps = np.diff(np.unique(values)).astype(int)
    step = int(np.gcd.reduce(steps))
    return step if len(steps) > 1 and len(steps) + 1 >= 0.8 * (steps.sum() / step + 1) else 0


def _in_long_steps(dating: Dating, columns: Sequence[Column], unit: Column | None) -> Dating | None:
    written = dating.runs[0].written
    if len(dating.runs) > 1:
        return None
    years, months = written.year.to_numpy(), written.asfreq("M", how="start")
    for column in columns if dating.runs[0].periods.freqstr[0] == "Y" else ():
        if labels.names_half_year(column.name) or labels.date_role(column.name):
            halves = [text.upper().lstrip("HS0") for text in column.texts]
            if set(halves) == {"1", "2"}:
                return _half_years(years, np.array(halves, int), (*dating.columns, column))
    if unit and _are_fiscal_years(months.asi8, unit.groups[dating.runs[0].at]):
        return None
    if written.freqstr[0] == "Q" and written.quarter.max() == 2 and np.ptp(years) > 1:
        return _half_years(years, written.quarter.to_numpy(), dating.columns)  # such as 2000:2
    step = even_step(months.asi8) if months.nunique() == written.nunique() else 0
    if step == 6:
        return _half_years(years, 1 + (months.month.to_numpy() > 6), dating.columns)
    if step > 12 and not step % 12:
        span = np.arange(years.min(), years.max() + 1, step // 12)
        return _numbered(years, span, dating.columns, f"steps of {step // 12} years")
    return None


def _are_fiscal_years(months: np.ndarray, units: np.ndarray) -> bool:
    """Years that end in different months look like half-years, but not within a unit."""
    order = np.lexsort((months, units))
    steps = np.diff(months[order])[np.diff(units[order]) == 0]
    return bool((steps == 12).sum() > 10 * ((steps > 0) & (steps < 12)).sum())


def _written_halves(columns: Sequence[Column]) -> Dating | None:
    for column in columns:
        if not (HALF_YEAR.fullmatch(column.texts[0]) or column.is_within_years()):
            continue
        matches = [match for text in column.texts if (match := HALF_YEAR.fullmatch(text))]
        if len(matches) == len(column.cells):
            years, halves = np.array([(m[1] or m[4], m[2] or m[3]) for m in matches], int).T
            return _half_years(years, halves, (column,))
        twice = 2 * column.cells.values
        if column.role and (twice % 1 == 0).all() and even_step(twice) == 1:  # such as 2000.5
            return _half_years(twice.astype(int) // 2, twice.astype(int) % 2 + 1, (column,))
    return None


def _half_years(years: np.ndarray, halves: np.ndarray, columns: tuple[Column, ...]) -> Dating:
    counts = 2 * years + halves - 1
    span = np.arange(counts.min(), counts.max() + 1)
    words = "half-years, each numbered by its year and its half"
    return _numbered(10 * years + halves, span // 2 * 10 + span % 2 + 1, columns, words)


def _tells_rows_apart(column: Column, unit: Column) -> bool:
    """Whether the units share its values, and none has a value twice."""
    if not column.is_whole() or column.groups.max() >= 0.75 * len(column.cells):
        return False
    return pd.MultiIndex.from_arrays([unit.groups, column.groups]).is_unique


def _counted(columns: Sequence[Column], options: ReadingOptions) -> Dating | None:
    whole = [c for c in columns if c.count(Kind.NUMBER) == len(c.cells) and c.is_whole()]
    counting = [c for c in whole if np.abs(c.numbers).max() < 1e9 and even_step(c.numbers)]
    if not counting:
        return None
    column, counts = counting[0], counting[0].numbers.astype(int)
    if any(np.ptp(other.numbers - counts) for other in counting):
        listed = " or ".join(f"`date_column: {quoted(each.label)}`" for each in counting)
        raise InputError(f"several columns may count the periods. Set {listed}.")
    span = np.arange(counts.min(), counts.max() + 1, even_step(counts))
    from_origin = 1 < span[0] < 1600 and span[1] == span[0] + 1
    remedy = f" {AS_STATA_PERIODS}" if from_origin and column.role else ""
    words = f"the numbers in '{column.label}'"
    return _numbered(counts, span, (column,), words, options.first_period, remedy)


def _by_rows(unit: Column, options: ReadingOptions) -> Dating:
    sizes = np.bincount(unit.groups)
    if sizes.max() == 1:
        raise InputError(
            "each unit has one row, and no dates were found above the columns. Name these by their "
            "dates alone, as 1980 for y1980, or save a row for each unit and period."
        )
    if np.ptp(sizes):
        raise InputError(
            f"the units have from {sizes.min()} to {sizes.max()} rows, so only dates can line "
            "them up. Set `date_column` to a column that dates or counts the periods."
        )
    if options.date_column is not False and not options.first_period:
        raise InputError(
            "no column was found to date or count the periods of the panel. Name it as "
            "`date_column`. If all units have the same periods, oldest first, set "
            "`date_column: false`."
        )
    counts = pd.Series(unit.groups).groupby(unit.groups).cumcount().to_numpy() + 1
    return _numbered(counts, np.unique(counts), (), "the rows of each unit", options.first_period)


def _numbered(
    numbers: np.ndarray,
    span: np.ndarray,
    columns: tuple[Column, ...],
    words: str,
    first_period: str | None = None,
    remedy: str = "",
) -> Dating:
    """`numbers` has each row's period, and `span` all periods. `first_period` dates a count."""
    positions, rows = np.searchsorted(span, numbers), np.arange(len(numbers))
    if first_period:
        with about("`first_period`"):
            first = read_period(first_period)
        periods = pd.PeriodIndex.from_ordinals(first.ordinal + positions, freq=first.freq)
        return Dating([Dates(periods, rows, f"{words}, from {first}")], columns, declared=True)
    lacking = np.setdiff1d(span, numbers)
    gaps = f" {len(lacking)} of them, first {lacking[0]}, have no row." if len(lacking) else ""
    note = f"the periods are {words}, {span[0]} to {span[-1]}. Lags and horizons count these."
    periods = pd.PeriodIndex.from_ordinals(positions, freq="Y")
    return Dating([Dates(periods, rows, words, note + gaps + remedy)], columns, pd.Index(span))
