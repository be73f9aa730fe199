"""Tables in Parquet, with a JSON header under the metadata key `irfbands`."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from irfbands.base.errors import InputError
from irfbands.base.files import atomic
from irfbands.base.notes import Note
from irfbands.base.version import __version__

FORMAT_VERSION = 2
_KEY = b"irfbands"

Header = Mapping[str, Any]


def write_table(path: str | Path, table: pd.DataFrame, header: Header) -> None:
    write_arrow(path, pa.Table.from_pandas(table, preserve_index=False), header)


def read_table(path: str | Path) -> pd.DataFrame:
    return read_arrow(path)[0].to_pandas()


def write_arrow(path: str | Path, table: pa.Table, header: Header, **options: Any) -> None:
    header = {"format_version": FORMAT_VERSION, "package_version": __version__, **header}
    table = table.replace_schema_metadata({_KEY: json.dumps(header)})
    with atomic(path) as partial:
        pq.write_table(table, partial, **options)


def read_arrow(path: str | Path) -> tuple[pa.Table, Header]:
    header = read_header(path)
    with pq.ParquetFile(path) as file:
        return file.read(use_threads=False), header


def read_header(path: str | Path) -> Header:
    try:
        header = json.loads(pq.read_schema(path).metadata[_KEY])
    except (pa.ArrowInvalid, KeyError, TypeError):
        raise InputError(f"{path} is not an irfbands artifact. Delete it and run again.") from None
    if header["format_version"] > FORMAT_VERSION:
        raise InputError(
            f"{path} was written by irfbands {header['package_version']}, in a format newer than "
            f"version {__version__} knows. Upgrade irfbands."
        )
    return header


def read_notes(path: str | Path) -> list[Note]:
    return [Note(**note) for note in read_header(path).get("notes", ())]
