"""Excel workbooks, in the xlsx and the older xls format."""

import io
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from itertools import islice
from typing import Any

from irfbands.base.errors import InputError, suggest
from irfbands.data.reading.grid import (
    Cell,
    Grid,
    as_cell,
    require_few_cells,
    require_small_unpacked,
)
from irfbands.data.reading.kinds import Kind, kind_of

RowsOfSheet = Callable[[str], Iterable[Sequence[object]]]


def read_xlsx(content: bytes, sheet: str | None) -> Grid:
    import openpyxl

    with _refusing_damage():
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            require_small_unpacked(sum(member.file_size for member in archive.infolist()))
            if "xl/workbook.xml" not in archive.namelist():
                raise InputError(
                    "the file is a zip archive or a document other than an xlsx workbook. Unpack "
                    "it, or save it as xlsx or CSV."
                )
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)

        def rows_of(name: str) -> Iterable[Sequence[object]]:
            book[name].reset_dimensions()  # some programs declare too small a range
            return book[name].iter_rows(values_only=True)

        with closing(book):
            return _grid("xlsx", [page.title for page in book.worksheets], rows_of, sheet)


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

        return _grid("xls", book.sheet_names(), rows_of, sheet)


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
            "the workbook is damaged or has a password. Open it in a spreadsheet and save it "
            "again as xlsx or CSV."
        ) from fault


def _grid(format: str, names: list[str], rows_of: RowsOfSheet, sheet: str | None) -> Grid:
    if sheet is None:
        sheet = _only_sheet_with_data(names, rows_of)
    elif sheet not in names:
        raise InputError(f"there is no sheet '{sheet}'. {suggest(sheet, names)}")
    rows: dict[int, list[Cell]] = {}
    cells = 0
    for number, values in enumerate(rows_of(sheet), 1):
        row = [as_cell(value) for value in values]
        while row and row[-1] == "":  # formatting makes empty cells appear
            row.pop()
        rows[number] = row
        cells += max(len(row), 1)
        require_few_cells(cells)
    while rows and not rows[len(rows)]:
        rows.popitem()
    return Grid(format, rows, sheet=sheet)


def _only_sheet_with_data(names: list[str], rows_of: RowsOfSheet) -> str:
    """Pass over empty sheets and sheets of notes."""

    def rows_with_numbers(name: str) -> int:
        rows = islice(rows_of(name), 2000)
        return sum(any(kind_of(as_cell(value)) == Kind.NUMBER for value in row) for row in rows)

    if len(names) == 1:
        return names[0]
    counts = {name: rows_with_numbers(name) for name in names}
    filled = [name for name in names if counts[name] >= min(5, max(1, *counts.values()))]
    if len(filled) > 1:
        raise InputError(f"several sheets hold data. Set `sheet` to one of: {', '.join(filled)}.")
    return (filled or names)[0]
