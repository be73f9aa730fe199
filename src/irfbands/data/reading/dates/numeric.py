"""Dates that are written as numbers: 1960, 1960.25, 1960.1, 196001, 19600131 or 21916."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from irfbands.base.errors import InputError
from irfbands.data.reading.cells.columns import Places
from irfbands.data.reading.dates import counts
from irfbands.data.reading.dates.spacing import count_breaks, is_regular
from irfbands.data.reading.dates.written import Dates, read_dates

_YEAR = r"((?:1[6-9]|2[01])\d\d)"
_PACKED = {
    "years": (re.compile(_YEAR), "{0}"),
    "year.period": (re.compile(rf"{_YEAR}\.(\d\d?)"), "{0}:{1}"),
    "month.year": (re.compile(rf"(\d\d?)\.{_YEAR}"), "{1}M{0}"),
    "year and quarter": (re.compile(rf"{_YEAR}([1-4])"), "{0}Q{1}"),
    "year and period": (re.compile(rf"{_YEAR}(\d\d)"), "{0}:{1}"),
    "year, month and day": (re.compile(rf"{_YEAR}(\d\d)(\d\d)"), "{0}-{1}-{2}"),
}
_GROUPED_YEAR = re.compile(r"(?:1\D[6-9]|2\D[01])\d\d")  # as a spreadsheet formats any number
_NUMBER = re.compile(r"-?\d{1,8}(?:[.,]\d*)?")


def read_numeric_dates(texts: Sequence[str], native: str | None = None) -> list[Dates]:
    """The readings of numbers that are meant as dates; none if they cannot be dates."""
    packed = _packed(texts)
    if packed and all(is_regular(dates.periods) for dates in packed):
        return packed
    days = _as_day_counts(texts)
    if days and (not packed or days.breaks < sum(dates.breaks for dates in packed)):
        return [counts.read_day_counts(_values(texts), native)]
    return packed


def are_dates(texts: Sequence[str], *, announced: bool) -> bool:
    """Whether the numbers are too evenly spaced to be anything else, a few faults allowed.

    Any rising series could be day counts, so those must be `announced` by the column's name.
    """
    if len(texts) < 2 or not (announced or _packed(texts[:50])):
        return False
    days, packed = _as_day_counts(texts) if announced else None, _packed(texts)
    longest = max(packed, key=lambda dates: len(dates.at), default=None)
    # Events are not evenly spaced, but no series happens to spell days such as 19600131.
    spell_days = longest is not None and len(texts[0]) == 8 and longest.written.freqstr == "D"
    return (spell_days and len(set(texts)) > 4) or any(
        map(_evenly_spaced, filter(None, (longest, days)))
    )


def _evenly_spaced(dates: Dates) -> bool:
    """Dates may recur, for several series. Unlike a series' values, they then recur in order."""
    repeats = np.unique(dates.written.asi8, return_counts=True)[1]
    steps = np.diff(dates.periods.asi8)
    if dates.breaks + len(dates.written) - len(repeats) <= 0.2 * len(steps):
        return len(repeats) > 1
    by_series = max(np.mean(steps == 1), np.mean(steps == -1)) >= 0.75
    by_date = len(repeats) > 4 and repeats.min() > 1 and np.mean(np.abs(steps) <= 1) == 1
    balanced = np.mean(repeats == repeats.max()) >= 0.8
    return bool(by_series or (by_date and balanced)) and dates.breaks <= 0.2 * (len(repeats) - 1)


def _packed(texts: Sequence[str]) -> list[Dates]:
    """Numbers that begin or end with the year. Years may be stacked with longer numbers."""
    codes, distinct = pd.factorize(np.asarray(texts, dtype=object))
    if all(map(_GROUPED_YEAR.fullmatch, distinct)):
        distinct = np.array([text[0] + text[2:] for text in distinct], dtype=object)
    if not all(map(_NUMBER.fullmatch, distinct)):
        return []
    groups = [np.ones(len(distinct), dtype=bool)]
    if all(map(str.isdecimal, distinct)):
        lengths = np.array([len(text) for text in distinct])
        groups = [lengths == length for length in np.unique(lengths)]
    readings = []
    for group in groups:
        if (dates := _best_reading([text.replace(",", ".") for text in distinct[group]])) is None:
            return []
        at = np.flatnonzero(group[codes])
        written = dates.written[(group.cumsum() - 1)[codes[at]]]
        readings.append(replace(dates, written=written, at=at))
    return readings


def _best_reading(texts: list[str]) -> Dates | None:
    """The reading of distinct texts with the fewest breaks, which may still have some."""
    readings = []
    for spelling, written in _respellings(texts):
        with suppress(InputError):
            (dates,) = read_dates(written, Places(np.arange(len(written))))
            readings.append(replace(dates, spelling=f"{spelling}, like {texts[0]}"))
    return min(readings, key=lambda dates: count_breaks(dates.periods), default=None)


def _respellings(texts: list[str]) -> Iterator[tuple[str, list[str]]]:
    for spelling, (pattern, template) in _PACKED.items():
        if all(map(pattern.fullmatch, texts)):
            matches = filter(None, map(pattern.fullmatch, texts))
            yield spelling, [template.format(*match.groups()) for match in matches]
    values = _values(texts)
    if values.min() >= 1600 and values.max() < 2200:
        # As a number, October's 1960.10 has lost its zero.
        if np.allclose(values * 100, np.round(values * 100), rtol=0, atol=1e-6):
            yield "year.month", [f"{value:.2f}".replace(".", "M") for value in values]
        if written := _decimal_years(values):
            yield "decimal years", written


def _as_day_counts(texts: Sequence[str]) -> Dates | None:
    """The numbers as days since some origin. Any origin will do to judge their spacing."""
    if not all(map(_NUMBER.fullmatch, texts)):
        return None
    values = _values(texts)
    dates = counts.counted_from(values, "excel") or counts.counted_from(values, "matlab")
    if dates is None or values.min() > 2200:
        return dates
    # Small numbers may as well count rows or quarters, or be years with a faulty one among them.
    spaced = dates.periods.freqstr[0] in "YQM" or np.ptp(values) > 2200
    return dates if spaced and len(values) > 4 and not dates.breaks else None


def _values(texts: Sequence[str]) -> np.ndarray:
    return np.array([text.replace(",", ".") for text in texts], dtype=float)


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
