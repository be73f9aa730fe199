"""The season of each period of a sample."""

import numpy as np
import pandas as pd

from irfbands.base import notes
from irfbands.base.arrays import Integers
from irfbands.base.errors import InputError


def seasons_of(index: pd.Index, seasonal: bool | int) -> tuple[Integers, int]:
    """Each period's season from 0, and the number of seasons, as `model.seasonal` asks for them."""
    code = index.freqstr[0] if isinstance(index, pd.PeriodIndex) else ""
    if code == "D":
        weekdays, positions = np.unique(index.day_of_week, return_inverse=True)
        if seasonal is True or seasonal == len(weekdays):
            return positions, len(weekdays)
        if len(index) <= np.ptp(index.asi8):
            notes.warn(
                f"model.seasonal: the {seasonal} seasons count rows, so each day that is skipped "
                f"shifts them. For the {len(weekdays)} weekdays of the data, set it to true."
            )
    in_a_year = {"Q": 4, "M": 12}.get(code)
    seasons = in_a_year if seasonal is True else seasonal
    if seasons is None:
        raise InputError(
            "model.seasonal: the data are neither quarterly nor monthly nor daily, so give the "
            "number of seasons instead of true."
        )
    return (index.asi8 if seasons == in_a_year else np.arange(len(index))) % seasons, seasons
