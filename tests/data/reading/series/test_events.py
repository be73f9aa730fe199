import numpy as np
import pandas as pd
import pytest

import irfbands as ib
from irfbands.base.errors import InputError
from irfbands.config.data import DataSettings
from irfbands.data.loading import load_series

EVENTS = "day,x\n2001-01-21,1\n2001-03-11,2\n2001-03-11,3\n2001-03-21,4\n2001-05-12,8\n"


def load(columns=None, **settings):
    return load_series(DataSettings.parse(settings), columns)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"events": "sum"}, [1, 0, 9, 0, 8]),
        ({"aggregate": "sum"}, [1, 0, 9, 0, 8]),
        ({"events": "carry"}, [1, 1, 4, 4, 8]),
        ({"aggregate": "last"}, [1, 1, 4, 4, 8]),
        ({"events": {"x": "carry"}, "aggregate": "mean"}, [np.nan, 1, 84 / 31, 4, 204 / 31]),
    ],
)
@pytest.mark.parametrize("step", [1, -1])
def test_events_are_summed_and_rates_carried_forward(write, options, expected, step):
    header, *rows = EVENTS.splitlines()
    frame = load(file=write("\n".join([header, *rows[::step]])), frequency="monthly", **options)
    assert frame.index.equals(pd.period_range("2001-01", "2001-05", freq="M"))
    np.testing.assert_allclose(frame["x"], expected)


def test_event_without_a_value_leaves_its_period_missing_and_not_zero(write):
    frame = load(file=write(EVENTS.replace(",4", ",")), events="sum", frequency="monthly")
    np.testing.assert_array_equal(frame["x"], [1, 0, np.nan, 0, 8])


def test_gap_in_regular_data_does_not_become_zero_by_aggregation(write):
    rows = "".join(f"2001-{month:02},1\n" for month in (1, 2, 3, 4, 6))
    frame = load(file=write("date,x\n" + rows), aggregate="sum", frequency="quarterly")
    np.testing.assert_array_equal(frame["x"], [3, np.nan])


def test_rule_for_all_files_does_not_decide_what_events_are(write):
    events, months = write(EVENTS), write("date,y\n2001-02,1\n2001-03,2\n", "y.csv")
    with pytest.raises(InputError, match="`events: sum`"):
        load(files=[events, months], aggregate="last")
    frame = load(files=[{"file": events, "events": "sum"}, months], aggregate="mean")
    assert list(frame["x"]) == [1, 0, 9, 0, 8]


def test_event_on_a_day_off_counts_on_the_next_trading_day(write):
    days = pd.bdate_range("2001-01-01", "2001-06-29").strftime("%Y-%m-%d")
    prices = write("date,price\n" + "".join(f"{day},1.5\n" for day in days), "prices.csv")
    frame = load(files=[prices, {"file": write(EVENTS), "events": "sum"}])
    assert frame.dropna(how="all").index.equals(pd.PeriodIndex(days, freq="D"))
    moved = frame["x"].dropna().loc[lambda values: values > 0].rename(str)
    assert moved.to_dict() == {"2001-01-22": 1, "2001-03-12": 5, "2001-03-21": 4, "2001-05-14": 8}


def test_announcement_days_identify_a_monthly_proxy_var_by_config_alone(write):
    generator = np.random.default_rng(0)
    months = pd.period_range("1990-01", periods=360, freq="M")
    offsets = np.cumsum(generator.integers(10, 70, 270))
    days = (months[0].start_time + pd.to_timedelta(offsets, "D")).rename("day")
    surprises = pd.Series(generator.standard_normal(len(days)), days, name="surprise")
    shock = surprises.groupby(days.to_period("M")).sum().reindex(months, fill_value=0)
    noise = 0.3 * generator.standard_normal((2, 360))
    macro = pd.DataFrame({"rate": shock + noise[0], "output": -0.5 * shock + noise[1]})
    files = [
        write(macro.to_csv()),
        {"file": write(surprises.to_csv(), "days.csv"), "events": "sum"},
    ]
    result = ib.analyze(
        data={"files": files},
        variables=["rate", "output"],
        external=["surprise"],
        identification={"scheme": "instrument", "shock_size": "unit"},
        model={"lags": 1},
        horizon=2,
        draws={"methods": []},
    )
    given = result.series["surprise"].dropna()
    np.testing.assert_allclose(given, shock[given.index])
    impact = result.responses.query("horizon == 0 and response == 'output'")
    assert impact["estimate"].item() == pytest.approx(-0.5, abs=0.1)
