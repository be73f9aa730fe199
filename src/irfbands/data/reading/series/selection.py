"""Tell the columns that are series from those of flags, text, row numbers and further dates."""

import re
from collections.abc import Sequence

import numpy as np

from irfbands.data.reading.cells import labels
from irfbands.data.reading.cells.columns import Column
from irfbands.data.reading.cells.kinds import Kind
from irfbands.data.reading.dates.dating import Dater, Dating, agree, holds_dates

HOLDS_TEXT = "it holds text"
_CALENDAR = "it holds dates, or parts of them"


def sort_columns(
    columns: Sequence[Column], dating: Dating | None, dater: Dater, kept: frozenset[str]
) -> tuple[list[Column], dict[str, str]]:
    """The series, and the reason for which each other column is left out."""
    series, ignored = [], {}
    for column in columns:
        if column.name in kept:
            series.append(column)
        elif dating and column in dating.columns:
            continue
        elif reason := _reason_to_ignore(column, dating, dater, first=column is columns[0]):
            ignored[column.label] = reason
        else:
            series.append(column)
    # Where each column is one unit's, an indicator that some unit has is a series in all units.
    if indicators := {column.name for column in series if column.unit}:
        series = [column for column in columns if column.name in indicators]
    return series, {name: why for name, why in ignored.items() if name not in indicators}


def _reason_to_ignore(
    column: Column, dating: Dating | None, dater: Dater, *, first: bool
) -> str | None:
    """Why a column other than the one that gives the dates is not a series."""
    if labels.names_flags(column.name):
        return "it holds flags"
    if (column.cells.kinds <= Kind.MISSING).all():
        return "it has no values"
    if labels.may_number_rows(column.name) and (first or column.name) and column.counts_rows():
        return "it numbers the rows"
    if _is_calendar(column) or (dating and _repeats(dating, column, dater)):
        return _CALENDAR
    if first and dater.options.date_column is False and holds_dates(column, first=True):
        return _CALENDAR
    if column.count(Kind.NUMBER):
        return None
    # Numbers in an unknown spelling, such as "1.5 bn", are a fault to report and not a text.
    numeric = sum(bool(re.match(r"\W{0,2}\d", text)) for text in column.texts)
    return None if 2 * numeric > len(column.cells) else HOLDS_TEXT


def _is_calendar(column: Column) -> bool:
    if column.role in ("date", "year") or column.is_mostly(Kind.DATE):
        return True
    if column.count(Kind.DATE) and not column.count(Kind.NUMBER):
        return True
    # A column named MON may hold months, or money.
    small = column.role and (column.numbers >= 0).all() and (column.numbers < 100).all()
    return bool(small) and (column.is_whole() or not len(column.numbers))


def _repeats(dating: Dating, column: Column, dater: Dater) -> bool:
    """Whether the numbers are the dates once more, such as decimal years."""
    if len(column.numbers) < 3 or not column.may_be_packed_dates():
        return False
    spans = dating.spans(len(column.cells))
    # The years alone are quick to compare, and few series get past them.
    years = 1970 + spans[column.cells.kinds == Kind.NUMBER].mean(axis=1) / 365.25
    leading = column.numbers / 10 ** (np.floor(np.log10(np.clip(column.numbers, 1, 1e9))) - 3)
    return bool(np.abs(leading - years).max() < 1.5) and agree(spans, dater.spans_of(column))
