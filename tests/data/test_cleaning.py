"""From raw columns to the sample."""

import numpy as np
import pandas as pd
import pytest
from examples import monetary, said

import irfbands as ib
from irfbands.config.series import Cleaning
from irfbands.data.cleaning import clean

RAW = pd.DataFrame(
    {"price": [1.0, 2, 4, 16, 32, 40], "rate": [3.0, 1, 4, 1, 5, 9]},
    pd.period_range("2000Q1", periods=6, freq="Q"),
)


def cleaned(raw=RAW, **keys):
    return clean(raw, Cleaning.parse(keys)).frame


@pytest.mark.parametrize(
    ("variable", "expected"),
    [
        ({"transform": "log"}, np.log([2, 4, 16])),
        ({"transform": "diff", "scale": 10}, [10, 20, 120]),
        ({"transform": "dlog", "scale": 400}, 400 * np.log([2, 2, 4])),
        ({"divide_by": "rate"}, [2, 1, 16]),
        ({"demean": True}, np.array([2, 4, 16]) - 22 / 3),
        ({"demean": ["2000Q4"]}, [-1, 1, 0]),
        ({"detrend": True}, np.array([5, -10, 5]) / 3),
    ],
)
def test_transforms_come_before_the_cut_and_means_after_it(variable, expected):
    frame = cleaned(variables={"x": {"column": "price", **variable}}, start="2000Q2", end="2000")
    np.testing.assert_allclose(frame.x, expected, atol=1e-12)
    assert str(frame.index[0]) == "2000Q2"


def test_ragged_ends_are_trimmed_and_the_notes_say_by_which_series():
    ragged = RAW.assign(rate=[np.nan, 1, 4, 1, 5, np.nan])
    assert cleaned(ragged).index.astype(str).tolist() == ["2000Q2", "2000Q3", "2000Q4", "2001Q1"]
    assert "starts in 2000Q2, since 'rate'" in said(lambda: cleaned(ragged))
    assert len(cleaned(ragged, variables=["price"])) == len(cleaned(ragged, external=["rate"])) == 6


def test_a_fault_outside_the_sample_does_not_matter():
    assert (
        len(
            cleaned(
                RAW.assign(price=[-1, np.nan, 4, 16, 32, 40]),
                variables={"price": {"transform": "dlog"}},
                start="2000Q4",
            )
        )
        == 3
    )


def test_days_without_any_value_are_skipped():
    days = pd.DataFrame(
        {"x": [1.0, 2, np.nan, np.nan, 4]}, pd.period_range("2024-01-04", periods=5, freq="D")
    )
    assert cleaned(days, variables={"x": {"transform": "diff"}}).x.tolist() == [1, 2]
    assert "2 days without any value" in said(lambda: cleaned(days))


def test_undated_rows_are_counted_from_one():
    assert cleaned(RAW.reset_index(drop=True), start=2, end=3).price.tolist() == [2, 4]


FRAME = monetary()


@pytest.mark.parametrize(
    ("frame", "keys", "cause"),
    [
        (FRAME, {"variables": ["inf"]}, "no column 'inf'.*Did you mean 'infl'"),
        (FRAME.assign(c=2.5), {}, "'c' is constant"),
        (
            FRAME.assign(real=FRAME.tbilrate - FRAME.infl),
            {},
            "collinear: 'real' follows exactly from 'infl', 'tbilrate'",
        ),
        (
            FRAME.assign(t=np.arange(189)),
            {"model": {"lags": 1}},
            "collinear: 't' follows exactly from",
        ),
        (
            FRAME,
            {"variables": {"infl": {"transform": "log"}}},
            "'infl' is -0.4 in 1961Q1.*logarithm",
        ),
        (FRAME.assign(infl=FRAME.infl.replace(2.31, np.inf)), {}, "'infl' is infinite in 1960Q1"),
        (FRAME.assign(name="x"), {"variables": ["name"]}, "'name': row 1 has 'x'"),
        (FRAME[:12], {"model": {"lags": 4}}, "Too few rows: the sample has 12.*at least 21"),
        (FRAME[:1], {}, "Too few rows"),
        (FRAME[:30], {"model": {"estimator": "lp", "lags": 2}}, "horizon: 20 is too long"),
        (FRAME, {"data": {"start": "2020Q1"}}, "No data lie between"),
        (FRAME.to_numpy(), {"data": {"start": "1970Q1"}}, "the data have no dates"),
        (FRAME, {"variables": {"infl": {"demean": ["1950Q1"]}}}, "not inside the sample"),
        (FRAME.to_numpy(), {"model": {"seasonal": True}}, "give the number of seasons"),
        (FRAME.set_axis(["a", "a", "b"], axis=1), {}, "two columns named 'a'"),
        ("data.csv", {}, "read_series"),
    ],
)
def test_unusable_data_get_a_message_that_names_the_cause(frame, keys, cause):
    with pytest.raises(ib.InputError, match=cause):
        ib.analyze(frame, **keys)
