"""A column of written dates as periods. What one date leaves open, its neighbours settle."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from irfbands.base.errors import InputError
from irfbands.data.reading.spellings import Spelled, take_apart
from irfbands.data.reading.timeline import at_own_frequency, count_breaks, require_unbroken

_CODES = {"year": "Y", "quarter": "Q", "month": "M", "week": "D", "day": "D"}
_EPOCH = datetime.date(1970, 1, 1)
_ORDERS = {"dmy": "day/month/year", "mdy": "month/day/year"}
# Fixed, and not taken from the clock, so that a file reads the same in any year.
_LAST_TWO_DIGIT_YEAR = 2039


@dataclass(frozen=True)
class Dates:
    periods: pd.PeriodIndex
    """One for each row, in the order of the rows."""
    spelling: str
    century_assumed: bool = False


def read_dates(texts: Sequence[str], rows: Sequence[int], order: str | None = None) -> Dates:
    """The unbroken periods that `texts` name. `rows` are their numbers, for messages."""
    dates = dates_of(texts, rows, order)
    require_unbroken(dates.periods, rows)
    return dates


def dates_of(texts: Sequence[str], rows: Sequence[int], order: str | None = None) -> Dates:
    """Like `read_dates`, but periods may be repeated or skipped."""
    spelled = []
    for text, row in zip(texts, rows, strict=True):
        if (date := take_apart(text)) is None:
            found = f"has {text[:40]!r}, which is not a date" if text else "has no date"
            raise InputError(f"row {row} {found}. Write dates like 1960Q1, 1960-01 or 1960-01-31.")
        spelled.append(date)
    century_assumed = any(date.year < 100 for date in spelled)
    if century_assumed:
        spelled = _with_centuries(spelled)
    spelled = _with_parts_settled(spelled, texts)
    if any(date.form == "unordered" for date in spelled):
        periods, order = _in_settled_order(spelled, texts, rows, order)
        spelling = f"{_ORDERS[order]}, like {texts[0]}"
    else:
        periods, spelling = _periods(spelled, texts, rows), f"like {texts[0]}"
    return Dates(periods, spelling, century_assumed)


def read_period(text: str, parts: str | None = None) -> pd.Period:
    """One period, at the frequency of its spelling. `parts` says if 1960:1 is a "Q" or an "M"."""
    text = text.strip()
    date = take_apart(text)
    if date is None or date.year < 100 or date.form == "unordered":
        raise InputError(
            f"{text!r} is not a period. Write it like 1960, 1960Q1, 1960-01 or 1960-01-31."
        )
    if date.form == "part":
        if _is_padded_month(text) or (date.first > 4 and parts != "Q"):
            parts = "M"
        if date.first > 4 and parts == "Q":
            raise InputError(f"{text!r} is not a quarter. Write it like {date.year}Q1.")
        if parts not in ("Q", "M"):
            raise InputError(
                f"{text!r} could be a quarter or a month. Write {date.year}Q{date.first} or "
                f"{date.year}M{date.first}."
            )
        date = date._replace(form="quarter" if parts == "Q" else "month")
    try:
        return pd.Period(ordinal=_ordinal(date), freq=_CODES[date.form])
    except ValueError:
        raise InputError(f"{text!r} is not a date in the calendar.") from None


def _is_padded_month(text: str) -> bool:
    """1960-01 and 01/1960 are months, whereas RATS writes quarters too as 1960:01."""
    return bool(re.fullmatch(r"\d{4}[-/]\d\d|\d\d[-/.]\d{4}", text))


def _with_centuries(spelled: list[Spelled]) -> list[Spelled]:
    """Count on from 99 to 00, and put the newest year as late as it may be."""
    years = np.unwrap([date.year % 100 for date in spelled], period=100)
    written = [at for at, date in enumerate(spelled) if date.year >= 100]
    if written:
        years += spelled[written[0]].year - years[written[0]]
    else:
        years += (_LAST_TWO_DIGIT_YEAR - years.max()) // 100 * 100
    return [
        date._replace(year=int(year)) if date.year < 100 else date
        for date, year in zip(spelled, years, strict=True)
    ]


def _with_parts_settled(spelled: list[Spelled], texts: Sequence[str]) -> list[Spelled]:
    """Parts of a year are quarters if they start again after the fourth."""
    parts = [date for date in spelled if date.form == "part"]
    if not parts:
        return spelled
    within_a_year = len({date.year for date in parts}) == 1
    monthly = max(date.first for date in parts) > 4 or (
        within_a_year and _is_padded_month(texts[0])
    )
    return [
        date._replace(form="month" if monthly else "quarter") if date.form == "part" else date
        for date in spelled
    ]


def _in_settled_order(
    spelled: list[Spelled], texts: Sequence[str], rows: Sequence[int], given: str | None
) -> tuple[pd.PeriodIndex, str]:
    """Read day and month in the one order that gives evenly spaced dates."""
    readings, faults = {}, []
    for order in [given] if given else _ORDERS:
        days = [_as_day(date, order) for date in spelled]
        try:
            readings[order] = _periods(days, texts, rows, f" in {_ORDERS[order]} order")
        except InputError as fault:
            faults.append((sum(date.first > 12 for date in days), fault))
    if not readings:
        raise min(faults, key=lambda entry: entry[0])[1]
    unbroken = [periods for periods in readings.values() if not count_breaks(periods)]
    if len(unbroken) == 2 and not unbroken[0].equals(unbroken[1]):
        raise InputError(
            f"dates such as {texts[-1]!r} in row {rows[-1]} could have the day or the month first. "
            "Set `date_order` to dmy or mdy."
        )
    # If both are broken, the reading that leaves out fewer periods names the real fault.
    best = min(readings, key=lambda o: (count_breaks(readings[o]) > 0, np.ptp(readings[o].asi8)))
    return readings[best], best


def _as_day(date: Spelled, order: str) -> Spelled:
    if date.form != "unordered":
        return date
    if order == "dmy":
        return Spelled("day", date.year, date.second, date.first)
    return date._replace(form="day")


def _periods(
    spelled: list[Spelled], texts: Sequence[str], rows: Sequence[int], order: str = ""
) -> pd.PeriodIndex:
    ordinals = []
    for date, text, row in zip(spelled, texts, rows, strict=True):
        if date.form != spelled[0].form:
            raise InputError(
                f"row {row} has a {date.form} ({text!r}), but row {rows[0]} has a "
                f"{spelled[0].form} ({texts[0]!r}). Keep one frequency to a file."
            )
        try:
            ordinals.append(_ordinal(date))
        except ValueError:
            remedy = "Correct it, or set `date_order`." if order else "Correct it."
            raise InputError(
                f"row {row} has {text!r}, which is not a date{order}. {remedy}"
            ) from None
    return at_own_frequency(pd.PeriodIndex.from_ordinals(ordinals, freq=_CODES[spelled[0].form]))


def _ordinal(date: Spelled) -> int:
    """The number of periods since the start of 1970, as pandas counts them."""
    if date.form == "day":
        return (datetime.date(date.year, date.first, date.second) - _EPOCH).days
    if date.form == "week":
        return (datetime.date.fromisocalendar(date.year, date.first, 7) - _EPOCH).days
    per_year = {"year": 1, "quarter": 4, "month": 12}[date.form]
    return (date.year - 1970) * per_year + date.first - 1
