import re

import numpy as np
import pandas as pd
import pytest

from irfbands.base.errors import InputError
from irfbands.data.reading.reader import read_series

YEARS = pd.period_range("1960", periods=8, freq="Y")
QUARTERS = pd.period_range("1998Q3", periods=10, freq="Q")
MONTHS = pd.period_range("1999-07", periods=20, freq="M")
WEEKS = pd.period_range("2019-12-13", periods=9, freq="W-FRI")
DAYS = pd.period_range("2020-02-20", periods=20, freq="D")
GERMAN = ["Jan", "Feb", "März", "Apr", "Mai", "Juni", "Juli", "Aug", "Sept", "Okt", "Nov", "Dez"]


def table(dates, header="date"):
    return f"{header};x\n" + "".join(f"{date};{at}.5\n" for at, date in enumerate(dates))


def starts(periods, pattern):
    return periods.to_timestamp().strftime(pattern)


SPELLINGS = [
    *[(YEARS, starts(YEARS, pattern)) for pattern in ("%Y", "%Y-01-01", "1/1/%Y", "%Y.0")],
    *[
        (QUARTERS, QUARTERS.strftime(pattern))
        for pattern in (
            *("%YQ%q", "%Yq%q", "%Y-Q%q", "%Y Q%q", "Q%q %Y", "%qQ%y", "%Y:%q", "%Y:0%q", "%Y.%q"),
            *("%Y%q", "%Y-%m-%d", "%d/%m/%Y", "%b-%y", "%Y-%m", "%Y%m%d", "%m/01/%Y", "01/%m/%Y"),
        )
    ],
    (QUARTERS, [f"{p.year}:{['I', 'II', 'III', 'IV'][p.quarter - 1]}" for p in QUARTERS]),
    (QUARTERS, QUARTERS.year + (QUARTERS.quarter - 1) / 4),
    (QUARTERS, QUARTERS.year + (QUARTERS.quarter - 0.5) / 4),
    *[
        (MONTHS, starts(MONTHS, pattern))
        for pattern in (
            *("%Y-%m", "%Y/%m", "%m/%Y", "%m.%Y", "%YM%m", "%Y:%m", "%Y.%m", "%Y%m", "%b %Y"),
            *("%Y%b", "%B %Y", "%b-%y", "%d%b%Y", "%d.%m.%Y", "%m/%d/%y", "%b %d, %Y"),
            *("%Y-%m-%d 00:00:00", "%Y-%m-%dT00:00:00+01:00"),
        )
    ],
    (MONTHS, [f"{p.year}m{p.month}" for p in MONTHS]),
    (MONTHS, [f"{p.year}.{p.month}" for p in MONTHS]),
    (MONTHS, [float(f"{p.year}.{p.month:02}") for p in MONTHS]),
    (MONTHS, [f"{GERMAN[p.month - 1]} {p.year}" for p in MONTHS]),
    (MONTHS, np.round(MONTHS.year + (MONTHS.month - 1) / 12, 2)),
    (MONTHS, (MONTHS.to_timestamp() - pd.Timestamp("1899-12-30")).days),
    (MONTHS, pd.date_range("1999-07-01", periods=20, freq="BME").strftime("%Y-%m-%d")),
    (WEEKS, WEEKS.strftime("%Y-%m-%d")),
    (WEEKS, WEEKS.astype(str)),
    (WEEKS.asfreq("W-SUN"), starts(WEEKS.asfreq("W-SUN"), "%G-W%V")),
    *[(DAYS, starts(DAYS, pattern)) for pattern in ("%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y")],
]


@pytest.mark.parametrize(("periods", "dates"), SPELLINGS, ids=[str(s[1][1]) for s in SPELLINGS])
def test_spelling_gives_its_periods_in_either_direction(write, periods, dates):
    frame = read_series(write(table(dates)))
    pd.testing.assert_index_equal(frame.index, periods)
    backwards = read_series(write(table(dates[::-1])))
    pd.testing.assert_index_equal(backwards.index, periods)
    assert list(backwards["x"]) == list(frame["x"])[::-1]


def test_decimal_years_that_drift_by_months_keep_their_count(write):
    frame = read_series(write(table(np.round(1960 + 0.083 * np.arange(600), 3), header="")))
    assert (str(frame.index[0]), str(frame.index[-1])) == ("1960-01", "2009-12")


@pytest.mark.parametrize(
    ("header", "pattern"),
    [
        ("year;quarter", "%Y;%q"),
        ("Jahr;Quartal", "%Y;Q%q"),
        ("y;q", "%Y.0;%q.0"),
        ("month;year", "%b;%Y"),
    ],
)
def test_separate_columns_make_one_date(write, header, pattern):
    frame = read_series(write(table(QUARTERS.strftime(pattern), header)))
    assert frame.index.equals(QUARTERS)
    assert list(frame) == ["x"]


def test_year_month_and_day_columns_make_one_date(write):
    assert read_series(write(table(DAYS.strftime("%Y;%m;%d"), "year;month;day"))).index.equals(DAYS)


def test_year_written_only_once_holds_for_the_rows_below(write):
    dates = ["1998;3", ";4", "1999;1", ";2", ";3", ";4"]
    assert read_series(write(table(dates, "year;quarter"))).index.equals(QUARTERS[:6])


@pytest.mark.parametrize("dates", [QUARTERS, YEARS])
def test_dates_may_stand_in_any_column(write, dates):
    frame = read_series(write("a,when,b\n" + "".join(f"1.5,{date},2.5\n" for date in dates)))
    assert frame.index.equals(dates)
    assert list(frame) == ["a", "b"]


def test_series_in_the_range_of_years_is_not_taken_for_dates(write):
    frame = read_series(write("gdp,cons\n1950,1.5\n1967,1.7\n1991,1.6\n2004,1.9\n2030,2.0\n"))
    assert list(frame) == ["gdp", "cons"]


def test_series_with_the_name_of_a_calendar_column_is_kept(write):
    assert list(read_series(write("date,MON\n2000Q1,5.5\n2000Q2,6.5\n"))) == ["MON"]


def test_day_or_month_first_is_asked_when_both_make_sense(write):
    path = write(table([f"01/{part:02}/2020" for part in range(1, 13)]))
    with pytest.raises(InputError, match=r"day or the month first. Set `date_order`"):
        read_series(path)
    assert read_series(path, date_order="dmy").index.freqstr == "M"
    assert read_series(path, date_order="mdy").index.freqstr == "D"


def test_years_of_two_digits_run_on_into_the_next_century(write, noted):
    quarters = pd.period_range("1929Q1", "2025Q4", freq="Q")
    assert read_series(write(table(starts(quarters, "%m/%d/%y")))).index.equals(quarters)
    assert "read as 1929 to 2025" in noted[0].text


def test_shuffled_rows_are_sorted_with_a_note(write, noted):
    frame = read_series(write(table(["2000Q2", "2000Q1", "2000Q3"])))
    assert list(frame["x"]) == [1.5, 0.5, 2.5]
    assert "sorted" in noted[0].text


def test_working_days_lie_on_the_calendar_with_gaps_between(write):
    days = pd.bdate_range("2020-12-14", "2021-01-08").drop(pd.Timestamp("2020-12-25"))
    series = read_series(write(table(days.strftime("%Y-%m-%d"))))["x"]
    assert len(series) == 26
    assert series.dropna().index.equals(days.to_period("D"))


@pytest.mark.parametrize(
    ("periods", "absent", "spell", "message"),
    [
        (QUARTERS, [3], "%YQ%q", r"1999Q2 is skipped between row \d+ \(1999Q1\) and row"),
        (YEARS, [3, 4], "%Y", "1963 to 1964 are skipped"),
        (MONTHS, [3], "%m/%d/%Y", "1999-10 is skipped"),
        (MONTHS, [3, 9], "%Y%m", "the longest of 2 gaps"),
        (WEEKS, [2], "%Y-%m-%d", "2019-12-27 is skipped"),
        (DAYS, [9], "%Y-%m-%d", "2020-02-29 is skipped"),
    ],
)
@pytest.mark.parametrize("step", [1, -1])
def test_period_without_a_row_is_missing_with_a_warning(
    write, noted, periods, absent, spell, message, step
):
    present = periods.delete(absent)
    series = read_series(write(table(present.strftime(spell)[::step])))["x"]
    assert series.index.equals(periods)
    assert list(series[present][::step]) == [at + 0.5 for at in range(len(present))]
    assert series.iloc[absent].isna().all()
    assert [note.level for note in noted if re.search(message, note.text)] == ["warning"]


@pytest.mark.parametrize(
    ("dates", "message"),
    [
        (QUARTERS.insert(2, QUARTERS[1]), "rows 3 and 4 both fall in 1998Q4"),
        (["2000Q1", "2000Q2", "2000Q5", "2000Q4"], "row 4 has '2000Q5', which is not a date"),
        (["2000", "2001", "2oo2", "2003"], "row 4 has '2oo2'"),
        (["2000Q1", "", "2000Q3", "2000Q4"], "row 3 has no date"),
        (["2001-01-31", "2001-02-30", "2001-03-31"], "row 3 has '2001-02-30'"),
        (["2000Q1", "2000Q2", "2000-07"], "row 4 has a month"),
        (["2000H1", "2000H2", "2001H1"], "not a date.*`date_column: false`"),
        (["2000-01-01", "2000-07-01", "2001-01-01"], "annual, quarterly, monthly, weekly or daily"),
    ],
)
def test_faulty_dates_are_named_with_their_row(write, dates, message):
    with pytest.raises(InputError, match=rf"data\.csv: .*{message}"):
        read_series(write(table(dates)))


@pytest.mark.parametrize(
    "dates", [["2000Q1*", "2000Q2", "2000Q3"], ["2000Q1", "2000Q2", "2000Q3 p"]]
)
def test_faulty_date_at_either_end_is_not_dropped_in_silence(write, noted, dates):
    assert list(read_series(write(table(dates)))) == ["x"]
    assert [note.level for note in noted] == ["warning"]


def test_dates_can_be_ignored_and_replaced(write):
    path = write(table(["2000H1", "2000H2", "2001H1"]))
    assert read_series(path, date_column=False).index.equals(pd.RangeIndex(3))
    assert read_series(path, date_column=False, first_period=1960).index.equals(YEARS[:3])


def test_first_period_does_not_silently_override_dates(write):
    with pytest.raises(InputError, match="`first_period` is set, but 'date' holds dates"):
        read_series(write(table(QUARTERS)), first_period="1960Q1")


def test_first_period_must_tell_quarters_from_months(write):
    with pytest.raises(InputError, match="Write 1960Q1 or 1960M1"):
        read_series(write("x\n1.5\n2.5\n"), first_period="1960:1")


@pytest.mark.parametrize(
    ("dates", "first"),
    [
        ("2021年11月 2021年10月 2021年9月", "2021-09"),
        ("2021年11月份 2021年10月份 2021年09月份", "2021-09"),
        ("２０２１年３月 ２０２１年２月 ２０２１年１月", "2021-01"),
        ("2021년5월5일 2021년5월4일 2021년5월3일", "2021-05-03"),
        ("2022年第一季度 2021年第四季度 2021年第3季度", "2021Q3"),
        ("2022年1-3月期 2021年10-12月期 2021年第3四半期", "2021Q3"),
        ("2021年 2020年 2019年", "2019"),
    ],
)
def test_east_asian_dates_are_read(write, dates, first):
    rows = [f"{date},{at}.5\n" for at, date in enumerate(dates.split())]
    series = read_series(write("时间,y\n" + "".join(rows))).y
    assert (str(series.index[0]), series.tolist()) == (first, [2.5, 1.5, 0.5])
