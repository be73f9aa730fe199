"""MATLAB files, whose variables of one length are the columns of a table."""

import io
import math
import struct
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from irfbands.base import notes
from irfbands.base.errors import InputError, suggest
from irfbands.data.reading.cells import grid, labels
from irfbands.data.reading.cells.kinds import Kind, kind_of
from irfbands.data.reading.formats.damage import refusing_damage

_HEADER_BYTES, _COMPRESSED = 128, 15
_FEWEST_PERIODS = 5


def read_matlab(content: bytes, sheet: str | None, source: str) -> grid.Grid:
    with refusing_damage("the MATLAB file is damaged. Save it again, or as CSV."):
        _require_small(content)
        stored = dict(_fields(_load(content)))
    variables = dict(_arrays(stored))
    grid.require_few_cells(sum(array.size for array in variables.values()))
    dated = {len(array) for name, array in variables.items() if _holds_dates(name, array)}
    for name, array in variables.items():
        if array.ndim == 2 and len(array) not in dated and array.shape[1] in dated:
            variables[name] = array.T
    length = _length(variables, sheet)
    table = {name: array for name, array in variables.items() if len(array) == length}
    if sheet is not None and variables[sheet].ndim == 2:
        table = {n: array for n, array in table.items() if n == sheet or _holds_dates(n, array)}
    if any(type(value).__name__ in ("MatlabOpaque", "NoneType") for value in stored.values()):
        notes.warn(
            f"{source}: MATLAB objects, such as a table or a datetime, cannot be read and were "
            "left out. Save dates as datenum(dates), or a table with writetable."
        )
    names, columns = zip(*_columns(table, variables), strict=True)
    frame = pd.DataFrame(dict(enumerate(columns))).set_axis(names, axis=1)
    return replace(grid.grid_of_columns("MATLAB", frame), sheet=sheet, day_counts="matlab")


def _load(content: bytes) -> dict[str, Any]:
    if content.startswith(b"MATLAB 7.3"):
        from irfbands.data.reading.formats.matlab_hdf5 import load_variables

        return load_variables(content)
    from scipy.io import loadmat

    return loadmat(io.BytesIO(content), simplify_cells=True)


def _require_small(content: bytes) -> None:
    """Each variable is compressed by itself. Measure them without keeping what comes out."""
    order = "<" if content[126:_HEADER_BYTES] == b"IM" else ">"
    at, unpacked = _HEADER_BYTES, 0
    while content.startswith(b"MATLAB 5") and at + 8 <= len(content):
        kind, size = struct.unpack_from(f"{order}II", content, at)
        if kind == _COMPRESSED:
            packed = content[at + 8 : at + 8 + size]
            unpacked += len(zlib.decompressobj().decompress(packed, grid.MAX_FILE_BYTES + 1))
            grid.require_small_unpacked(unpacked, grid.MAX_FILE_BYTES)
        at += 8 + size


def _fields(stored: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """The variables, with the fields of each struct in its place."""
    for name, value in stored.items():
        if isinstance(value, dict):
            yield from _fields(value, f"{prefix}{name}.")
        elif not name.startswith("__"):
            yield prefix + name, value


def _arrays(stored: Mapping[str, Any]) -> Iterator[tuple[str, np.ndarray]]:
    """The vectors and matrices of numbers, and the lists of texts."""
    sparse = {name: value for name, value in stored.items() if hasattr(value, "toarray")}
    grid.require_few_cells(sum(math.prod(value.shape) for value in sparse.values()))
    for name, value in stored.items():
        value = value.toarray().squeeze() if name in sparse else value
        if isinstance(value, np.ndarray) and value.size:
            numbers = value.dtype.kind in "biuf" and value.ndim in (1, 2)
            if numbers or (value.ndim == 1 and all(isinstance(text, str) for text in value)):
                yield name, value


def _holds_dates(name: str, array: np.ndarray) -> bool:
    if array.dtype.kind in "OU":
        return kind_of(array[0].strip()) == Kind.DATE
    return _is_date_vector(array) or (array.ndim == 1 and labels.hints_at_dates(name))


def _is_date_vector(array: np.ndarray) -> bool:
    """Whether the rows are year, month, day, hour, minute and second, as `datevec` gives them."""
    if array.ndim != 2 or array.shape[1] != 6:
        return False
    day = array[:, :3]
    return bool(((day >= (1600, 1, 1)) & (day <= (2200, 12, 31)) & (day % 1 == 0)).all())


def _length(variables: Mapping[str, np.ndarray], sheet: str | None) -> int:
    """Short vectors beside long ones are settings, and not series."""
    lengths = {name: len(array) for name, array in variables.items() if array.dtype.kind in "biuf"}
    if not lengths:
        raise InputError(
            "the MATLAB file holds no vector or matrix of numbers. Export a table or a timetable "
            "with writetable or writetimetable."
        )
    if sheet is not None:
        if sheet not in lengths:
            raise InputError(f"there is no variable '{sheet}'. {suggest(sheet, lengths)}")
        return lengths[sheet]
    longest = max(lengths.values())
    shortest = min(longest, max(_FEWEST_PERIODS, longest // 10))
    examples = {length: name for name, length in reversed(lengths.items()) if length >= shortest}
    if len(examples) > 1:
        listed = ", ".join(f"{examples[length]} ({length} rows)" for length in sorted(examples))
        raise InputError(f"the variables differ in length. Set `sheet` to one of: {listed}.")
    return longest


def _columns(
    table: Mapping[str, np.ndarray], variables: Mapping[str, np.ndarray]
) -> Iterator[tuple[str, Any]]:
    widths = [a.shape[1] for a in table.values() if a.ndim == 2 and not _is_date_vector(a)]
    for name, array in table.items():
        if array.ndim == 1:
            field = name.rpartition(".")[2]
            yield field if labels.date_role(field) else name, array
        elif _is_date_vector(array):
            yield name, [f"{year:.0f}-{month:.0f}-{day:.0f}" for year, month, day in array[:, :3]]
        else:
            # A list of texts as long as a row names the columns, if no other matrix could claim it.
            width = array.shape[1]
            lists = [
                [text.strip() for text in texts]
                for texts in variables.values()
                if texts.dtype.kind in "OU" and len(set(texts)) == len(texts) == width
            ]
            numbered = [f"{name}{number}" for number in range(1, width + 1)]
            claimed = lists if widths.count(width) == 1 else []
            names = min(claimed, key=lambda texts: len("".join(texts)), default=numbered)
            yield from zip(names, array.T, strict=True)
