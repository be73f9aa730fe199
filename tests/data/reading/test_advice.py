"""Each piece of advice in a message is followed, and leads to the right reading."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

from irfbands.base.errors import InputError
from irfbands.data.reading.reader import read_series

CASES = Path(__file__).with_name("cases")


def table(dates, header="date"):
    return f"{header},x\n" + "".join(f"{date},{at}.5\n" for at, date in enumerate(dates))


def refusal(path, **options):
    with pytest.raises(InputError) as caught:
        read_series(path, **options)
    return str(caught.value)


def advised(message):
    """The settings that a message spells out."""
    return [yaml.safe_load(setting) for setting in re.findall(r"`(\w+: [^`]+)`", message)]


def test_irregular_dates_are_offered_as_events_and_as_changes():
    path = CASES / "newest_first_changes.csv"
    summed, carried = (read_series(path, **setting)["Rate"] for setting in advised(refusal(path)))
    assert list(summed["2003-07-10":"2003-07-11"]) == [2.5, 0]
    assert list(carried["2003-07-10":"2003-07-11"]) == [2.5, 2.5]
    assert carried.is_monotonic_increasing


def test_warning_about_a_gap_offers_events_too(write, noted):
    path = write(table(["2001Q1", "2001Q2", "2001Q4"]))
    read_series(path)
    filled = [read_series(path, **setting).loc["2001Q3", "x"] for setting in advised(noted[0].text)]
    assert filled == [0, 1.5]


@pytest.mark.parametrize(
    "dates",
    [
        ["2000H2", "2001H1", "2001H2", "2002H1"],
        ["S2 2000", "S1 2001", "S2 2001", "S1 2002"],
        ["2000-07-01", "2001-01-01", "2001-07-01", "2002-01-01"],
        [1990, 1995, 2000, 2005],
        [0.25, 0.5, 0.75, 1],
    ],
)
def test_ignoring_the_dates_is_advised_only_for_rows_that_run_forward_evenly(write, dates):
    path = write(table(dates))
    (setting,) = advised(refusal(path))
    assert read_series(path, **setting).to_dict("list") == {"x": [0.5, 1.5, 2.5, 3.5]}
    for wrong in (dates[::-1], dates * 2, [dates[0], *dates[2:]]):
        assert "date_column" not in refusal(write(table(wrong)))


@pytest.mark.parametrize(
    "name",
    [
        "newest_first_changes.csv",
        "newest_first_one_gap.csv",
        "long_panel.csv",
        "stacked_years_quarters_months.csv",
    ],
)
def test_ignoring_dates_that_do_not_run_forward_gets_a_warning(noted, name):
    read_series(CASES / name, date_column=False)
    assert any(note.level == "warning" and "do not run forward" in note.text for note in noted)


def test_stacked_series_are_parted_by_the_column_that_is_asked_for(write):
    years = [2001, 2002, 2003] * 2
    assert "add a column of text" in refusal(write(table(years)))
    named = table(
        [f"{name},{year}" for name, year in zip("aaabbb", years, strict=True)], "unit,date"
    )
    assert read_series(write(named)).loc["2002"].to_dict() == {"a": 1.5, "b": 4.5}


def test_dates_that_disagree_are_settled_by_naming_one_or_by_moving_them(write):
    path = write("date,due,a\n2000Q1,2001Q1,1\n2000Q2,2001Q2,3\n")
    assert "name it as `date_column`" in refusal(path)
    assert str(read_series(path, date_column="due").index[0]) == "2001Q1"
    assert "to the left of its own" in refusal(
        write("a,d,b,e\n1,2000Q1,2,2000Q2\n3,2000Q2,4,2000Q3\n")
    )
    moved = read_series(write("d,a,e,b\n2000Q1,1,2000Q2,2\n2000Q2,3,2000Q3,4\n"))
    assert moved.loc["2000Q2"].to_dict() == {"a": 3, "b": 2}


def test_dates_that_may_be_a_remark_get_a_warning_until_the_dates_are_named(write, noted):
    path = write("date,a,due,b\n2000Q1,1,2000Q2,2\n2000Q2,3,2000Q3,4\n")
    assert list(read_series(path, date_column="date")["b"]) == [2, 4]
    assert "warning" not in [note.level for note in noted]
    assert read_series(path).loc["2000Q3", "b"] == 4
    assert (noted[-1].level, "name it as `date_column`" in noted[-1].text) == ("warning", True)


def test_date_column_does_not_lend_its_dates_to_another_table_in_silence(noted):
    assert list(read_series(CASES / "side_by_side_labelled.csv", date_column="year")) == [
        "annual_output"
    ]
    read_series(CASES / "side_by_side_equal_length.csv", date_column="date")
    assert [note.level for note in noted if "remove `date_column`" in note.text] == ["warning"]


@pytest.mark.parametrize(
    ("origin", "first"), [("stata_quarters", "2005Q1"), ("stata_months", "1975-01")]
)
def test_stata_periods_are_read_once_they_are_named(write, noted, origin, first):
    read_series(write(table([180, 181, 182], "qdate")))
    backwards = write(table([182, 181, 180], "qdate"))
    assert origin in noted[0].text and origin in refusal(backwards)
    series = read_series(backwards, date_numbers=origin)["x"]
    assert (str(series.index[0]), list(series)) == (first, [2.5, 1.5, 0.5])


@pytest.mark.parametrize(
    ("counts", "offered"),
    [
        (
            16_000 + 7 * np.arange(9),
            {"excel": "1943-10-21", "stata": "2003-10-22", "r": "2013-10-22"},
        ),
        ([16437, 16527, 16618, 16710, 16802], {"excel": "1944-12-31", "stata": "2005-01-01"}),
    ],
)
def test_each_origin_that_is_offered_gives_the_date_that_it_promises(write, counts, offered):
    path = write(table(counts))
    assert dict(re.findall(r"(\w+) \((\d{4}-\d\d-\d\d)\)", refusal(path))) == offered
    for origin, day in offered.items():
        first = read_series(path, date_numbers=origin).index[0]
        assert first == pd.Period(day, first.freq)


ORIGINS = {"1899-12-30": "spreadsheets", "1960-01-01": "Stata and SAS", "1970-01-01": "as R"}


@pytest.mark.parametrize("origin", ORIGINS)
@pytest.mark.parametrize(
    "days",
    [
        pd.date_range("1955-01-01", periods=240, freq="QS"),
        pd.date_range("1975-01-01", periods=200, freq="ME"),
        pd.date_range("1990-01-01", periods=60, freq="BME"),
        pd.bdate_range("2005-01-03", periods=30),
    ],
    ids=lambda days: days.freqstr,
)
def test_day_counts_take_the_origin_that_suits_the_calendar(write, noted, origin, days):
    series = read_series(write(table((days - pd.Timestamp(origin)).days)))["x"].dropna()
    assert series.index.equals(days.to_period(series.index.freq))
    assert ORIGINS[origin] in noted[0].text


def test_years_that_are_too_broken_to_be_sure_get_a_warning(write, noted):
    path = write(table([2010, 2009, 2007, 2006, 2003, 2002], "when"))
    read_series(path)
    (setting,) = advised(noted[0].text)
    assert read_series(path, **setting)["x"].dropna().rename(str).to_dict() == {
        "2002": 5.5,
        "2003": 4.5,
        "2006": 3.5,
        "2007": 2.5,
        "2009": 1.5,
        "2010": 0.5,
    }


def test_faulty_series_is_passed_over_by_listing_the_others(write):
    path = write("date,a,b\n2001,1,oops\n2002,2,3\n")
    assert "as `columns`" in refusal(path)
    assert list(read_series(path, columns=["a"])["a"]) == [1, 2]


def test_changes_on_one_day_are_read_once_they_are_sorted(write):
    dates = ["2001-03-05", "2001-01-09", "2001-03-05", "2001-08-20"]
    assert "Sort them" in refusal(write(table(dates)), events="carry")
    assert read_series(write(table(sorted(dates))), events="carry").loc["2001-04-01", "x"] == 2.5


def test_numbered_columns_are_months_once_they_are_named(write, noted):
    body = "".join(f"{year}{',1.5' * 12}\n" for year in (2001, 2002))
    months = pd.period_range("2001-01", "2001-12", freq="M")
    assert read_series(write(f"year,{','.join(map(str, months.month))}\n{body}")).shape == (2, 12)
    assert "name them Jan to Dec" in noted[0].text
    assert read_series(write(f"year,{','.join(months.strftime('%b'))}\n{body}")).shape == (24, 1)


def test_ignored_dates_of_an_unknown_spelling_get_a_warning_until_they_are_sorted(write, noted):
    dates = [f"{season} {year}" for year in (2001, 2002) for season in ("kevät", "syksy")]
    read_series(write(table(dates)), date_column=False)
    assert "warning" not in [note.level for note in noted]
    read_series(write(table(dates[::-1])), date_column=False)
    assert any(note.level == "warning" and "Sort the rows" in note.text for note in noted)


def test_dash_among_numbers_is_zero_or_missing_as_the_user_says(write, noted):
    path = write("date;x\n2001;+0,5\n2002;-\n2003;-0,3\n2004;...\n")
    read_series(path)
    zero, missing = (read_series(path, **each).x.fillna(9) for each in advised(noted.pop().text))
    assert (list(zero), list(missing), noted) == ([0.5, 0, -0.3, 9], [0.5, 9, -0.3, 9], [])
