"""Stata and Parquet files, whose columns come with names and types."""

import io
from dataclasses import replace

import pandas as pd

from irfbands.data.reading.cells.grid import (
    Grid,
    grid_of_columns,
    require_few_cells,
    require_small_unpacked,
)
from irfbands.data.reading.formats.damage import refusing_damage


def read_stata(content: bytes) -> Grid:
    with refusing_damage("the Stata file is damaged. Save it again, or as CSV."):
        # Value labels would turn the numbers of a labelled dummy into text.
        frame = pd.read_stata(io.BytesIO(content), convert_categoricals=False)
    require_few_cells(frame.size)
    return replace(grid_of_columns("Stata", frame), day_counts="stata")


def read_parquet(content: bytes) -> Grid:
    from pyarrow import parquet

    with refusing_damage("the Parquet file is damaged. Save it again, or as CSV."):
        about = parquet.read_metadata(io.BytesIO(content))
        require_few_cells(about.num_rows * about.num_columns)
        groups = map(about.row_group, range(about.num_row_groups))
        require_small_unpacked(sum(group.total_byte_size for group in groups))
        frame = pd.read_parquet(io.BytesIO(content))
    index = frame.index
    if any(index.names) or not pd.api.types.is_integer_dtype(index) or index.min() >= 1600:
        frame = frame.reset_index(allow_duplicates=True)
    return grid_of_columns("Parquet", frame)
