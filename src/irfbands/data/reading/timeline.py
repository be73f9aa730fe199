"""From the dates of rows to an unbroken run of periods."""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np
import pandas as pd

from irfbands.base import notes
from irfbands.base.errors import InputError

# The longest step, in days, between the trading days of a market that closes for a holiday week.
LONGEST_CLOSURE = 12

Dated = TypeVar("Dated", pd.DataFrame, pd.Series)

_FREQUENCIES = {"Y": "annual", "Q": "quarterly", "M": "monthly", "W": "weekly", "D": "daily"}
_WEEKDAYS = ("MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN")


def frequency_name(index: pd.PeriodIndex) -> str:
    return _FREQUENCIES[index.freqstr[0]]


def at_own_frequency(dates: pd.PeriodIndex) -> pd.PeriodIndex:
    """The periods that `dates` stand for: days three months apart are quarters, and so on."""
    days = dates.asfreq("D", how="start")
    steps = np.diff(np.unique(days.asi8))
    if not len(steps):
        return dates
    step = np.quantile(steps, 0.5, method="lower")
    for code, shortest, longest in (("Y", 350, 380), ("Q", 80, 100), ("M", 25, 35)):
        if shortest <= step <= longest:
            return days.asfreq(code)
    if dates.freqstr != "D" or step <= 4:
        return dates
    if step <= 9:
        weeks = days.asfreq(f"W-{_WEEKDAYS[np.bincount(days.day_of_week).argmax()]}")
        # A date that a holiday moved past the usual weekday still lies in its calendar week.
        return min(weeks, days.asfreq("W-SUN"), key=count_breaks)
    return dates


def is_working_days(days: pd.PeriodIndex) -> bool:
    """Whether these are days that always leave out some day of the week."""
    if days.freqstr != "D" or len(days) < 3:
        return False
    steps = np.diff(np.unique(days.asi8))
    return days.day_of_week.nunique() < 7 and 1 in steps and bool(steps.max() > 1)


def count_breaks(periods: pd.PeriodIndex) -> int:
    """How often a period is repeated or skipped."""
    return len(_breaks(periods))


def require_unbroken(periods: pd.PeriodIndex, rows: Sequence[int]) -> None:
    """Refuse repeated or skipped periods, naming them by their numbers in `rows`."""
    breaks = _breaks(periods)
    if not len(breaks):
        return
    before, after = breaks[0]
    earlier, later = periods[before], periods[after]
    if earlier == later:
        raise InputError(
            f"rows {rows[before]} and {rows[after]} both fall in {earlier}. Each period must have "
            "one row, and each series a column of its own."
        )
    first, last = earlier + 1, later - 1
    skipped = f"{first} is" if first == last else f"{first} to {last} are"
    more = f" (the first of {len(breaks)} breaks)" if len(breaks) > 1 else ""
    raise InputError(
        f"{skipped} skipped between row {rows[before]} ({earlier}) and row {rows[after]} "
        f"({later}){more}. The dates must be annual, quarterly, monthly, weekly or daily, with a "
        "row for every period; its values may be empty."
    )


def in_time_order(frame: Dated, source: str) -> Dated:
    """`frame`, whose periods are unbroken, oldest first and with a row for every calendar day."""
    if not (frame.index.is_monotonic_increasing or frame.index.is_monotonic_decreasing):
        notes.inform(f"{source}: the rows were not in the order of their dates, and were sorted.")
    return frame.reindex(pd.period_range(frame.index.min(), frame.index.max()))


def _breaks(periods: pd.PeriodIndex) -> np.ndarray:
    """The positions of the rows on either side of each break, shape (breaks, 2)."""
    order = np.argsort(periods.asi8, kind="stable")
    steps = np.diff(periods.asi8[order])
    longest = LONGEST_CLOSURE if is_working_days(periods) else 1
    broken = (steps == 0) | (steps > longest)
    return np.column_stack([order[:-1][broken], order[1:][broken]])
