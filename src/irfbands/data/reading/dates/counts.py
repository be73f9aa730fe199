"""Dates that are counts of days, quarters or months from some program's origin."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from irfbands.base.errors import InputError
from irfbands.data.reading.dates.spacing import is_working_days
from irfbands.data.reading.dates.written import LAST_LIKELY_YEAR, Dates


class _Origin(NamedTuple):
    code: str
    at_1970: int
    """The count of the first period of 1970, from which pandas counts."""
    words: str


_ORIGINS = {
    "excel": _Origin("D", 25_569, "days since 1899-12-30, as spreadsheets count"),
    "excel_1904": _Origin("D", 24_107, "days since 1904-01-01, as some workbooks count"),
    "stata": _Origin("D", 3_653, "days since 1960-01-01, as Stata and SAS count"),
    "r": _Origin("D", 0, "days since 1970-01-01, as R counts"),
    "matlab": _Origin("D", 719_529, "days since the year 0, as MATLAB counts"),
    "stata_quarters": _Origin("Q", 40, "quarters since 1960Q1, as Stata's %tq counts"),
    "stata_months": _Origin("M", 120, "months since 1960-01, as Stata's %tm counts"),
}
_ORIGINS["sas"] = _ORIGINS["stata"]

AS_STATA_PERIODS = (
    "If they are Stata's %tq or %tm numbers, set `date_numbers` to stata_quarters or stata_months."
)


def counted_from(counts: np.ndarray, origin: str) -> Dates | None:
    """The dates that the counts stand for; None if that would put one outside 1600 to 2200."""
    code, at_1970, words = _ORIGINS[origin]
    ordinals = np.floor(counts) - at_1970
    per_year = {"D": 365.25, "Q": 4, "M": 12}[code]
    if not ((ordinals >= -370 * per_year) & (ordinals < 230 * per_year)).all():
        return None
    written = pd.PeriodIndex.from_ordinals(ordinals.astype(int), freq=code)
    return Dates(written, np.arange(len(counts)), f"{words}, like {counts[0]:.15g}")


def read_day_counts(counts: np.ndarray, native: str | None) -> Dates:
    """The day counts from the origin that suits them. `native` is that of the file's format."""
    readings = {
        origin: dates
        for origin in dict.fromkeys([native or "excel", "excel", "stata", "r", "matlab"])
        if (dates := counted_from(counts, origin)) and (origin != "excel" or counts.min() > 0)
    }
    fitting = [origin for origin, dates in readings.items() if _fits_the_calendar(dates)]
    if native in fitting or (native in readings and (native == "excel_1904" or not fitting)):
        fitting = [native]
    # Stata's starts of months are a spreadsheet's ends, 60 years earlier, so both may fit.
    # A spreadsheet's ends of months would be starts in the 1904 system, which is far rarer.
    if not fitting and (dates := counted_from(counts, "excel_1904")) and _fits_the_calendar(dates):
        fitting, readings = ["excel_1904"], {"excel_1904": dates}
    candidates = fitting or list(readings)
    likely = [o for o in candidates if readings[o].written.max().year <= LAST_LIKELY_YEAR]
    if len(likely or candidates) != 1:
        first = counts.argmin()
        listed = ", ".join(f"{o} ({readings[o].written[first]})" for o in likely or candidates)
        raise InputError(
            f"{counts[first]:.15g} may count days from several origins. Set `date_numbers` to "
            f"one of: {listed}."
        )
    (origin,) = likely or candidates
    dates = readings[origin]
    note = (
        f"the dates were read as {_ORIGINS[origin].words}, which makes them {dates.written.min()} "
        f"to {dates.written.max()}. If that is wrong, set `date_numbers`."
    )
    return Dates(dates.written, dates.at, dates.spelling, note)


def _fits_the_calendar(dates: Dates) -> bool:
    """Whether the days all start months, all end months, or are all weekdays of a market."""
    days = dates.written.to_timestamp()
    if dates.periods.freqstr[0] not in "YQM":
        return is_working_days(dates.written) and bool(np.mean(days.day_of_week < 5) > 0.98)
    if days.is_month_start.all() or days.is_month_end.all():
        return True
    first, last = pd.offsets.BMonthBegin(), pd.offsets.BMonthEnd()
    # A holiday may move a month's first or last working day.
    working = max(np.mean(days - first + first == days), np.mean(days - last + last == days))
    return bool(len(days) >= 12 and working >= 0.8 and (days.day_of_week < 5).all())
