"""Text files: CSV and its relatives, whitespace tables, and JMulTi's layout."""

import csv
import re
from dataclasses import replace
from statistics import mode

from irfbands.base import notes
from irfbands.base.errors import InputError
from irfbands.config.data import ReadingOptions
from irfbands.data.reading.cells.arrays import trimmed
from irfbands.data.reading.cells.grid import Grid, grid_of_rows, require_few_cells
from irfbands.data.reading.cells.kinds import Kind, kind_of
from irfbands.data.reading.formats.decoding import decode

_BLOCK_COMMENT = re.compile(r"\A\s*/\*.*?\*/", re.DOTALL)
_FIRST_PERIOD = re.compile(r"^[ \t]*<[ \t]*(\d{4}[^<>\n]{0,8})>[ \t]*$", re.MULTILINE)
_DECLARED_SEPARATOR = re.compile(r'\A"?sep=(.)"?.*', re.IGNORECASE)
_COMMENT = re.compile(r"\s*#(?![A-Z/0]+[!?]?(?:[\s,;|]|$))")  # but not #N/A or #REF!
_MARKUP = re.compile(r"\s*(?:<(?:!doctype|html|\?xml|table|head|body)|[\[{]\s*[\[{\"]|%PDF)", re.I)
_DIGIT = re.compile(r"\d")
_WORD = re.compile(r'"([^"]*)"|([^ \t]+)')
_ONLY_NUMBERS = re.compile(r"[-+.,\deE \t]*")
_WIDE_GAP = re.compile(r"[ \t]{2,}|\t")


def read_text(content: bytes, options: ReadingOptions, source: str) -> Grid:
    text, encoding, guessed = decode(content, options.encoding)
    if not text.strip():
        raise InputError("the file is empty.")
    if _MARKUP.match(text):
        raise InputError("the file is HTML, XML, JSON or PDF, not a table. Save it as CSV or xlsx.")
    if guessed:
        notes.inform(
            f"{source} is not all UTF-8, and was read as {encoding}. If names look wrong, set "
            "`encoding`."
        )
    # What is taken out leaves its line ends behind, so that rows keep their numbers.
    if comment := _BLOCK_COMMENT.match(text):
        text = "\n" * comment[0].count("\n") + text[comment.end() :]
    if start := _FIRST_PERIOD.search(text) if "<" in text else None:
        text = text[: start.start()] + text[start.end() :]
    if declared := _DECLARED_SEPARATOR.match(text):
        text = text[declared.end() :]
    require_few_cells(max(map(text.count, "\n,;\t|")))
    lines = text.split("\n")
    separator = options.separator or (declared[1] if declared else _likely_separator(lines))
    separator = "tab" if separator == "\t" else separator
    grid = grid_of_rows("JMulTi" if start else "text", _rows(lines, separator))
    first_period = start[1].strip() if start else None
    return replace(grid, encoding=encoding, separator=separator, first_period=first_period)


def _likely_separator(lines: list[str]) -> str:
    """Judge by lines from all over the file, most of which will be observations."""
    lines = [line for line in lines if _DIGIT.search(line) and not _COMMENT.match(line)]
    sample = [line[:20_000] for line in lines[:: len(lines) // 60 + 1]]
    splits = {name: [_split(line, name) for line in sample] for name in (";", "|", "tab", ",")}
    splits["whitespace"] = [_words(line) for line in sample]
    usable = {
        name: rows
        for name, rows in splits.items()
        if 2 * sum(len(row) > 1 for row in rows) > len(rows)
    }
    if "whitespace" in usable and _widths(usable.get("tab", [])) > 1 == _widths(
        usable["whitespace"]
    ):
        del usable["tab"]  # tabs that only line the columns up
    if _widths(usable.get("whitespace", [])) > 1 and any(
        _widths(rows) == 1 and len(rows[0]) > 2 for rows in usable.values()
    ):
        del usable["whitespace"]  # spaces within labels
    # Commas and spaces also occur within numbers and dates. The other separators do not.
    for name in filter(usable.__contains__, (";", "|", "tab")):
        # A long table may be mostly labels, and then shows its separator by its even width.
        even = _widths(usable[name]) == 1 and len(usable[name][0]) > max(map(len, splits[","]))
        if _share_understood(usable[name]) > (0 if even else 0.3):
            return name
    # A file of one column needs a separator that splits nothing.
    return max(usable, key=lambda name: _share_understood(usable[name]), default=";")


def _widths(rows: list[list[str]]) -> int:
    return len({len(row) for row in rows})


def _share_understood(rows: list[list[str]]) -> float:
    kinds = [kind_of(cell) for row in rows for cell in row[:50]]
    return 1 - kinds.count(Kind.TEXT) / max(len(kinds), 1)


def _rows(lines: list[str], separator: str) -> dict[int, list[str]]:
    comments = {number: line for number, line in enumerate(lines, 1) if _COMMENT.match(line)}
    lines = ["" if number in comments else line for number, line in enumerate(lines, 1)]
    rows = _aligned_rows(lines) if separator == "whitespace" else _records(lines, separator)
    width = mode([len(row) for row in rows.values() if row] or [0])
    # Some programs write the header as a comment.
    for number, line in comments.items():
        cells = _split(line.lstrip("# "), separator)
        if len(cells) == width > 1 and all(kind_of(cell) != Kind.NUMBER for cell in cells):
            rows[number] = cells
    # In a file of one column, an empty line is an empty cell.
    return {
        number: row
        for number, row in rows.items()
        if row or (width == 1 and number not in comments)
    }


def _records(lines: list[str], separator: str) -> dict[int, list[str]]:
    delimiter = "\t" if separator == "tab" else separator
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    rows: dict[int, list[str]] = {}
    number = cells = 0
    swallowed = re.compile(rf"\n\d[^\n]*{re.escape(delimiter)}|(?:\n[-\d.,]+){{2}}")
    try:
        for record in reader:
            if reader.line_num > number + 1 and any(map(swallowed.search, record)):
                raise csv.Error
            rows[number + 1] = [] if len(record) == 1 and not trimmed(record[0]) else record
            number, cells = reader.line_num, cells + len(record)
            require_few_cells(cells)
    except csv.Error:
        raise InputError(
            f"row {number + 1} has a quotation mark that is not closed, or an overlong cell."
        ) from None
    return rows


def _aligned_rows(lines: list[str]) -> dict[int, list[str]]:
    rows: dict[int, list[str]] = {}
    cells = 0
    for number, line in enumerate(lines, 1):
        rows[number] = _words(line)
        cells += len(rows[number])
        require_few_cells(cells)
    width = mode([len(row) for row in rows.values() if row] or [0])
    for number, row in rows.items():
        # Names may hold single spaces where wider gaps part the columns.
        if len(row) > width and all(kind_of(cell) != Kind.NUMBER for cell in row):
            names = _WIDE_GAP.split(lines[number - 1].strip())
            rows[number] = list(names) if len(names) == width else row
    return rows


def _words(line: str) -> list[str]:
    if _ONLY_NUMBERS.fullmatch(line):
        return line.split()
    first, *rest = _WIDE_GAP.split(line.strip(), maxsplit=1)
    if rest and " " in first and re.search("[A-Za-z:]", first) and kind_of(first) == Kind.DATE:
        return [first, *(quoted or bare for quoted, bare in _WORD.findall(rest[0]))]
    return [trimmed(quoted or bare) for quoted, bare in _WORD.findall(line)]


def _split(line: str, separator: str) -> list[str]:
    if separator == "whitespace":
        return _words(line)
    return [trimmed(cell) for cell in _records([line], separator).get(1, [])]
