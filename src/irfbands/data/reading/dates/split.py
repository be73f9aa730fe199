"""Dates that are spread over columns: the year, its quarter or month, and perhaps the day."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

import numpy as np
import pandas as pd

from irfbands.base.errors import InputError
from irfbands.data.reading.cells import labels
from irfbands.data.reading.cells.columns import Column
from irfbands.data.reading.cells.date_spellings import parse_date
from irfbands.data.reading.cells.kinds import Kind
from irfbands.data.reading.dates.written import Dates, read_dates

WHOLE_YEAR = re.compile(r"m?13|q0?5|a0?1?|s03|annual.*|year|total|average", re.IGNORECASE)
"""What stands among the months or quarters for the average of their year."""


def year_and_parts(columns: Sequence[Column]) -> tuple[Column, ...] | None:
    """A column of years that repeat, with the columns that tell their rows apart."""
    by_role = {column.role: column for column in reversed(columns)}
    for at, year in enumerate(columns):
        plain = year.is_within_years() and year.is_whole() and not year.count(Kind.TEXT)
        if (year.role != "year" and not plain) or not year.cells.kinds.any():
            continue
        if len(set(year.texts) - {""}) == len(year.texts):
            continue
        if "month" in by_role and "day" in by_role:
            return year, by_role["month"], by_role["day"]
        if part := by_role.get("month") or by_role.get("quarter"):
            return year, part
        for part in (*columns[at + 1 : at + 2], *columns[max(at - 1, 0) : at]):
            seldom = part.is_mostly(Kind.NUMBER) and 2 * year.groups.max() >= len(year.texts)
            if not seldom and is_part_of_year(part):
                return year, part
    return None


def is_part_of_year(part: Column) -> bool:
    """Plain numbers may as well be the units of a panel, unless they fill the years."""
    if labels.names_value(part.name):
        return False
    texts = [text for text in set(part.texts) if text and not WHOLE_YEAR.fullmatch(text)]
    # A series has thousands of distinct cells, and three that cannot be read settle the matter.
    unread = len(list(islice((text for text in texts if not parse_date(f"2000 {text}")), 3)))
    if unread > 2 or len(texts) - unread < 2 or labels.names_key(part.name):
        return False
    if not part.is_mostly(Kind.NUMBER) or part.role or part.name.casefold() in ("q", "m", "per"):
        return True
    whole_years = part.numbers.max() in (4, 10, 11, 12) or len(part.numbers) < 12
    return not unread and whole_years and bool(np.mean(np.diff(part.numbers) != 0) > 0.5)


def read_parts(year: Column, part: Column, day: Column | None = None) -> list[Dates]:
    # Printed tables give a year only in its first row.
    years = pd.Series(year.texts).where(lambda texts: texts != "").ffill().fillna("").tolist()
    letter = {"quarter": "Q", "month": "M"}.get(part.role or "", ":")
    endings = {
        text: "" if WHOLE_YEAR.fullmatch(text) else f"{letter if text.isdecimal() else ' '}{text}"
        for text in set(part.texts)
    }
    texts = [y + endings[text] for y, text in zip(years, part.texts, strict=True)]
    if day:
        texts = [
            re.sub(r"(?<=\d)[M:](?=\d)", "-", f"{text}-{d}")
            for text, d in zip(texts, day.texts, strict=True)
        ]
    runs = read_dates(texts, year.places)
    for run in runs if "" in year.texts else ():
        if not (run.written.is_monotonic_increasing or run.written.is_monotonic_decreasing):
            raise InputError(
                f"it is not clear which year each {year.places.unit} belongs to. Write the year in "
                "each."
            )
    return [replace(run, spelling=f"in separate columns, {run.spelling}") for run in runs]
