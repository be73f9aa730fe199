"""Random series, written in every layout, come back whole or are refused."""

import gzip

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from irfbands.base import notes
from irfbands.base.errors import InputError
from irfbands.config.data import ReadingOptions
from irfbands.data.frames import as_frame
from irfbands.data.reading.reader import read_series

SPELLINGS = {
    "Y": ["%Y", "%Y-%m-%d"],
    "Q": ["%YQ%q", "%Y-%m-%d", "Q%q %Y", "%Y%m%d"],
    "M": ["%Y-%m", "%YM%m", "%Y%m", "%b %Y", "%d.%m.%Y"],
}
# Small numbers, and those that could pass for years, quarters, months or day counts.
RANGES = [(-5, 5), (0, 13), (1950, 2050), (15_000, 45_000), (190_000, 210_000)]


@st.composite
def samples(draw):
    """Series, the spelling of their dates, and the order in which their periods are written."""
    generator = np.random.default_rng(draw(st.integers(0, 2**32)))
    freq = draw(st.sampled_from(list(SPELLINGS)))
    start = pd.Period(year=draw(st.integers(1900, 2020)), month=draw(st.integers(1, 12)), freq=freq)
    index = pd.period_range(start, periods=draw(st.integers(14, 30)))
    names = ["gdp", "cpi", "rate"][: draw(st.integers(2, 3))]
    values = generator.uniform(*draw(st.sampled_from(RANGES)), (len(index), len(names)))
    frame = pd.DataFrame(values.round(draw(st.sampled_from([0, 1, 2, 6]))), index, names)
    frame.iloc[1:-1] = frame.iloc[1:-1].mask(generator.random(frame[1:-1].shape) < 0.1)
    rows = np.arange(len(index))
    if draw(st.booleans()):
        frame.iloc[5], rows = np.nan, np.delete(rows, 5)
    order = draw(st.sampled_from([rows, rows[::-1], generator.permutation(rows)]))
    return frame, draw(st.sampled_from(SPELLINGS[freq])), order


def upright(frame, spelling, order):
    return frame.set_axis(frame.index.strftime(spelling)).iloc[order].reset_index(names="date")


def across(frame, spelling, order):
    return upright(frame, spelling, order).set_index("date").T.reset_index(names="series")


def long(frame, spelling, order):
    return upright(frame, spelling, order).melt("date", var_name="series").dropna()


def long_by_date(frame, spelling, order):
    return long(frame, spelling, order).sort_values("date")[["series", "value", "date"]]


def side_by_side(frame, spelling, order):
    tables = [
        upright(frame[[name]], spelling, order[:: (-1) ** at]) for at, name in enumerate(frame)
    ]
    return pd.concat(
        [t.rename(columns={"date": f"date{at}"}) for at, t in enumerate(tables)], axis=1
    )


def beside_and_below_years(axis):
    def write(frame, spelling, order):
        years = frame.set_axis(frame.index.asfreq("Y")).groupby(level=0).first()
        annual = upright(years, "%Y", slice(None))
        table = upright(frame, spelling, order)
        if frame.index.freqstr[0] == "Y":
            return table
        return pd.concat([annual.add_suffix("1") if axis else annual, table], axis=axis)

    return write


def year_by_part(frame, spelling, order):
    if frame.index.freqstr[0] == "Y":
        return upright(frame, spelling, order)
    parts = frame.index.strftime("%b" if frame.index.freqstr == "M" else "Q%q")
    table = (
        frame.set_axis([frame.index.year, parts])
        .rename_axis(["year", None])
        .rename_axis(columns="series")
    )
    return table.stack(future_stack=True).unstack(1)[parts.unique()].reset_index()


LAYOUTS = {
    "upright": upright,
    "across": across,
    "long": long,
    "long by date": long_by_date,
    "side by side": side_by_side,
    "below years": beside_and_below_years(0),
    "beside years": beside_and_below_years(1),
    "year by part": year_by_part,
}


def assert_whole_or_refused(read, expected):
    try:
        with notes.collecting():
            found = read()
    except InputError:
        return False
    assert set(found) == set(expected)
    pd.testing.assert_frame_equal(found[list(expected)], expected, rtol=1e-12)
    return True


@pytest.mark.parametrize("layout", LAYOUTS)
def test_series_come_back_whole_from_a_file_and_from_a_frame(tmp_path, layout):
    path, outcomes = tmp_path / "data", []

    @given(samples(), st.sampled_from([",.", ";,", "\t."]), st.sampled_from([bytes, gzip.compress]))
    def check(sample, marks, pack):
        table = LAYOUTS[layout](*sample)
        path.write_bytes(pack(table.to_csv(sep=marks[0], decimal=marks[1], index=False).encode()))
        for read in (lambda: read_series(path), lambda: as_frame(table.reset_index(drop=True))):
            outcomes.append(assert_whole_or_refused(read, sample[0]))

    check()
    assert np.mean(outcomes) > 0.9


@settings(max_examples=15)
@given(
    seed=st.integers(0, 2**32),
    step=st.sampled_from([1, -1]),
    rule=st.sampled_from(["sum", "carry"]),
)
def test_events_come_back_as_pandas_resamples_them(tmp_path_factory, seed, step, rule):
    generator = np.random.default_rng(seed)
    days = pd.Timestamp("1990-01-01") + pd.to_timedelta(
        np.cumsum(generator.integers(0, 90, 25)), "D"
    )
    events = pd.DataFrame({"x": generator.standard_normal(25)}, days)
    monthly = events.resample("MS").sum() if rule == "sum" else events.resample("MS").last().ffill()
    path, options = (
        tmp_path_factory.getbasetemp() / "events.csv",
        {"events": rule, "frequency": "monthly"},
    )
    events[::step].to_csv(path)
    assert assert_whole_or_refused(lambda: read_series(path, **options), monthly.to_period())
    held = events[::step], None, ReadingOptions(**options)
    assert assert_whole_or_refused(lambda: as_frame(*held), monthly.to_period())
