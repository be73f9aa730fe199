"""Stata and Parquet files, whose columns come with names and types."""

import io
from contextlib import suppress
from dataclasses import replace

import pandas as pd

from irfbands.data.reading.cells.grid import (
    MAX_UNPACKED_BYTES,
    Grid,
    grid_of_columns,
    require_few_cells,
    require_small_unpacked,
)
from irfbands.data.reading.formats.damage import refusing_damage


def read_stata(content: bytes, panel: str | None) -> Grid:
    with (
        refusing_damage("the Stata file is damaged. Save it again, or as CSV."),
        # Value labels would turn the numbers of a labelled dummy into text.
        pd.read_stata(io.BytesIO(content), convert_categoricals=False, iterator=True) as file,
    ):
        frame = file.read()
        require_few_cells(frame.size)
        labels = _value_labels(content, frame, panel) if file.value_labels() else {}
    return replace(grid_of_columns("Stata", frame), day_counts="stata", value_labels=labels)


def _value_labels(
    content: bytes, frame: pd.DataFrame, panel: str | None
) -> dict[str, dict[str, str]]:
    """pandas tells which labels belong to a column only by applying them."""
    for columns in (None, [panel]):
        with suppress(ValueError):  # some column has one label for two numbers
            labelled = pd.read_stata(io.BytesIO(content), columns=columns)
            return {
                name: {
                    f"{number:.15g}": label
                    for number, label in set(zip(frame[name], column, strict=True))
                    if isinstance(label, str)
                }
                for name, column in labelled.select_dtypes("category").items()
            }
    return {}


def read_parquet(content: bytes) -> Grid:
    import pyarrow as pa
    from pyarrow import parquet

    with refusing_damage("the Parquet file is damaged. Save it again, or as CSV."):
        file = parquet.ParquetFile(io.BytesIO(content))
        groups = map(file.metadata.row_group, range(file.num_row_groups))
        chunks = [group.column(at) for group in groups for at in range(group.num_columns)]
        require_few_cells(sum(chunk.num_values for chunk in chunks))
        require_small_unpacked(sum(chunk.total_uncompressed_size for chunk in chunks))
        # A text that is stored once may fill every row. So few rows are read at a time that they
        # stay well within the limit, even if each holds all the text that the file stores.
        texts = sum(c.total_uncompressed_size for c in chunks if "BYTE_ARRAY" in c.physical_type)
        batches, size = [], 0
        for batch in file.iter_batches(max(MAX_UNPACKED_BYTES // (4 * texts + 10_000), 1)):
            batches.append(batch)
            size += sum(getattr(column, "indices", column).nbytes for column in batch.columns)
            require_small_unpacked(size)
        frame = pa.Table.from_batches(batches, file.schema_arrow).to_pandas()
    index = frame.index
    if any(index.names) or not pd.api.types.is_integer_dtype(index) or index.min() >= 1600:
        frame = frame.reset_index(allow_duplicates=True)
    return grid_of_columns("Parquet", frame)
