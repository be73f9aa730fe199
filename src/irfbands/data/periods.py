"""Periods that users give in their settings, such as the ends of a sample."""

import pandas as pd

from irfbands.base.errors import InputError
from irfbands.data.reading.dates.written import read_period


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
