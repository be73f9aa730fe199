"""Damaged artifacts, and those from before there were checksums."""

import os
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import pytest
from examples import monetary

import irfbands as ib
from irfbands.artifacts.parquet import read_header, read_table, write_table
from irfbands.artifacts.records import read_record, write_record

FORMAT_2 = Path(__file__).with_name("format_2_draws.parquet")
NAMED = r"table\.parquet is damaged.* Delete it and run again"


@pytest.fixture
def table(tmp_path):
    path = tmp_path / "table.parquet"
    write_table(path, pd.DataFrame({"value": [1.5, 2.5]}), {"settings": {"seed": 1}})
    return path


def test_a_flipped_bit_in_any_byte_is_named_with_the_remedy(table):
    with table.open("r+b", buffering=0) as file:
        for place, byte in enumerate(table.read_bytes()):
            file.write(bytes([byte ^ 1 << place % 8]))
            with pytest.raises(ib.InputError, match=NAMED):
                read_table(table)
            file.seek(place)
            file.write(bytes([byte]))
    assert list(read_table(table).value) == [1.5, 2.5]


def test_a_file_that_is_cut_at_any_length_is_named_with_the_remedy(table):
    for length in reversed(range(table.stat().st_size)):
        os.truncate(table, length)
        with pytest.raises(ib.InputError, match=NAMED):
            read_table(table)


def test_the_checksum_covers_a_file_of_several_megabytes(tmp_path):
    path = tmp_path / "draws.parquet"
    write_record(path, ib.draw_responses(monetary(), 2, 40, "residual", 1000), {})
    content = bytearray(path.read_bytes())
    content[2_500_000] ^= 1
    path.write_bytes(content)
    with pytest.raises(ib.InputError, match="is damaged"):
        read_record(path, ib.Draws)


def test_draws_of_format_2_open_whole_without_a_checksum():
    """The file is never written again: a change that breaks this test needs a migration."""
    assert read_header(FORMAT_2)["format_version"] == 2
    stored = pd.read_parquet(FORMAT_2).query("name == 'paths'")["values"]
    paths = read_record(FORMAT_2, ib.Draws).paths
    np.testing.assert_array_equal(paths, np.stack(stored).reshape(20, 3, 2, 2))


def test_a_file_of_format_2_whose_data_cannot_be_decoded_is_named_too(tmp_path):
    start = pq.read_metadata(FORMAT_2).row_group(0).column(1).data_page_offset
    content = bytearray(FORMAT_2.read_bytes())
    content[start : start + 20] = bytes(20)
    (tmp_path / "draws.parquet").write_bytes(content)
    with pytest.raises(ib.InputError, match="is damaged"):
        read_record(tmp_path / "draws.parquet", ib.Draws)
