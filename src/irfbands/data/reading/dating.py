"""Find the columns that date the observations."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from irfbands.base.errors import InputError, suggest
from irfbands.config.data import ReadingOptions
from irfbands.data.reading.columns import Column
from irfbands.data.reading.dates import Dates, read_dates
from irfbands.data.reading.kinds import Kind
from irfbands.data.reading.numeric_dates import are_dates, best_reading
from irfbands.data.reading.spellings import take_apart
from irfbands.data.reading.timeline import require_unbroken

_WITHOUT_DATES = (
    "To take the rows as consecutive periods, set `date_column: false`, and `first_period` if you "
    "want them dated."
)


@dataclass(frozen=True)
class Dating:
    dates: Dates
    columns: tuple[Column, ...]


def find_dates(columns: Sequence[Column], options: ReadingOptions) -> Dating | None:
    """The dates of the rows; None if no column holds or announces any."""
    if options.date_column is False:
        return None
    if options.date_column is not None:
        return _read(_named(columns, options.date_column), options)
    written = [column for column in columns if column.is_mostly(Kind.DATE)]
    if written:
        return _among_written(written, options)
    if split := _year_and_parts(columns):
        return _read(split, options)
    for column in sorted(columns, key=lambda column: column.role is None):
        if holds_dates(column, first=column is columns[0]):
            return _read((column,), options)
    return None


def holds_dates(column: Column, *, first: bool) -> bool:
    """Whether the column is meant as dates, readable or not. `first` is for the leftmost."""
    if column.counts_rows() or not any(column.texts):
        return False
    if column.is_mostly(Kind.DATE) or column.role in ("date", "year"):
        return True
    if column.is_mostly(Kind.NUMBER):
        # A stray cell is left out here, so that it is named later as a faulty date.
        numbers = [text for text in column.texts if re.fullmatch(r"[\d.,]+", text)]
        return are_dates(numbers, announced=bool(column.role))
    with_digits = sum(bool(re.search(r"\d\d", text)) for text in column.texts)
    return first and 2 * with_digits > len(column.texts) and len(set(column.texts)) > 1


def _named(columns: Sequence[Column], names: str | tuple[str, ...]) -> tuple[Column, ...]:
    by_label = {column.label: column for column in reversed(columns)}
    names = (names,) if isinstance(names, str) else names
    for name in names:
        if name not in by_label:
            hint = suggest(name, [column.label for column in columns])
            raise InputError(f"there is no column '{name}' to be the `date_column`. {hint}")
    if len(names) > 3:
        raise InputError("`date_column` lists at most a year, a month or quarter, and a day.")
    return tuple(by_label[name] for name in names)


def _among_written(columns: list[Column], options: ReadingOptions) -> Dating:
    """Several columns of dates must agree, lest series pasted side by side be misaligned."""
    columns = [column for column in columns if len(set(column.texts)) > 1] or columns[:1]
    readings, faults = [], []
    for column in columns:
        try:
            readings.append(_read((column,), options))
        except InputError as fault:
            faults.append(fault)
    if not readings:
        raise faults[0]
    if faults or any(not r.dates.periods.equals(readings[0].dates.periods) for r in readings):
        listed = ", ".join(f"'{column.label}'" for column in columns)
        raise InputError(
            f"the columns {listed} hold different dates. Set `date_column` to the one that dates "
            "all series, or give series with dates of their own a file of their own."
        )
    return readings[0]


def _year_and_parts(columns: Sequence[Column]) -> tuple[Column, ...] | None:
    """A column of years that repeat, with the columns that tell their rows apart."""
    for at, year in enumerate(columns):
        written = [text for text in year.texts if text]
        if year.role != "year" and not (
            written and all(re.fullmatch(r"(?:1[6-9]|2[01])\d\d", text) for text in written)
        ):
            continue
        if len(set(written)) == len(year.texts):
            continue
        by_role = {column.role: column for column in reversed(columns)}
        if "month" in by_role and "day" in by_role:
            return year, by_role["month"], by_role["day"]
        if part := by_role.get("month") or by_role.get("quarter"):
            return year, part
        for part in (*columns[at + 1 : at + 2], *columns[max(at - 1, 0) : at]):
            if len(set(part.texts)) > 1 and all(take_apart(f"2000 {t}") for t in part.texts if t):
                return year, part
    return None


def _read(columns: tuple[Column, ...], options: ReadingOptions) -> Dating:
    try:
        dates = _of_parts(*columns) if len(columns) > 1 else _of_one(columns[0], options)
    except InputError as fault:
        listed = " and ".join(f"'{column.label}'" for column in columns)
        remedy = "" if "`" in str(fault) else f" {_WITHOUT_DATES}"
        raise InputError(f"in the dates of {listed}, {fault}{remedy}") from None
    return Dating(dates, columns)


def _of_one(column: Column, options: ReadingOptions) -> Dates:
    if column.is_mostly(Kind.NUMBER):
        if dates := best_reading(column.texts, announced=True):
            require_unbroken(dates.periods, column.rows)
            return dates
        for text, row in zip(column.texts, column.rows, strict=True):
            if not re.fullmatch(r"[\d.,]+", text):
                raise InputError(f"row {row} has {text[:40]!r}, which is not a date like the rest.")
    return read_dates(column.texts, column.rows, options.date_order)


def _of_parts(year: Column, part: Column, day: Column | None = None) -> Dates:
    # Printed tables give a year only in its first row.
    years = pd.Series(year.texts).where(lambda texts: texts != "").ffill().fillna("")
    letter = {"quarter": "Q", "month": "M"}.get(part.role or "", ":")
    texts = [
        f"{y}{letter if p.isdecimal() else ' '}{p}" for y, p in zip(years, part.texts, strict=True)
    ]
    if day:
        texts = [
            re.sub(r"(?<=\d)[M:](?=\d)", "-", f"{text}-{d}")
            for text, d in zip(texts, day.texts, strict=True)
        ]
    return Dates(read_dates(texts, year.rows).periods, f"in separate columns, like {texts[0]}")
