"""Archives, and the files of MATLAB and R, as replication packages hold them."""

import bz2
import gzip
import io
import lzma
import subprocess
import sys
import zipfile

import h5py
import numpy as np
import openpyxl
import pandas as pd
import pytest
import rdata
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from rdata.conversion import convert_python_to_r_data, convert_python_to_r_object
from rdata.conversion.to_r import build_r_list
from rdata.unparser import unparse_data
from scipy.io import savemat

from irfbands.base.errors import InputError
from irfbands.data.reading.cells import grid
from irfbands.data.reading.reader import read_series

QUARTERS = pd.period_range("2005Q1", periods=8, freq="Q")
FRAME = pd.DataFrame({"gdp": np.arange(8) + 0.5, "cpi": np.arange(8) * 2.25}, QUARTERS)
TEXT = FRAME.to_csv().encode()
DAYS = (QUARTERS.to_timestamp() - pd.Timestamp("1970-01-01")).days.to_numpy(float)


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


@pytest.mark.parametrize(
    "pack",
    [
        gzip.compress,
        bz2.compress,
        lzma.compress,
        lambda text: zipped({"Metadata_Country.csv": "a,1", "x/API.csv": text, "__MACOSX/x": ""}),
    ],
)
def test_compressed_table_is_read(write, pack):
    pd.testing.assert_frame_equal(read_series(write(pack(TEXT))), FRAME)


def test_sheet_chooses_among_the_files_of_an_archive_or_within_its_one_workbook(write):
    path = write(zipped({"a.csv": "x\n1\n2\n", "b.csv": TEXT}))
    with pytest.raises(InputError, match=r"Name one as `sheet`. Choose from: a\.csv, b\.csv"):
        read_series(path)
    pd.testing.assert_frame_equal(read_series(path, sheet="b.csv"), FRAME)
    FRAME.rename(str).to_excel(book := io.BytesIO(), sheet_name="US")
    pd.testing.assert_frame_equal(
        read_series(write(zipped({"a.xlsx": book.getvalue()})), sheet="US"), FRAME
    )


UNDER_A_CAP = """
import resource, sys
import rdata, scipy.io
from irfbands import InputError, read_series
read_series(sys.argv[1])
pages = int(open("/proc/self/statm").read().split()[0])
cap = pages * resource.getpagesize() + 250_000_000
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
for path in sys.argv[2:]:
    try:
        read_series(path)
    except InputError as fault:
        print(fault)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory is set as Linux allows")
def test_what_unpacks_to_more_than_the_memory_is_refused_within_it(write, tmp_path):
    piece = bytes(10_000_000)
    paths = [
        write(pack(piece) * 100, f"{at}.csv")
        for at, pack in enumerate((gzip.compress, bz2.compress, lzma.compress))
    ]
    with (
        zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("a.csv", "w") as member,
    ):
        for _ in range(30):
            member.write(piece)
    savemat(one := io.BytesIO(), {"y": np.zeros(2_000_000)}, do_compression=True)
    paths += [tmp_path / "a.zip", write(one.getvalue() + one.getvalue()[128:] * 60, "a.mat")]
    command = [sys.executable, "-c", UNDER_A_CAP, write(TEXT), *paths]
    messages = subprocess.check_output(command, text=True).splitlines()
    assert ["unpacks to more than the limit of 50 MB" in line for line in messages] == [True] * 5


@pytest.mark.parametrize(
    "variables",
    [
        {
            "data": FRAME.to_numpy(),
            "dates": DAYS + 719_529,
            "names": np.array(["gdp", "cpi"], object),
            "lags": 4,
        },
        {"data": FRAME.to_numpy().T, "time": 2005 + np.arange(8) / 4, "names": ["gdp", "cpi"]},
        {
            **FRAME.to_dict("list"),
            "labels": np.array(QUARTERS.astype(str), object),
            "prior": [1, 2],
        },
        {**FRAME.to_dict("list"), "when": [[p.year, p.month, 1, 0, 0, 0] for p in QUARTERS]},
    ],
)
def test_matlab_variables_of_one_length_are_a_table(tmp_path, variables):
    savemat(tmp_path / "data.mat", variables, do_compression=True)
    pd.testing.assert_frame_equal(read_series(tmp_path / "data.mat"), FRAME)


def test_matlab_variables_of_several_lengths_need_a_choice(tmp_path):
    savemat(tmp_path / "data.mat", {"us": {"y": FRAME.to_numpy()}, "z": np.arange(20) / 3})
    with pytest.raises(InputError, match=r"`sheet` to one of: us\.y \(8 rows\), z \(20 rows\)"):
        read_series(tmp_path / "data.mat")
    frame = read_series(
        tmp_path / "data.mat", sheet="us.y", names=list(FRAME), first_period="2005Q1"
    )
    pd.testing.assert_frame_equal(frame, FRAME)


def r_object(value, **attributes):
    made = value if isinstance(value, rdata.parser.RObject) else convert_python_to_r_object(value)
    pairs = [
        (
            name.rstrip("_"),
            each if isinstance(each, rdata.parser.RObject) else convert_python_to_r_object(each),
        )
        for name, each in attributes.items()
    ]
    tagged = [
        (rdata.conversion.ConverterFromPythonToR().convert_to_r_sym(name), each)
        for name, each in pairs
    ]
    made.attributes, made.info.attributes, made.info.object = build_r_list(tagged), True, True
    return made


def r_matrix(**attributes):
    layout = {"dim": np.array([8, 2], np.int32), "dimnames": [None, np.array(list(FRAME))]}
    return r_object(FRAME.to_numpy().ravel("F"), **layout, **attributes)


def r_frame(dates):
    columns = convert_python_to_r_object([None, *FRAME.to_numpy().T])
    columns.value[0] = dates
    return r_object(
        columns,
        names=np.array(["when", *FRAME]),
        class_="data.frame",
        **{"row.names": np.arange(1, 9, dtype=np.int32)},
    )


R_TABLES = {
    "dates": lambda: r_frame(r_object(DAYS, class_="Date")),
    "midnight in Berlin": lambda: r_frame(
        r_object(DAYS * 86_400 - 3600, class_="POSIXct", tzone="")
    ),
    "factor": lambda: r_frame(
        r_object(
            np.arange(1, 9, dtype=np.int32),
            class_="factor",
            levels=np.array(list(QUARTERS.astype(str))),
        )
    ),
    "ts": lambda: r_matrix(tsp=np.array([2005, 2006.75, 4]), class_=np.array(["mts", "ts"])),
    "zoo": lambda: r_matrix(
        index=r_object(2005 + np.arange(8) / 4, class_="yearqtr"), class_="zoo"
    ),
    "xts": lambda: r_matrix(index=DAYS * 86_400, class_=np.array(["xts", "zoo"])),
}


@pytest.mark.parametrize("kind", R_TABLES)
def test_r_table_gives_its_dates(write, kind):
    data = convert_python_to_r_data(None)
    data.object = R_TABLES[kind]()
    path = write(gzip.compress(unparse_data(data)), "data.rds")
    pd.testing.assert_frame_equal(read_series(path), FRAME)


def test_r_workspace_with_several_tables_needs_a_choice(tmp_path):
    table = FRAME.reset_index(drop=True).assign(year=QUARTERS.year, quarter=QUARTERS.quarter)
    table = table.astype(float).set_axis(table.columns.astype(object), axis=1)
    rdata.write_rda(tmp_path / "data.RData", {"us": table, "uk": -table, "lags": 4})
    with pytest.raises(InputError, match="`sheet` to one of: us, uk"):
        read_series(tmp_path / "data.RData")
    pd.testing.assert_frame_equal(read_series(tmp_path / "data.RData", sheet="us"), FRAME)


@pytest.mark.parametrize("as_dates", [True, False])
def test_workbook_of_1904_keeps_its_years(tmp_path, as_dates):
    book = openpyxl.Workbook()
    book.epoch = CALENDAR_MAC_1904
    for row in ([], [None, "date", *FRAME]):
        book.active.append(row)
    for start, *values in FRAME.to_timestamp().itertuples():
        book.active.append([None, start if as_dates else (start - CALENDAR_MAC_1904).days, *values])
    book.save(tmp_path / "book.xlsx")
    pd.testing.assert_frame_equal(read_series(tmp_path / "book.xlsx"), FRAME)


@pytest.mark.parametrize(
    ("cell", "value", "message"),
    [("B3", "#DIV/0!", "row 3 has '#DIV/0!'"), ("XFD900", 1, "limit of 5,000,000 cells")],
)
def test_workbook_hides_no_error_and_takes_no_memory_for_a_far_cell(tmp_path, cell, value, message):
    FRAME.rename(str).to_excel(tmp_path / "book.xlsx")
    book = openpyxl.load_workbook(tmp_path / "book.xlsx")
    book.active[cell] = value
    book.save(tmp_path / "book.xlsx")
    with pytest.raises(InputError, match=message):
        read_series(tmp_path / "book.xlsx")


def test_r_sequence_is_not_spelled_out_beyond_the_limit(monkeypatch):
    monkeypatch.setattr(grid, "MAX_CELLS", 10)
    path = rdata.TESTDATA_PATH / "generated" / "test_altrep_compact_intseq__xdr__version_3.rds"
    if not path.exists():  # in rdata 1.0
        path = rdata.TESTDATA_PATH / "test_altrep_compact_intseq.rda"
    with pytest.raises(InputError, match="limit of 10 cells"):
        read_series(path)


def test_a_matlab_73_file_is_read_without_following_its_links(tmp_path):
    path, values = tmp_path / "new.mat", np.arange(12.0).reshape(6, 2)
    with h5py.File(tmp_path / "other.h5", "w") as other:
        other["elsewhere"] = np.ones((1, 6))
    with h5py.File(path, "w", userblock_size=512) as file:
        file["rates"], file["linked"] = (
            values.T,
            h5py.ExternalLink(str(tmp_path / "other.h5"), "elsewhere"),
        )
        dates = []
        for month in range(1, 7):
            text = file.create_dataset(
                f"#refs#/{month}", data=np.c_[list(f"1990M0{month}".encode())]
            )
            text.attrs["MATLAB_class"] = np.bytes_("char")
            dates.append(text.ref)
        cells = file.create_dataset("dates", data=[dates], dtype=h5py.ref_dtype)
        cells.attrs["MATLAB_class"] = np.bytes_("cell")
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file")
    months = pd.period_range("1990-01", periods=6, freq="M")
    expected = pd.DataFrame(values, months, ["rates1", "rates2"])
    pd.testing.assert_frame_equal(read_series(path), expected, check_names=False)
