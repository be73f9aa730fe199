"""What the name of a column, or the label of a row, says about its content."""

import re

_WORDS = {
    "year": "year|years|yr|yyyy|jahr|annee|année|ano|año|anno|jaar",
    "quarter": "quarter|quarters|qtr|quartal|trimestre|kwartaal",
    "month": "month|months|mon|mth|monat|mois|mes|mese|maand",
    "day": "day|tag|jour|dia|día|giorno|dag",
    "date": (
        r"(?:\w+[ _]|sas)?dates?|datum|fecha|time|timestamp|datetime|(?:time[ _]?)?period|periode|"
        "période|periodo|zeit|zeitraum|week|obs|observation|yyyymm|yyyymmdd|yyyyq|yearmonth|ym|yq"
    ),
}
_ROW_NUMBERS = re.compile(r"|unnamed: ?0|index|row|id|no\.?|nr\.?|n|t|#", re.IGNORECASE)
_FLAGS = re.compile(r"(?:.*[ _.-])?(?:flags?|status|footnotes?)", re.IGNORECASE)
_METADATA = re.compile(
    r"(?:units?|sources?|notes?|description|label|title|frequency|einheit|quelle|transform|tcode|"
    r"factors):?",
    re.IGNORECASE,
)
_CODES = re.compile(r"(?:transform|tcodes?):?", re.IGNORECASE)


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
