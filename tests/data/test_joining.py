import numpy as np
import pandas as pd
import pytest

from irfbands.base.errors import InputError
from irfbands.data.joining import Part, join


def part(name, index, how=None):
    frame = pd.DataFrame({name: np.arange(1.0, len(index) + 1)}, index)
    return Part(f"{name}.csv", frame, {name: how} if how else {})


def working_days(first, last, without=()):
    days = pd.bdate_range(first, last).difference(pd.DatetimeIndex(without)).to_period("D")
    frame = pd.DataFrame({"x": 1.0}, days).reindex(pd.period_range(first, last))
    return Part("x.csv", frame, {"x": "sum"})


MONTHS = pd.period_range("2000-02", "2000-10", freq="M")
QUARTERS = pd.period_range("1999Q4", "2000Q2", freq="Q")


@pytest.mark.parametrize(
    ("how", "expected"),
    [
        ("mean", [np.nan, 4, 7, np.nan]),
        ("sum", [np.nan, 12, 21, np.nan]),
        ("last", [2, 5, 8, np.nan]),
    ],
)
def test_only_periods_with_all_the_values_needed_are_aggregated(noted, how, expected):
    np.testing.assert_array_equal(join([part("x", MONTHS, how)], "quarterly")["x"], expected)
    assert "2000Q4: its monthly values are incomplete" in noted[-1].text


def test_gap_inside_a_period_leaves_it_missing():
    monthly = part("x", MONTHS, "mean")
    monthly.frame.loc["2000-05"] = np.nan
    assert join([monthly], "quarterly")["x"].dropna().to_dict() == {pd.Period("2000Q3"): 7}


def test_sources_meet_at_the_lowest_frequency_over_all_their_periods():
    frame = join([part("m", MONTHS, "mean"), part("q", QUARTERS)])
    assert frame.index.equals(pd.period_range("1999Q4", "2000Q4", freq="Q"))
    assert frame.dropna().to_dict("list") == {"m": [4], "q": [3]}


def test_weekends_and_holidays_do_not_make_a_month_incomplete():
    daily = working_days("2021-01-04", "2021-03-30", without=["2021-02-15"])
    np.testing.assert_array_equal(join([daily], "monthly")["x"], [20, 19, np.nan])


def test_weeks_without_trading_make_a_month_incomplete():
    daily = working_days("2021-02-01", "2021-03-31", pd.bdate_range("2021-02-08", "2021-02-26"))
    np.testing.assert_array_equal(join([daily], "monthly")["x"], [np.nan, 23])


def test_week_counts_towards_the_month_in_which_it_ends():
    weeks = pd.period_range("2021-01-08", "2021-03-26", freq="W-FRI")
    np.testing.assert_array_equal(join([part("x", weeks, "sum")], "monthly")["x"], [np.nan, 26, 42])


def test_days_are_gathered_into_the_weeks_of_the_weekly_series():
    weeks = pd.period_range("2021-01-13", "2021-01-20", freq="W-WED")
    frame = join([working_days("2021-01-07", "2021-01-20"), part("w", weeks)])
    assert frame.to_dict("list") == {"x": [5, 5], "w": [1, 2]}


@pytest.mark.parametrize(
    ("parts", "frequency", "message"),
    [
        ([part("m", MONTHS), part("q", QUARTERS)], None, "'m' is monthly.*Set `aggregate`"),
        ([part("q", QUARTERS)], "monthly", "q.csv is quarterly, and cannot be made monthly"),
        ([part("q", QUARTERS), part("u", range(3))], None, "u.csv has no dates"),
        (
            [part(d, pd.period_range("2021", periods=3, freq=f"W-{d}")) for d in ("WED", "FRI")],
            None,
            "another day",
        ),
    ],
)
def test_what_cannot_be_joined_is_refused(parts, frequency, message):
    with pytest.raises(InputError, match=message):
        join(parts, frequency)
