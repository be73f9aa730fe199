"""Point forecasts against statsmodels, with their dates and levels."""

import numpy as np
import pandas as pd
import pytest
from restricted_examples import NAMES, stationary
from statsmodels.tsa.api import VAR

import irfbands as ib


def forecast(frame, model=None, **settings):
    """The tables."""
    keys = {key: settings.pop(key, None) for key in ("variables", "cumulate")}
    return ib.analyze(
        frame,
        model={"lags": 2} | (model or {}),
        horizon=1,
        draws={"n": 32},
        forecast={"horizon": 5} | settings,
        **keys,
    ).tables


def path_of(tables):
    table = tables["forecasts"]
    return table.pivot(index="horizon", columns="variable", values="estimate").to_numpy()


@pytest.mark.parametrize(("origin", "known"), [(None, 120), ("1980Q2", 82), ("1989Q2", 118)])
@pytest.mark.parametrize(("trend", "seasonal"), [("n", False), ("ct", False), ("ct", True)])
def test_forecasts_are_those_of_statsmodels(trend, seasonal, origin, known):
    frame, dates = stationary(), np.arange(125)
    terms = np.column_stack([dates**0, dates, *(dates % 4 == j for j in range(3) if seasonal)])
    past, ahead = (terms[:120], terms[known : known + 5]) if trend == "ct" else (None, None)
    twin = VAR(frame.to_numpy(), past).fit(2, trend="n")
    own = forecast(frame, {"trend": trend, "seasonal": seasonal}, origin=origin)
    np.testing.assert_allclose(path_of(own), twin.forecast(frame.to_numpy()[:known], 5, ahead))
    periods = pd.period_range("1960Q1", periods=125, freq="Q")[known : known + 5]
    assert own["forecasts"].period.tolist() == list(map(str, periods)) * 3


@pytest.mark.parametrize(
    ("origin", "known", "given"), [(None, 120, True), ("1980Q2", 82, True), ("1980Q2", 82, False)]
)
def test_an_exogenous_series_enters_with_its_past_and_its_future_values(origin, known, given):
    frame, x = stationary(), np.random.default_rng(1).standard_normal(120)
    future = [1.0, -2, 3, 0, 5] if given else x[known : known + 5].tolist()

    def with_lags(series):
        return np.column_stack([np.roll(series, lag) for lag in range(3)])

    twin = VAR(frame.to_numpy(), with_lags(x)).fit(2)
    expected = twin.forecast(frame.to_numpy()[:known], 5, with_lags([*x[:known], *future])[-5:])
    settings = {"origin": origin} | ({"exogenous": {"x": future}} if given else {})
    tables = ib.analyze(
        frame.assign(x=x),
        exogenous=["x"],
        model={"lags": 2, "exogenous_lags": 2},
        draws={"n": 32},
        forecast={"horizon": 5} | settings,
    ).tables
    np.testing.assert_allclose(path_of(tables), expected)


@pytest.mark.parametrize(
    ("index", "expected"),
    [
        (pd.period_range(end="2019Q3", periods=120, freq="Q"), "2019Q4 2020Q1 2020Q2"),
        (pd.date_range(end="2019-11-30", periods=120, freq="ME"), "2019-12 2020-01 2020-02"),
        (pd.bdate_range(end="2020-02-27", periods=120), "2020-02-28 2020-03-02 2020-03-03"),
        (pd.date_range(end="2020-02-27", periods=120), "2020-02-28 2020-02-29 2020-03-01"),
        (pd.period_range(end="2019", periods=120, freq="Y"), "2020 2021 2022"),
    ],
    ids=["quarters", "months", "weekdays", "days", "years"],
)
def test_the_dates_go_on_as_in_the_sample(index, expected):
    table = forecast(stationary().set_axis(index), horizon=3)["forecasts"]
    assert table.period.tolist() == expected.split() * 3
    assert table.horizon.tolist() == [1, 2, 3] * 3


def test_undated_periods_are_counted_on():
    tables = forecast(stationary().to_numpy(), horizon=3)
    last = int(tables["forecast_data"].period.iloc[-1])
    assert tables["forecasts"].period[:3].tolist() == [str(last + step) for step in (1, 2, 3)]
    np.testing.assert_array_equal(path_of(tables), path_of(forecast(stationary(), horizon=3)))


@pytest.mark.parametrize(("origin", "known"), [(None, 120), ("1980Q2", 82)])
def test_a_differenced_series_returns_to_the_level_of_its_column(origin, known):
    sums = stationary().cumsum()
    raw = sums.assign(y1=50 * np.exp(sums.y1 / 400), y2=sums.y2 + 7, y3=stationary().y3)
    variables = {"y1": {"transform": "dlog", "scale": 400}, "y2": {"transform": "diff"}, "y3": {}}
    tables = forecast(raw, variables=variables, levels=NAMES, origin=origin)
    values = stationary().to_numpy()
    ahead = VAR(values[1:]).fit(2).forecast(values[:known], 5).cumsum(axis=0)
    last = raw.iloc[known - 1]
    expected = [last.y1 * np.exp(ahead[:, 0] / 400), last.y2 + ahead[:, 1], ahead[:, 2]]
    np.testing.assert_allclose(path_of(tables).T, expected)
    for name in ("y1", "y2"):
        shown = tables["forecast_data"].query("variable == @name")
        np.testing.assert_allclose(shown.value, raw[name].rename(str)[shown.period])


def test_cumulated_variables_are_shown_as_levels_unless_levels_says_otherwise():
    plain = path_of(forecast(stationary()))
    np.testing.assert_allclose(path_of(forecast(stationary(), cumulate=["y2"], levels=[])), plain)
    plain = np.where([False, True, False], plain.cumsum(axis=0), plain)
    np.testing.assert_allclose(path_of(forecast(stationary(), cumulate=["y2"])), plain)
