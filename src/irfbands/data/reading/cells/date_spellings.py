"""The ways in which one date is written, taken apart without looking at its neighbours."""

import re
import unicodedata
from typing import Any, Literal, NamedTuple

Form = Literal["year", "quarter", "month", "part", "week", "day", "unordered"]


class Spelled(NamedTuple):
    """The fields of a date. `year` is below 100 if it was written with two digits.

    `first` is the quarter, month or week, and `second` the day. Two forms need context: "part"
    (1960:1) is a quarter or a month, and "unordered" (1/2/1960) has its day or its month first.
    """

    form: Form
    year: int
    first: int = 1
    second: int = 1


# English, German, French, Spanish, Italian, Portuguese and Dutch, without accents.
_MONTH_NAMES = (
    "january januar janner janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz maerz mrz mars marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in (3, 4, None)
    if name[:length] != "jui"  # juin or juillet
}
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4}

_YEAR = r"(?P<year>[12]\d{3})"
_ANY_YEAR = r"'?(?P<year>[12]\d{3}|\d\d)"
_GAP = r"[-/:._, ]{0,3}"
_Q = r"(?:q|qtr|quarter|quartal|t|trim|k|kv|vj)"
_FIRST = r"(?P<first>\d\d?)"
_NAME = r"(?P<first>[a-z]{3,10})"
_DAY = r"(?P<second>\d\d?)(?:st|nd|rd|th)?"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
_TIME = r"(?:(?:t|,? )\d\d?:\d\d(?::\d\d(?:\.\d+)?)? ?(?:[ap]m)? ?(?:z|utc|gmt|[-+]\d\d:?\d*)?)?"
_PATTERNS: list[tuple[Form, str]] = [
    ("day", rf"{_YEAR}[-/.] ?{_FIRST}[-/.] ?{_DAY}\.?{_TIME}"),
    ("day", rf"\d{{4}}-\d\d-\d\d/{_YEAR}-{_FIRST}-{_DAY}"),  # a week as pandas writes it
    ("unordered", rf"{_FIRST}[-/.] ?{_DAY}[-/.] ?{_ANY_YEAR}{_TIME}"),
    ("quarter", rf"{_ANY_YEAR}{_GAP}{_Q}{_GAP}0?(?P<first>[1-4])"),
    ("quarter", rf"{_Q}{_GAP}(?P<first>[1-4]){_GAP}{_ANY_YEAR}"),
    ("quarter", rf"(?P<first>[1-4])(?:st|nd|rd|th)?{_GAP}{_Q}{_GAP}{_ANY_YEAR}"),
    ("quarter", rf"{_YEAR}{_GAP}(?P<first>[1-4])(?:st|nd|rd|th)?{_GAP}{_Q}"),
    ("quarter", rf"{_YEAR}{_GAP}(?P<first>i{{1,3}}|iv)"),
    ("month", rf"{_YEAR}{_GAP}m{_FIRST}"),
    ("month", rf"m{_FIRST}{_GAP}{_YEAR}"),
    ("week", rf"{_YEAR}{_GAP}w{_FIRST}"),
    ("year", rf"{_YEAR}(?:{_GAP}[ay]1?)?"),
    ("part", rf"{_YEAR}[-/:._ ]{_FIRST}"),
    ("part", rf"{_FIRST}[-/.]{_YEAR}"),
    ("month", rf"{_NAME}{_GAP}{_ANY_YEAR}"),
    ("month", rf"{_ANY_YEAR}{_GAP}{_NAME}\.?"),
    ("day", rf"{_WEEKDAY}{_DAY}{_GAP}{_NAME}{_GAP}{_ANY_YEAR}{_TIME}"),
    ("day", rf"{_WEEKDAY}{_NAME}{_GAP}{_DAY}[-/, ]+{_ANY_YEAR}{_TIME}"),
    ("day", rf"{_YEAR}{_GAP}{_NAME}{_GAP}{_DAY}"),
]
_COMPILED = [(form, re.compile(pattern)) for form, pattern in _PATTERNS]
# Chinese, Japanese and Korean put a word after each number: 2021年5月3日 is 2021-5-3.
_EAST_ASIAN: list[tuple[re.Pattern[str], Any]] = [
    (re.compile(r"[年년] ?(\d\d?) ?[月월] ?(\d\d?) ?[日일]"), r"-\1-\2"),
    (re.compile(r"(1|4|7|10) ?[-~〜] ?(?:3|6|9|12)月期"), lambda m: f"q{int(m[1]) // 3 + 1}"),
    (re.compile(r"(?<![-~〜\d])(\d\d?) ?[月월]份?$"), r"m\1"),
    (re.compile(r"第?([一二三四])季度?"), lambda m: f"q{'一二三四'.index(m[1]) + 1}"),
    (re.compile(r"第?([1-4]) ?(?:季度?|四半期|분기)"), r"q\1"),
    (re.compile(r"(?<=\d\d\d\d) ?[年년]"), " "),
]
_TWO_DIGITS = re.compile(r"\d\d")
_DASHES = dict.fromkeys(map(ord, "‐‑‒–—−"), "-")


def parse_date(text: str) -> Spelled | None:
    """The fields of `text`, or None if it is no known spelling of a date."""
    if len(text) > 60 or not _TWO_DIGITS.search(text):
        return None
    plain = text.casefold()
    if not plain.isascii():
        plain = unicodedata.normalize("NFKC", plain)
        for spelling, respelling in _EAST_ASIAN:
            plain = spelling.sub(respelling, plain)
        letters = unicodedata.normalize("NFKD", plain.translate(_DASHES))
        plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    plain = " ".join(plain.split())
    for form, pattern in _COMPILED:
        if match := pattern.fullmatch(plain):
            fields = match.groupdict()
            word = fields.get("first", "1")
            first = int(word) if word.isdecimal() else _MONTHS.get(word) or _ROMAN.get(word)
            if first and (form not in ("month", "part") or first <= 12):
                return Spelled(form, int(fields["year"]), first, int(fields.get("second", 1)))
    return None
