"""The transformation codes of FRED-QD and FRED-MD."""

import numpy as np
import pandas as pd

from irfbands.base.errors import InputError

_DIFFERENCES = {1: 0, 2: 1, 3: 2, 4: 0, 5: 1, 6: 2, 7: 1}


def apply_code(series: pd.Series, written: str) -> pd.Series:
    """1 to 3: the level, differenced 0 to 2 times. 4 to 6: its log, likewise. 7: Δ(xₜ/xₜ₋₁ − 1)."""
    whole, _, decimals = written.replace(",", ".").partition(".")
    code = int(whole) if whole.isdecimal() and not decimals.strip("0") else None
    if code not in _DIFFERENCES:
        raise InputError(f"the code is {written!r}, but `apply_codes` needs one from 1 to 7.")
    undefined = series.shift() == 0 if code == 7 else (series <= 0) & (code >= 4)
    if undefined.any():
        raise InputError(
            f"code {code} is undefined in {undefined.idxmax()}, since it takes the log of a value "
            "that is not positive or divides by zero. Leave out the series, or `apply_codes`."
        )
    if code == 7:
        series = series / series.shift() - 1
    elif code >= 4:
        series = np.log(series)
    for _ in range(_DIFFERENCES[code]):
        series = series.diff()
    return series
