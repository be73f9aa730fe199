"""Excel workbooks, in the xlsx and the older xls format."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from functools import lru_cache
from itertools import islice
from typing import Any

from irfbands.base.errors import InputError, suggest
from irfbands.data.reading import grid
from irfbands.data.reading.archives import require_bounded_steps
from irfbands.data.reading.cells import trimmed
from irfbands.data.reading.grid import Grid, grid_of_rows, require_few_cells, require_small_unpacked
from irfbands.data.reading.numerals import is_number

RowsOfSheet = Callable[[str], Iterable[Sequence[object]]]

LARGE_BYTES = 5_000_000
"""The unpacked size from which a workbook is worth the faster reader."""

_FILLED_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]*(?<!/)>')


def is_zipped_workbook(content: bytes) -> bool:
    """Whether a zip file is an xlsx workbook rather than an archive."""
    with _refusing_damage(), zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = set(archive.namelist())
    if "xl/workbook.bin" in parts or {"mimetype", "content.xml"} <= parts:
        kind = "xlsb" if "xl/workbook.bin" in parts else "OpenDocument"
        raise InputError(f"the file is an {kind} workbook. Open it, and save it as xlsx or CSV.")
    if "[Content_Types].xml" in parts and "xl/workbook.xml" not in parts:
        raise InputError("the file is a document, not a workbook. Save its table as xlsx or CSV.")
    return "xl/workbook.xml" in parts


def read_xlsx(content: bytes, sheet: str | None) -> Grid:
    import openpyxl

    with _refusing_damage():
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            require_bounded_steps(archive)
            size = sum(member.file_size for member in archive.infolist())
            require_small_unpacked(size)
            if size >= LARGE_BYTES and _suits_calamine(archive):
                settings = archive.read("xl/workbook.xml")
                from_1904 = re.search(rb"date1904=.(?:1|true)", settings) is not None
                return _read_with_calamine(content, sheet, from_1904)
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)

        def rows_of(name: str) -> Iterable[Sequence[object]]:
            book[name].reset_dimensions()  # some programs declare too small a range
            return book[name].iter_rows(values_only=True)

        with closing(book):
            names = [page.title for page in book.worksheets]
            return _grid("xlsx", names, rows_of, sheet, book.epoch.year == 1904)


def _suits_calamine(archive: zipfile.ZipFile) -> bool:
    """Whether every sheet has a small enough range, and no error such as #DIV/0!.

    Calamine is ten times as fast as openpyxl, but it takes memory for all cells up to the farthest
    one at once, and gives an error as an empty cell.
    """
    sheets = [name for name in archive.namelist() if re.fullmatch(r"xl/worksheets/[^/]+", name)]
    for name in sheets:
        height, letters, rest = 0, {b"A"}, b""
        with archive.open(name) as stream:
            while chunk := stream.read(1 << 22):
                text, _, rest = (rest + chunk).rpartition(b"</row>")
                cells = _FILLED_CELL.findall(text)
                if b't="e"' in text or len(cells) != text.count(b"</c>") or len(rest) > 1 << 22:
                    return False
                letters |= {column for column, _ in cells}
                height = max(height, *map(int, {row for _, row in cells}), 0)
        if b"row>" in rest or height * max(map(_column_number, letters)) > grid.MAX_CELLS:
            return False
    return bool(sheets)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))


def _read_with_calamine(content: bytes, sheet: str | None, from_1904: bool) -> Grid:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    names = [page.name for page in book.sheets_metadata if page.typ == SheetTypeEnum.WorkSheet]

    @lru_cache(maxsize=1)
    def rows_of(name: str) -> Iterable[Sequence[object]]:
        return book.get_sheet_by_name(name).to_python(skip_empty_area=False)

    return _grid("xlsx", names, rows_of, sheet, from_1904)


def read_xls(content: bytes, sheet: str | None) -> Grid:
    import xlrd

    with _refusing_damage():
        book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), ragged_rows=True)

        def value_of(cell: Any) -> object:
            if cell.ctype == xlrd.XL_CELL_DATE:
                return xlrd.xldate_as_datetime(cell.value, book.datemode)
            if cell.ctype == xlrd.XL_CELL_ERROR:  # its value is a code that looks like a number
                return xlrd.error_text_from_code[cell.value]
            return cell.value

        def rows_of(name: str) -> Iterable[Sequence[object]]:
            return ([value_of(cell) for cell in row] for row in book.sheet_by_name(name).get_rows())

        return _grid("xls", book.sheet_names(), rows_of, sheet, book.datemode == 1)


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # about styles and other unread parts
            yield
    except InputError:
        raise
    except Exception as fault:  # these libraries raise errors of any type on a damaged file
        raise InputError(
            "the archive or workbook is damaged or has a password. Download it again, or open it "
            "and save its table as xlsx or CSV."
        ) from fault


def _grid(
    format: str, names: list[str], rows_of: RowsOfSheet, sheet: str | None, from_1904: bool
) -> Grid:
    if sheet is None:
        sheet = _only_sheet_with_data(names, rows_of)
    elif sheet not in names:
        raise InputError(f"there is no sheet '{sheet}'. {suggest(sheet, names)}")
    rows: dict[int, list[object]] = {}
    cells = 0
    for number, values in enumerate(rows_of(sheet), 1):
        row = list(values)
        while row and row[-1] in (None, ""):  # formatting makes empty cells appear
            row.pop()
        rows[number] = row
        cells += max(len(row), 1)
        require_few_cells(cells)
    while rows and not rows[len(rows)]:
        rows.popitem()
    day_counts = "excel_1904" if from_1904 else "excel"
    return replace(grid_of_rows(format, rows), sheet=sheet, day_counts=day_counts)


def _only_sheet_with_data(names: list[str], rows_of: RowsOfSheet) -> str:
    """Pass over empty sheets and sheets of notes."""

    def rows_with_numbers(name: str) -> int:
        rows = islice(rows_of(name), 2000)
        return sum(any(map(_is_number, row)) for row in rows)

    if len(names) == 1:
        return names[0]
    counts = {name: rows_with_numbers(name) for name in names}
    filled = [name for name in names if counts[name] >= min(5, max(1, *counts.values()))]
    if len(filled) > 1:
        raise InputError(f"several sheets hold data. Set `sheet` to one of: {', '.join(filled)}.")
    return (filled or names)[0]


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) or (isinstance(value, str) and is_number(trimmed(value)))
