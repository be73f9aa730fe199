import subprocess
import sys

import pandas as pd
import pytest

from irfbands.base.errors import InputError
from irfbands.data.periods import parse_period

QUARTERS = pd.period_range("1960Q1", periods=6, freq="Q")
MONTHS = pd.period_range("1960-01", periods=6, freq="M")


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


def test_periods_do_not_import_the_file_readers():
    code = "import sys, irfbands.data.periods; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"irfbands.data.reading.cells.grid", "irfbands.data.fred"} & set(modules)
