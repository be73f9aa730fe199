"""Dates that are written as numbers: 1960, 1960.25, 1960.1, 196001, 19600131 or 21916."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np
import pandas as pd

from irfbands.base.errors import InputError
from irfbands.data.reading.dates import Dates, dates_of
from irfbands.data.reading.timeline import count_breaks

_YEAR = r"((?:1[6-9]|2[01])\d\d)"
_PACKED = {
    "years": (_YEAR, r"\1"),
    "year.period": (rf"{_YEAR}\.(\d\d?)", r"\1:\2"),
    "month.year": (rf"(\d\d?)\.{_YEAR}", r"\2M\1"),
    "year and quarter": (rf"{_YEAR}([1-4])", r"\1Q\2"),
    "year and period": (rf"{_YEAR}(\d\d)", r"\1:\2"),
    "year, month and day": (rf"{_YEAR}(\d\d)(\d\d)", r"\1-\2-\3"),
}


def best_reading(texts: Sequence[str], *, announced: bool) -> Dates | None:
    """The reading with the fewest breaks, which may still have some; None if there is none.

    Any rising series could be a spreadsheet's day counts, so those must be `announced` by the
    column's name.
    """
    texts = [text.replace(",", ".") for text in texts]
    if not all(re.fullmatch(r"\d{1,8}(?:\.\d*)?", text) for text in texts):
        return None
    readings = []
    for spelling, written in _respellings(texts, announced):
        with suppress(InputError):
            periods = dates_of(written, range(len(written))).periods
            readings.append(Dates(periods, f"{spelling}, like {texts[0]}"))
    return min(readings, key=lambda dates: count_breaks(dates.periods), default=None)


def are_dates(texts: Sequence[str], *, announced: bool) -> bool:
    """Whether the numbers are too evenly spaced to be anything else, a few faults allowed."""
    dates = best_reading(texts, announced=announced) if len(texts) > 1 else None
    return dates is not None and count_breaks(dates.periods) <= 0.2 * (len(texts) - 1)


def _respellings(texts: list[str], announced: bool) -> Iterator[tuple[str, list[str]]]:
    for spelling, (pattern, template) in _PACKED.items():
        matches = [re.fullmatch(pattern, text) for text in texts]
        if all(matches):
            yield spelling, [match.expand(template) for match in matches if match]
    values = np.array(texts, dtype=float)
    if values.min() >= 1600 and values.max() < 2200:
        # As a number, October's 1960.10 has lost its zero.
        if np.allclose(values * 100, np.round(values * 100), rtol=0, atol=1e-6):
            yield "year.month", [f"{value:.2f}".replace(".", "M") for value in values]
        if written := _decimal_years(values):
            yield "decimal years", written
    elif announced and values.min() > 2200 and values.max() < 80_000:
        days = pd.to_datetime(np.floor(values), unit="D", origin="1899-12-30")
        yield "spreadsheet day counts", list(days.strftime("%Y-%m-%d"))


def _decimal_years(values: np.ndarray) -> list[str] | None:
    """Count steps from the oldest date, since a step such as 0.083 drifts over the decades."""
    distinct, positions = np.unique(values, return_inverse=True)
    if len(distinct) < 2:
        return None
    for per_year, letter in ((4, "Q"), (12, "M")):
        steps = np.diff(distinct) * per_year
        whole = np.round(steps)
        drift = abs(np.sum(steps - whole))
        even = np.median(whole) == 1 and np.abs(steps - whole).max() <= 0.25
        if even and drift <= 0.3 + 0.005 * len(steps):
            # The margin covers rounding, and stops short of dates that mark mid-period.
            counts = np.floor(distinct[0] * per_year + 0.25) + np.append(0, np.cumsum(whole))
            pairs = (divmod(int(count), per_year) for count in counts[positions])
            return [f"{year}{letter}{part + 1}" for year, part in pairs]
    return None
