import subprocess
import sys

import pandas as pd
import pytest

from irfbands.base.errors import InputError
from irfbands.data.periods import parse_period, with_periods

QUARTERS = pd.period_range("1960Q1", periods=6, freq="Q")
MONTHS = pd.period_range("1960-01", periods=6, freq="M")


def frame_on(index):
    return pd.DataFrame({"x": range(len(index))}, index, dtype=float)


@pytest.mark.parametrize(
    ("text", "index", "first", "last"),
    [
        ("1960Q2", QUARTERS, "1960Q2", "1960Q2"),
        ("1960", QUARTERS, "1960Q1", "1960Q4"),
        ("1960:2", QUARTERS, "1960Q2", "1960Q2"),
        ("1960:02", QUARTERS, "1960Q2", "1960Q2"),
        ("1960-02", QUARTERS, "1960Q1", "1960Q1"),
        ("1960-04-01", QUARTERS, "1960Q2", "1960Q2"),
        ("1960:2", MONTHS, "1960-02", "1960-02"),
        ("1979m7", MONTHS, "1979-07", "1979-07"),
        ("1960q2", MONTHS, "1960-04", "1960-06"),
    ],
)
def test_text_names_the_first_or_last_period_that_it_spans(text, index, first, last):
    assert parse_period(text, index) == pd.Period(first, index.freq)
    assert parse_period(text, index, end=True) == pd.Period(last, index.freq)


@pytest.mark.parametrize(
    "text", ["soon", "", "1960Q5", "1960:7", "1960-13", "1960-02-30", "1/2/1960"]
)
def test_text_that_is_no_period_is_refused(text):
    with pytest.raises(InputError, match=repr(text)):
        parse_period(text, QUARTERS)


def test_period_cannot_be_placed_in_undated_data():
    with pytest.raises(InputError, match="`first_period`"):
        parse_period("1960", pd.RangeIndex(5))


@pytest.mark.parametrize(
    "index",
    [
        QUARTERS,
        QUARTERS.to_timestamp(),
        QUARTERS.to_timestamp(how="end"),
        QUARTERS.to_timestamp().tz_localize("Asia/Tokyo"),
        QUARTERS.to_timestamp().date,
        QUARTERS.astype(str),
    ],
)
def test_index_of_dates_becomes_periods_oldest_first(index):
    pd.testing.assert_frame_equal(with_periods(frame_on(index)[::-1]), frame_on(QUARTERS))


def test_index_of_years_becomes_annual():
    assert with_periods(frame_on([1990, 1991, 1992])).index.freqstr == "Y-DEC"


@pytest.mark.parametrize("index", [list("abc"), [5, 7, 9], pd.RangeIndex(1990, 1993)])
def test_other_index_becomes_a_range(index):
    assert with_periods(frame_on(index)).index.identical(pd.RangeIndex(3))


@pytest.mark.parametrize(
    ("index", "message"),
    [
        (QUARTERS.delete(2), "1960Q3 is skipped"),
        (MONTHS.to_timestamp().delete(2), "1960-03 is skipped"),
        (QUARTERS[[0, 1, 1, 2]], "rows 2 and 3 both fall in 1960Q2"),
        (pd.DatetimeIndex(["2000-01-01", None]), "row 2 has no date"),
    ],
)
def test_broken_index_is_refused(index, message):
    with pytest.raises(InputError, match=message):
        with_periods(frame_on(index))


def test_periods_do_not_import_the_file_readers():
    code = "import sys, irfbands.data.periods; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"irfbands.data.reading.grid", "irfbands.data.fred"} & set(modules)
