"""Stata and Parquet files, whose columns come with names and types."""

import io

import pandas as pd

from irfbands.base.errors import InputError
from irfbands.data.reading.grid import Grid, as_cell, require_few_cells, require_small_unpacked


def read_stata(content: bytes) -> Grid:
    try:
        # Value labels would turn the numbers of a labelled dummy into text.
        frame = pd.read_stata(io.BytesIO(content), convert_categoricals=False)
    except Exception as fault:  # pandas raises errors of any type on a damaged file
        raise InputError("the Stata file is damaged. Save it again, or as CSV.") from fault
    return _grid("Stata", frame)


def read_parquet(content: bytes) -> Grid:
    from pyarrow import parquet

    try:
        about = parquet.read_metadata(io.BytesIO(content))
        require_few_cells(about.num_rows * about.num_columns)
        groups = map(about.row_group, range(about.num_row_groups))
        require_small_unpacked(sum(group.total_byte_size for group in groups))
        frame = pd.read_parquet(io.BytesIO(content))
    except InputError:
        raise
    except Exception as fault:
        raise InputError("the Parquet file is damaged. Save it again, or as CSV.") from fault
    index = frame.index
    if any(index.names) or not pd.api.types.is_integer_dtype(index) or index.min() >= 1600:
        frame = frame.reset_index(allow_duplicates=True)
    return _grid("Parquet", frame)


def _grid(format: str, frame: pd.DataFrame) -> Grid:
    require_few_cells(frame.size)
    records = frame.itertuples(index=False, name=None)
    rows = {number: [as_cell(value) for value in row] for number, row in enumerate(records, 1)}
    return Grid(format, rows, names=[str(name).strip() for name in frame.columns])
