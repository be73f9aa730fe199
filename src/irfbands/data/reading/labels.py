"""What the name of a column, or the label of a row, says about its content."""

import re
from functools import lru_cache

_WORDS = {
    "year": "year|years|yr|yyyy|jahr|annee|année|ano|año|anno|jaar",
    "quarter": "quarter|quarters|qtr|quartal|trimestre|kwartaal",
    "month": "month|months|mon|mth|monat|mois|mes|mese|maand",
    "day": "day|tag|jour|dia|día|giorno|dag",
    "date": (
        r"(?:\w+[ _]|sas)?dates?|datum|fecha|time|timestamp|datetime|(?:time[ _]?)?period|periode|"
        "période|periodo|zeit|zeitraum|week|obs|observation|yyyymm|yyyymmdd|yyyyq|yearmonth|ym|yq|"
        r"[qm]date|date[qm]|datenum|dates?[._]?\d"
    ),
}
_ROW_NUMBERS = re.compile(r"|unnamed: ?0|index|row|id|no\.?|nr\.?|n|t|#", re.IGNORECASE)
_FLAGS = re.compile(r"(?:.*[ _.-])?(?:flags?|status|footnotes?)", re.IGNORECASE)
_METADATA = re.compile(
    r"(?:units?|sources?|notes?|description|label|title|frequency|einheit|quelle|transform|tcode|"
    r"factors|preunit|important notes|release date|next release|last updated?|publication date):?",
    re.IGNORECASE,
)
_SERIES_CODES = re.compile(r"(?:cdid|series[ _]?(?:id|code)|mnemonics?):?", re.IGNORECASE)
_HINT_OF_DATES = re.compile(r"date|time|year|quarter|month|period", re.IGNORECASE)
_VINTAGE = re.compile(r"release|update|vintage|real_?time|publi|revis|download", re.IGNORECASE)
_VALUE = re.compile(r"(?:obs|observation|data)?[ _]?value|valeur|wert|valor", re.IGNORECASE)
_KEY = re.compile(
    r"(?:.*[ _.])?(?:geo|country|area|location|region|state|iso\d?|ifs|id|code|key|vector|series|"
    r"variable|indicator|subject|measure|item|unit|sector|industry|firm|ticker|symbol)",
    re.IGNORECASE,
)
_IDENTIFIER = re.compile(r"(?:.*[ _.])?(?:code|id|iso\d?)", re.IGNORECASE)
_ATTRIBUTE = re.compile(r"units?|uom.*|scal.*|.*notes?|source|dguid|coordinate", re.IGNORECASE)
_UNIT = re.compile(
    r".*[%$€£].*|.*\b(?:per ?cent|index|level|[bm]n|[bm]illions?|thousands?|usd|eur|n?sa|saar)\b.*",
    re.IGNORECASE,
)
_CODES = re.compile(r"(?:transform|tcodes?):?", re.IGNORECASE)


@lru_cache(maxsize=1024)
def date_role(name: str) -> str | None:
    """Which of year, quarter, month, day and date the name announces, if any."""
    for role, words in _WORDS.items():
        if re.fullmatch(words, name, re.IGNORECASE):
            return role
    return None


def may_number_rows(name: str) -> bool:
    return bool(_ROW_NUMBERS.fullmatch(name)) or date_role(name) is not None


def names_flags(name: str) -> bool:
    return bool(_FLAGS.fullmatch(name))


def labels_metadata(label: str) -> bool:
    return bool(_METADATA.fullmatch(label))


def labels_codes(label: str) -> bool:
    return bool(_CODES.fullmatch(label))


def labels_series_codes(label: str) -> bool:
    return bool(_SERIES_CODES.fullmatch(label))


def hints_at_dates(name: str) -> bool:
    return date_role(name) is not None or bool(_HINT_OF_DATES.search(name))


def names_vintage(name: str) -> bool:
    """Whether the column tells when values were published, and not which period they are for."""
    return bool(_VINTAGE.search(name))


def names_value(name: str) -> bool:
    return bool(_VALUE.fullmatch(name))


def names_key(name: str) -> bool:
    return bool(_KEY.fullmatch(name))


def names_identifier(name: str) -> bool:
    return bool(_IDENTIFIER.fullmatch(name))


def names_attribute(name: str) -> bool:
    return bool(_ATTRIBUTE.fullmatch(name))


def is_unit(text: str) -> bool:
    return bool(_UNIT.fullmatch(text))
