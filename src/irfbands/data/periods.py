"""Periods that users give: the ends of a sample, and the index of their own frames."""

import pandas as pd

from irfbands.base.errors import InputError
from irfbands.data.reading.dates import read_dates, read_period
from irfbands.data.reading.spellings import take_apart
from irfbands.data.reading.timeline import at_own_frequency, in_time_order, require_unbroken


def parse_period(text: str, index: pd.PeriodIndex, *, end: bool = False) -> pd.Period:
    """The period of `index`'s frequency that `text` names; it need not lie within `index`.

    A text that spans several periods, such as a year in quarterly data, gives the first of them,
    or the last with `end=True`.
    """
    if not isinstance(index, pd.PeriodIndex):
        raise InputError(
            f"{text!r} cannot be placed, since the data have no dates. For a file, set "
            "`first_period` to the period of its first row."
        )
    period = read_period(str(text), parts=index.freqstr[0])
    return period.asfreq(index.freq, how="end" if end else "start")


def with_periods(frame: pd.DataFrame) -> pd.DataFrame:
    """`frame` oldest first with a PeriodIndex if its index holds dates, else with a RangeIndex.

    Working days become calendar days, with missing values on the days between.
    """
    try:
        periods = _periods_of(frame.index)
    except InputError as fault:
        raise InputError(f"In the index of the data, {fault}") from None
    if periods is None:
        return frame.reset_index(drop=True)
    return in_time_order(frame.set_axis(periods), "The data")


def _periods_of(index: pd.Index) -> pd.PeriodIndex | None:
    rows = range(1, len(index) + 1)
    if index.empty or isinstance(index, pd.MultiIndex):
        return None
    if isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
        if index.hasnans:
            raise InputError(f"row {index.isna().argmax() + 1} has no date.")
        if isinstance(index, pd.DatetimeIndex):
            index = index.tz_localize(None).to_period("D")
        if index.freqstr[0] not in "YQMW":
            index = at_own_frequency(index.asfreq("D"))
        require_unbroken(index, rows)
        return index
    texts = [str(label) for label in index]
    if pd.api.types.is_numeric_dtype(index):
        # Whole numbers are years only where they cannot be the positions of rows.
        years = pd.api.types.is_integer_dtype(index) and not isinstance(index, pd.RangeIndex)
        if not (years and index.min() >= 1600 and index.max() <= 2200):
            return None
    if 2 * sum(take_apart(text) is not None for text in texts) < len(texts):
        return None
    return read_dates(texts, rows).periods
