"""Find the row of column names, and check that the observations line up with it."""

import re
from statistics import mode

from irfbands.base import notes
from irfbands.base.errors import InputError
from irfbands.data.reading import labels
from irfbands.data.reading.grid import Grid, as_text
from irfbands.data.reading.kinds import Kind, kind_of
from irfbands.data.reading.layout import Layout, cell_at

_IDENTIFIER = re.compile(r"[^\W\d][\w.]*")


def find_header(grid: Grid, layout: Layout, given: int | None) -> int | None:
    """The number of the row of names, or None if there is none."""
    if grid.names is not None or given == 0:
        return None
    if given is not None:
        if given not in layout.above:
            raise InputError(f"`header_row` is {given}, but that row is empty or a comment.")
        return given
    candidates = [row for row in layout.above if _could_be_header(grid, layout, row)]
    return max(candidates, key=lambda row: _merit(grid, layout, row), default=None)


def column_names(grid: Grid, layout: Layout, header: int | None) -> dict[int, str]:
    """The name of each column that has a name or a cell, by its position; "" if it has none."""
    written = grid.names or (_names_in(grid, layout, header) if header else [])
    named = [column for column, name in enumerate(written) if name]
    return {
        column: written[column] if column < len(written) else ""
        for column in sorted({*named, *layout.filled})
    }


def require_aligned(grid: Grid, layout: Layout, header: int | None, source: str) -> None:
    """In a text file, a cell too many or too few moves the values to its right."""
    if grid.separator is None:
        return
    if header:
        width, model = len(_names_in(grid, layout, header)), f"the header in row {header} has"
    else:
        width, model = _usual_width(grid, layout), "the other rows have"
    for row in layout.observations:
        cells = grid.rows[row]
        if any(cell != "" for cell in cells[width:]) or (
            grid.separator == "whitespace" and len(cells) < width
        ):
            raise InputError(
                f"row {row} has {len(cells)} cells, but {model} {width}. Correct the row, or set "
                f"`separator` (now '{grid.separator}') or `header_row`."
            )
    # Some programs leave out the empty cells that end a row, but then over runs of rows.
    widths = [0, *(min(len(grid.rows[row]), width) for row in layout.observations), 0]
    short = [
        row
        for at, row in enumerate(layout.observations, 1)
        if 1 < widths[at] < min(filter(None, (widths[at - 1], widths[at + 1])), default=0)
    ]
    if short:
        more = f" and {len(short) - 1} more" if len(short) > 1 else ""
        notes.warn(
            f"{source}: row {short[0]}{more} had fewer cells than the rows around. The "
            "values lacking were taken to be those of the last columns."
        )


def _usual_width(grid: Grid, layout: Layout) -> int:
    return mode(len(grid.rows[row]) for row in layout.observations)


def _names_in(grid: Grid, layout: Layout, row: int) -> list[str]:
    names = [" ".join(as_text(cell).split()) for cell in grid.rows[row]]
    # R and pandas write no cell at all above the labels of the rows.
    if grid.separator and layout.key == 0 and row == layout.above[-1]:
        width = layout.filled[-1] + 1
        lone = all(len(grid.rows[other]) < width for other in layout.above)
        if lone and len(names) == width - 1 and not labels.date_role(names[0]):
            return ["", *names]
    return names


def _could_be_header(grid: Grid, layout: Layout, row: int) -> bool:
    names = _series_names(grid, layout, row, layout.numeric)
    if not names or 2 * len(names) < len(layout.numeric):
        return False
    if any(kind_of(name) != Kind.NUMBER for name in names):
        return True
    # Numbers as names, such as maturities, but not an observation whose date is faulty.
    label = _label(grid, layout, row)
    whole = all(name.isdecimal() for name in names) and len(set(names)) == len(names)
    return bool(labels.date_role(label)) or (whole and not label)


def _merit(grid: Grid, layout: Layout, row: int) -> tuple[float, ...]:
    """Prefer distinct names beside a date's label, then short names, then the lowest row."""
    names = _series_names(grid, layout, row, layout.filled)
    label = _label(grid, layout, row)
    return (
        not labels.labels_metadata(label),
        len(set(names)),
        labels.date_role(label) is not None,
        not label,
        sum(bool(_IDENTIFIER.fullmatch(name)) for name in names),
        row,
    )


def _series_names(grid: Grid, layout: Layout, row: int, columns: list[int]) -> list[str]:
    names = _names_in(grid, layout, row)
    return [names[at] for at in columns if at != layout.key and at < len(names) and names[at]]


def _label(grid: Grid, layout: Layout, row: int) -> str:
    return "" if layout.key is None else as_text(cell_at(grid, row, layout.key))
