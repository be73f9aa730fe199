"""The marks, such as p for provisional, that a table with dates across writes into its cells."""

import re

from irfbands.data.reading.cells.arrays import Cells, cells_of
from irfbands.data.reading.cells.kinds import Kind

# R puts an X before a year, and the World Bank adds [YR1960]. Marks such as (p) may follow.
_AROUND_A_DATE = re.compile(r"^(?:X|YR)(?=\d{4})|\s*(?:\[.*\]|\(\D*\)|\*+|(?<=\d) ?[pre]| [pre])$")
# Not bn and m, which are units.
_FLAG = re.compile(
    r"(?<=[\d:])(?: +(?!bn$)[bcdefinprsuz]{1,3}| *[(\[][A-Za-z][)\]]| *\*+)$|(?<=:) .+"
)


def date_in_heading(heading: str) -> str:
    return _AROUND_A_DATE.sub("", heading)


def without_flags(cells: Cells) -> Cells:
    """1.7 p is 1.7, and : c is missing."""
    worded = cells.kinds >= Kind.DATE
    if not worded.any():
        return cells
    bare = cells_of([_FLAG.sub("", text) for text in cells.written[worded]])
    cells = Cells(cells.written.copy(), cells.kinds.copy(), cells.numbers.copy())
    cells.written[worded], cells.kinds[worded] = bare.written, bare.kinds
    cells.numbers[worded] = bare.numbers
    return cells
