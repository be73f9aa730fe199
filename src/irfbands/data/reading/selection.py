"""Which columns are series, and what they are called."""

import re
from collections.abc import Collection, Sequence

from irfbands.base.errors import InputError
from irfbands.config.data import ReadingOptions
from irfbands.data.reading import labels
from irfbands.data.reading.columns import Column
from irfbands.data.reading.dates import read_dates
from irfbands.data.reading.dating import Dating, holds_dates
from irfbands.data.reading.grid import Grid, as_text
from irfbands.data.reading.kinds import Kind, is_missing, kind_of
from irfbands.data.reading.spellings import take_apart


def sort_columns(
    columns: Sequence[Column],
    dating: Dating | None,
    missing: Collection[str],
    options: ReadingOptions,
) -> tuple[list[Column], dict[str, str]]:
    """The series, and the reason for which each other column is left out."""
    series, ignored = [], {}
    for column in columns:
        if dating and column in dating.columns:
            continue
        first, dates_wanted = column is columns[0], options.date_column is not False
        if reason := _reason_to_ignore(column, missing, first=first, dates_wanted=dates_wanted):
            ignored[column.label] = reason
        else:
            series.append(column)
    if not series:
        reasons = "".join(f" '{name}' is none: {why}." for name, why in list(ignored.items())[:3])
        raise InputError(f"no series was found.{reasons}")
    return series, ignored


def require_dates_not_across(grid: Grid, top_rows: Sequence[int]) -> None:
    """Refuse a table with a row for each series, which would be read as an undated one."""
    headings = [grid.names] if grid.names else [grid.rows[row] for row in top_rows]
    for cells in headings:
        texts = [as_text(cell) for cell in cells if take_apart(as_text(cell))]
        if len(texts) >= 4 and 2 * len(texts) > len(cells):
            try:
                read_dates(texts, range(len(texts)))
            except InputError:
                continue
            raise InputError(
                f"the dates ({texts[0]}, {texts[1]}, ...) run across a row. Transpose the table, "
                "so that each series is a column."
            )


def require_periods_not_across(series: Sequence[Column]) -> None:
    """Refuse a row for each year and a column for each month, which would pass for annual data."""
    parts = [take_apart(f"2000 {column.name}") for column in series]
    found = {(part.form, part.first) for part in parts if part}
    for form, count in (("month", 12), ("quarter", 4)):
        if found >= {(form, number) for number in range(1, count + 1)}:
            raise InputError(
                f"each {form} has a column of its own. Stack them, so that each {form} is a row, "
                "or set `names` if they are meant as annual series."
            )


def _reason_to_ignore(
    column: Column, missing: Collection[str], *, first: bool, dates_wanted: bool
) -> str | None:
    """Why a column other than the one that gives the dates is not a series."""
    if labels.names_flags(column.name):
        return "it holds flags"
    if all(isinstance(cell, str) and is_missing(cell, missing) for cell in column.cells):
        return "it has no values"
    if labels.may_number_rows(column.name) and (first or column.name) and column.counts_rows():
        return "it numbers the rows"
    if _is_calendar(column):
        return "it holds dates, or parts of them"
    if first and not dates_wanted and holds_dates(column, first=True):
        return "it holds dates, or parts of them"
    if any(kind_of(cell, missing) == Kind.NUMBER for cell in column.cells):
        return None
    # Numbers in an unknown spelling, such as "1.5 bn", are a fault to report and not a text.
    numeric = sum(bool(re.match(r"\W{0,2}\d", text)) for text in column.texts)
    return None if 2 * numeric > len(column.cells) else "it holds text"


def _is_calendar(column: Column) -> bool:
    if column.role in ("date", "year") or column.is_mostly(Kind.DATE):
        return True
    # A column named MON may hold months, or money.
    numbers = [text for text in column.texts if kind_of(text) == Kind.NUMBER]
    return bool(column.role) and all(text.isdecimal() and len(text) <= 2 for text in numbers)


def series_names(columns: Sequence[Column], given: Sequence[str] | None) -> list[str]:
    if given is None:
        return [column.name or f"y{number}" for number, column in enumerate(columns, 1)]
    if len(given) != len(columns):
        raise InputError(
            f"`names` has {len(given)} names, but the file has {len(columns)} series. Name each "
            "series, and not the dates."
        )
    return list(given)
