"""Numbers as they are written: decimal marks, thousands, and signs of currency or percent."""

import re
from collections import Counter
from collections.abc import Iterable

_PLAIN = re.compile(r"-?[0-9]+")
_UNIT = re.compile(r"(?:(?<=^[-+])|^)[$€£¥]\s?|\s?[%$€£¥]$")
_TO_PYTHON = {
    ".": str.maketrans("dD", "ee", ", '’\xa0\u202f\u2009"),
    ",": str.maketrans("dD,", "ee.", ". '’\xa0\u202f\u2009"),
}
_PATTERNS = {
    decimal: re.compile(
        rf"[-+]?(?=[{decimal}]?\d)"
        rf"(?:\d*|[1-9]\d{{0,2}}(?:[{thousands} '’\xa0\u202f\u2009]\d{{3}})+)"
        rf"(?:[{decimal}]\d*)?(?:[eE][-+]?\d+|[dD][-+]\d+)?",
        re.ASCII,
    )
    for decimal, thousands in (".,", ",.")
}


def read_number(text: str, decimal: str) -> float | None:
    """The value of `text` under that decimal mark, or None. 5% is 5."""
    if not _PATTERNS[decimal].fullmatch(text):
        text = _UNIT.sub("", text.replace("−", "-").replace("–", "-"), count=1)
        if not _PATTERNS[decimal].fullmatch(text):
            return None
    return float(text.translate(_TO_PYTHON[decimal]))


def is_number(text: str) -> bool:
    return read_number(text, ".") is not None or read_number(text, ",") is not None


def is_ambiguous(text: str) -> bool:
    """Whether `text`, like 1,234, is one number under one decimal mark and another otherwise."""
    values = {read_number(text, decimal) for decimal in ".,"}
    return len(values) == 2 and None not in values


def evident_decimal(texts: Iterable[str]) -> str | None:
    """The decimal mark under which more of `texts` are numbers; None if they do not tell."""
    votes: Counter[str] = Counter()
    for text in texts:
        if not _PLAIN.fullmatch(text):
            votes.update(mark for mark in ".," if read_number(text, mark) is not None)
        if abs(votes["."] - votes[","]) >= 1000:
            break
    return None if votes["."] == votes[","] else max(".,", key=votes.__getitem__)
