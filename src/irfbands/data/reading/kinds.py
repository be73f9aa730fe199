"""What a cell looks like, taken by itself."""

import re
from collections.abc import Collection
from enum import IntEnum

from irfbands.data.reading.grid import Cell
from irfbands.data.reading.numerals import is_number
from irfbands.data.reading.spellings import take_apart

# In lower case.
MISSING_MARKS = frozenset(
    {".", "..", "...", "…", "-", "--", "---", "–", "—", ":"}
    | {"na", "n/a", "n.a.", "n.a", "nan", "<na>", "nd", "n.d.", "null", "none", "missing"}
    | {"#n/a", "#na", "#nv", "#n/d", "#n/b"}  # Excel's, in several languages
)
_STATA_MISSING = re.compile(r"\.[a-z]")


class Kind(IntEnum):
    BLANK = 0
    MISSING = 1
    NUMBER = 2
    DATE = 3
    TEXT = 4


def kind_of(cell: Cell, missing: Collection[str] = ()) -> Kind:
    """`missing` are the user's own marks, in lower case. A year counts as a number."""
    if not isinstance(cell, str):
        return Kind.NUMBER
    if not cell:
        return Kind.BLANK
    if is_number(cell):
        return Kind.NUMBER
    if is_missing(cell, missing):
        return Kind.MISSING
    return Kind.DATE if take_apart(cell) else Kind.TEXT


def is_missing(text: str, missing: Collection[str] = ()) -> bool:
    word = text.casefold()
    return (
        not word or word in MISSING_MARKS or word in missing or bool(_STATA_MISSING.fullmatch(word))
    )
