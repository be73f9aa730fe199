import pandas as pd
import pytest

from irfbands.base.errors import InputError
from irfbands.config.data import DataSettings
from irfbands.data.loading import load_series


@pytest.fixture
def files(write):
    monthly = "date,rate,flow\n" + "".join(f"2000-{m:02},{m},{m}\n" for m in range(1, 7))
    quarterly = "date;gdp;broken\n2000Q1;1,5;oops\n2000Q2;-9;2\n"
    return write(monthly, "monthly.csv"), write(quarterly, "quarterly.csv")


def load(columns=None, **settings):
    return load_series(DataSettings.parse(settings), columns)


def test_builtin_data_are_quarterly_without_calendar_columns():
    frame = load(builtin="us_macro")
    assert frame.index.equals(pd.period_range("1959Q1", "2009Q3", freq="Q"))
    assert (frame.shape[1], frame.columns[0]) == (12, "realgdp")


def test_columns_come_once_each_in_the_order_asked_and_uncut(files):
    frame = load(["flow", "rate", "flow"], file=files[0], start="2000-03")
    assert (list(frame), len(frame)) == (["flow", "rate"], 6)


def test_each_file_has_its_own_options_and_overrides_the_common_aggregation(files):
    entries = [{"file": files[0], "aggregate": {"flow": "sum"}}, {"file": files[1], "missing": -9}]
    frame = load(["gdp", "rate", "flow"], files=entries, aggregate="mean")
    assert frame.fillna(0).to_dict("list") == {"gdp": [1.5, 0], "rate": [2, 5], "flow": [6, 15]}


def test_file_that_gives_no_column_does_not_set_the_frequency(files):
    assert load(["rate"], files=files).index.freqstr == "M"


def test_missing_column_names_the_source_and_the_nearest_column(files):
    with pytest.raises(InputError, match=r"monthly\.csv: .*Did you mean 'rate'"):
        load(["rates"], file=files[0])
    with pytest.raises(InputError, match=r"quarterly\.csv: .*Did you mean 'gdp'"):
        load(["GDP"], files=files)
    with pytest.raises(InputError, match=r"us_macro: .*Did you mean 'unemp'"):
        load(["unempl"], builtin="us_macro")


def test_column_in_two_files_is_refused(files):
    with pytest.raises(InputError, match=r"Both .* have a column 'rate'"):
        load(["rate"], files=[files[0], files[0]])


def test_column_in_two_files_is_called_by_its_file_as_the_message_says(write):
    paths = [write(f"date,US\n2001,{n}\n2002,{n}\n", f"{name}.csv") for n, name in enumerate("ab")]
    with pytest.raises(InputError, match=r"Call it 'a\.csv:US'"):
        load(["US"], files=paths)
    assert list(load(["b.csv:US", "a.csv:US"], files=paths).iloc[0]) == [1, 0]


def test_file_of_several_frequencies_gives_that_of_the_analysis_or_its_own(write, files):
    rows = [f"2000-{month:02},{month}" for month in range(1, 7)] + ["2000Q1,10", "2000Q2,20"]
    stacked = write("\n".join(["date,x", *rows]))
    assert list(load(["x"], files=[stacked], frequency="quarterly")["x"]) == [10, 20]
    own = [{"file": stacked, "frequency": "quarterly"}, files[0]]
    assert load(["x", "rate"], files=own, aggregate="mean").to_dict("list") == {
        "x": [10, 20],
        "rate": [2, 5],
    }
