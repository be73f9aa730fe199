"""Series that a Python user passes in."""

import os

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from irfbands.base.errors import InputError
from irfbands.data.periods import with_periods


def as_frame(series: pd.DataFrame | pd.Series | ArrayLike) -> pd.DataFrame:
    """A frame with text for names, dated if its index allows. An array's columns are y1, y2, ..."""
    if isinstance(series, str | os.PathLike):
        raise InputError("Pass the series, not a path: irfbands.read_series(path) reads a file.")
    if isinstance(series, pd.Series):
        series = series.to_frame(series.name or "y1")
    if not isinstance(series, pd.DataFrame):
        values = as_matrix(series)
        return pd.DataFrame(values, columns=default_names(values.shape[1]))
    frame = series.rename(columns=str)
    if (repeated := frame.columns.duplicated()).any():
        raise InputError(f"The data have two columns named '{frame.columns[repeated][0]}'.")
    return with_periods(frame)


def as_matrix(series: ArrayLike) -> np.ndarray:
    try:
        values = np.asarray(series, dtype=float)
    except (TypeError, ValueError):
        raise InputError("The series must be a DataFrame or an array of numbers.") from None
    if values.ndim not in (1, 2) or not values.size:
        raise InputError(f"The series have shape {values.shape}, and need (periods, variables).")
    return values.reshape(len(values), -1)


def default_names(count: int) -> list[str]:
    return [f"y{number}" for number in range(1, count + 1)]
