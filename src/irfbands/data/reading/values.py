"""The numbers of one series."""

import math
import re
from collections.abc import Collection, Sequence

import numpy as np

from irfbands.base.errors import InputError
from irfbands.data.reading.columns import Column
from irfbands.data.reading.kinds import is_missing
from irfbands.data.reading.numerals import evident_decimal, is_ambiguous, is_number, read_number

_HUNDREDS = re.compile(r"-?\d{3}")
_USUAL_PLACEHOLDER = re.compile(r"-9{2,}(?:\.9+)?|9{3,}(?:\.9+)?|-?123456789")


def find_decimal(series: Sequence[Column], separator: str | None) -> str | None:
    """The file's decimal mark, or None if only the user can tell."""
    texts = [cell for column in series for cell in column.cells if isinstance(cell, str)]
    if evident := evident_decimal(texts):
        return evident
    # 1.234 has three decimals, unless commas could be the decimal mark or 987 stands beside it.
    if separator == ";" or any("," in text for text in texts):
        return None
    if separator != ",":
        for column in series:
            written = [cell for cell in column.cells if isinstance(cell, str)]
            if any(map(is_ambiguous, written)) and any(map(_HUNDREDS.fullmatch, written)):
                return None
    return "."


def read_values(column: Column, decimal: str | None, missing: Collection[str]) -> np.ndarray:
    """`decimal` is None if the file does not tell. `missing` are the user's marks in lower case."""
    values = np.full(len(column.cells), np.nan)
    percent: dict[bool, int] = {}
    for at, (cell, row) in enumerate(zip(column.cells, column.rows, strict=True)):
        if isinstance(cell, str) and is_missing(cell, missing):
            continue
        values[at] = _number(cell, row, decimal) if isinstance(cell, str) else cell
        if math.isinf(values[at]):
            raise InputError(f"row {row} has an infinite value. Correct it, or empty the cell.")
        percent.setdefault(isinstance(cell, str) and cell.endswith("%"), row)
    if len(percent) > 1:
        raise InputError(
            f"row {percent[True]} has a percent sign, but row {percent[False]} has none, so their "
            "units may differ. Write them alike."
        )
    # The config holds -999.0 as text, and the file may spell it -999 or -999,00.
    placeholders = [read_number(mark, ".") for mark in missing]
    values[np.isin(values, [value for value in placeholders if value is not None])] = np.nan
    return values


def suspected_placeholder(values: np.ndarray) -> float | None:
    """An extreme value that probably stands for a missing one."""
    distinct, counts = np.unique(values[~np.isnan(values)], return_counts=True)
    if len(distinct) < 4:  # a dummy's values are all extreme
        return None
    for end, others in ((-1, distinct[:-1]), (0, distinct[1:])):
        value, spread = distinct[end], np.ptp(others)
        distance = np.abs(others - value).min()
        if counts[end] > 1 and distance > 10 * spread and value != 0:
            return float(value)
        usual = _USUAL_PLACEHOLDER.fullmatch(f"{value:.15g}")
        if usual and (distance > spread or value < 0 <= others[0]):
            return float(value)
    return None


def _number(text: str, row: int, decimal: str | None) -> float:
    if decimal is None and is_ambiguous(text):
        raise InputError(
            f"row {row} has {text!r}, whose mark may set off decimals or thousands. Set `decimal` "
            "to '.' or ','."
        )
    value = read_number(text, decimal or ".")
    if value is not None:
        return value
    if is_number(text):
        raise InputError(
            f"row {row} has {text!r}, but the decimal mark is '{decimal or '.'}'. Correct the "
            "cell, or set `decimal`."
        )
    raise InputError(
        f"row {row} has {text[:40]!r}, which is not a number. Correct it, or list it under "
        "`missing` if it means a missing value."
    )
