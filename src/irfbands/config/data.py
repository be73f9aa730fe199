"""The `data:` mapping of an analysis.

The Snakefile imports this module at every start, so it must not import pandas or NumPy.
"""

import datetime
import os
import re
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, WithJsonSchema, field_validator, model_validator

from irfbands.base.errors import InputError
from irfbands.config.section import Section

Frequency = Literal["annual", "quarterly", "monthly", "weekly", "daily"]
Aggregation = Literal["mean", "last", "sum"]
EventRule = Literal["sum", "carry"]
DateOrder = Literal["dmy", "mdy"]
DateNumbers = Literal[
    "excel", "excel_1904", "stata", "sas", "r", "matlab", "stata_quarters", "stata_months"
]


def fred_path(series_id: str) -> Path:
    """Where a FRED series is kept, relative to the working folder."""
    if not re.fullmatch(r"[A-Za-z0-9_]{1,64}", series_id):
        raise InputError(
            f"{series_id!r} is not a FRED series id. An id has only letters, digits and "
            "underscores, such as UNRATE or GDPC1."
        )
    return Path("data", "raw", "fred", f"{series_id}.csv")


def _period_text(given: Any) -> Any:
    """Undo what YAML makes of an unquoted period."""
    if isinstance(given, datetime.date):
        return given.isoformat()[:10]
    if isinstance(given, float):
        raise InputError(
            f"{given} is not clear as a period, since 1960.1 and 1960.10 are the same number. "
            "Write it as 1960Q1 or 1960-10."
        )
    if isinstance(given, int):
        year, part = divmod(given, 60)  # YAML 1.1 reads 1960:1 as a number in base 60
        if 1200 <= year < 2300 and 1 <= part <= 12:
            return f"{year}:{part}"
    if hasattr(given, "freqstr"):  # a pandas Period
        return str(given)
    return given


def _path_text(given: Any) -> Any:
    return os.fspath(given) if isinstance(given, os.PathLike) else given


def name_text(given: Any) -> Any:
    """YAML reads Norway's NO as false, and Ontario's ON as true."""
    return ("ON" if given else "NO") if isinstance(given, bool) else given


def _listed(given: Any) -> Any:
    return [given] if isinstance(given, str | int | float) else given


def _listed_periods(given: Any) -> Any:
    entries = given if isinstance(given, list | tuple) else [] if given is None else [given]
    for entry in entries:
        if isinstance(entry, list | tuple) and len(entry) != 2:
            raise InputError(f"{list(entry)} is not a run. Give its first and its last period.")
    return entries


PeriodText = Annotated[
    str, BeforeValidator(_period_text), WithJsonSchema({"type": ["string", "integer"]})
]
Exclusions = Annotated[
    tuple[PeriodText | tuple[PeriodText, PeriodText], ...], BeforeValidator(_listed_periods)
]
"""Each is a period, or the first and the last of a run."""
PathText = Annotated[str, Field(min_length=1), BeforeValidator(_path_text)]
Name = Annotated[str, BeforeValidator(name_text)]
_MARK = {"type": ["string", "number"]}
Marks = Annotated[
    tuple[Name, ...],
    BeforeValidator(_listed),
    WithJsonSchema({"anyOf": [_MARK, {"type": "array", "items": _MARK}]}),
]


class ReadingOptions(Section):
    """How to read one file. What is left out is found from the file."""

    sheet: str | None = None
    """The workbook's sheet, the archive's file, or the R or MATLAB object, among several."""
    encoding: str | None = None
    """The encoding of a text file, such as utf-8, cp1252 or shift_jis."""
    separator: str | None = None
    """What parts the cells of a text file: one character, `tab` or `whitespace`."""
    decimal: Literal[".", ","] | None = None
    """The decimal mark. The other of the two is then taken to group thousands."""
    header_row: Annotated[int, Field(ge=0, strict=True)] | None = None
    """The row that holds the column names, counted from 1; 0 if there is none."""
    names: tuple[Name, ...] | None = None
    """Names for the series from left to right, in place of those in the file."""
    date_column: str | tuple[str, ...] | Literal[False] | None = None
    """The column of dates; a list such as [year, quarter]; or false to ignore any dates."""
    date_order: DateOrder | None = None
    """Whether 01/02/2000 has the day first (dmy) or the month first (mdy)."""
    date_numbers: DateNumbers | None = None
    """Whose count of days the dates are; or Stata's count of quarters (%tq) or months (%tm)."""
    first_period: PeriodText | None = None
    """The period of the first row of a file without dates, such as 1960, 1960Q1 or 1973-02."""
    missing: Marks = ()
    """Texts or numbers that mean a missing value, besides the usual ones."""
    zero: Marks = ()
    """Texts that mean an exact zero, such as the "-" of Destatis."""
    apply_codes: bool = False
    """Transform each series by its code in the `transform` row of a FRED-QD or FRED-MD file."""
    events: EventRule | dict[str, EventRule] | None = None
    """Rows are events to `sum`, or changes of a rate to `carry` forward: one way, or by column."""
    frequency: Frequency | None = None
    """The frequency to read, or to aggregate to. By default, the highest that the file holds."""
    aggregate: Aggregation | dict[str, Aggregation] | None = None
    """How this file's series are brought to a lower frequency: one way, or a way by column."""
    panel: str | None = None
    """The column that names the units of a panel."""
    exclude_units: Marks = ()
    """Units of a panel to leave out."""

    @field_validator("encoding")
    @classmethod
    def _refuse_unknown_encoding(cls, encoding: str | None) -> str | None:
        try:
            if encoding is not None:
                "a".encode(encoding)
        except (LookupError, ValueError):
            raise InputError(
                f"'{encoding}' is not a known encoding. Common ones are utf-8, utf-16 and cp1252."
            ) from None
        return encoding

    @field_validator("separator")
    @classmethod
    def _name_blank_separators(cls, separator: str | None) -> str | None:
        if separator is None or separator in ("tab", "\t", r"\t"):
            return separator and "tab"
        if separator in ("whitespace", "space", " "):
            return "whitespace"
        if len(separator) != 1 or separator in '"\r\n':
            raise InputError(f"{separator!r} should be one character, `tab` or `whitespace`.")
        return separator

    @field_validator("names", "date_column")
    @classmethod
    def _refuse_unusable_names(cls, names: Any) -> Any:
        if isinstance(names, tuple) and (not names or "" in names or len(set(names)) < len(names)):
            raise InputError("list one or more names, each of them once.")
        return names

    @model_validator(mode="after")
    def _require_units_to_exclude(self) -> Self:
        if self.exclude_units and not self.panel:
            raise InputError(
                "exclude_units needs data.panel, the column that names the units, beside it."
            )
        return self


class FileSettings(ReadingOptions):
    """One of several files to join."""

    file: PathText
    """The path of the file, relative to the working folder."""


class DataSettings(ReadingOptions):
    """Where the series come from. Give one of `file`, `files`, `builtin` and `fred`."""

    file: PathText | None = None
    """A file of series, relative to the working folder. Its reading options stand beside it."""
    files: Annotated[tuple[FileSettings | PathText, ...], Field(min_length=1)] | None = None
    """Files to join by date: each a path, or a mapping with `file` and its reading options."""
    builtin: Literal["us_macro"] | None = None
    """A bundled data set. us_macro has quarterly US series for 1959Q1 to 2009Q3."""
    fred: bool = False
    """Take each variable's column as a FRED series id, and download it once."""
    frequency: Frequency | None = None
    """The frequency of the analysis. By default, the lowest among the series."""
    aggregate: Aggregation | dict[str, Aggregation] | None = None
    """How series are brought to a lower frequency: one way, or a way by column."""
    start: PeriodText | None = None
    """The first period of the sample, such as 1960Q1. Transforms are applied before the cut."""
    end: PeriodText | None = None
    """The last period of the sample."""
    exclude: Exclusions = ()
    """Periods that no regression may use: each a period, or a run as [first, last]."""

    @model_validator(mode="after")
    def _require_one_source(self) -> Self:
        sources = [key for key in ("file", "files", "builtin", "fred") if getattr(self, key)]
        if len(sources) != 1:
            found = f", not {' and '.join(sources)}" if sources else ""
            raise InputError(f"give exactly one of file, files, builtin and fred{found}.")
        for key, field in ReadingOptions.model_fields.items():
            of_panel = key in ("panel", "exclude_units")
            common = key in ("frequency", "aggregate") or (of_panel and self.files)
            if not self.file and not common and getattr(self, key) != field.default:
                place = "inside the entry of its file" if self.files else "beside `file`"
                raise InputError(f"'{key}' says how to read one file, so it belongs {place}.")
        if self.panel is None and any(each.panel for each in self.file_settings()):
            raise InputError(
                "'panel' belongs beside `files` too, since it makes the model a panel's."
            )
        return self

    def file_settings(self) -> list[FileSettings]:
        """The user's files, each with its reading options."""
        if self.file:
            options = {key: getattr(self, key) for key in ReadingOptions.model_fields}
            return [FileSettings(file=self.file, **options)]
        entries = [
            FileSettings(file=each) if isinstance(each, str) else each for each in self.files or ()
        ]
        excluded = (*self.exclude_units, *(unit for e in entries for unit in e.exclude_units))
        return [
            each.model_copy(update={"panel": each.panel or self.panel, "exclude_units": excluded})
            for each in entries
        ]

    def paths(self) -> list[str]:
        """The paths of the user's files; none for bundled data and FRED."""
        return [entry.file for entry in self.file_settings()]
