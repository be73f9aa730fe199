"""One random panel, written in every layout, gives the same frame from each."""

import numpy as np
import pandas as pd
import pytest

from irfbands import read_series
from irfbands.base import notes
from irfbands.config.data import ReadingOptions
from irfbands.data.frames import as_frame

UNITS = ["Côte d'Ivoire", "NO", "NA", "Korea, Rep.", "DE", "F 12", "MAR"]
NAMES = ["gdp", "cpi", "rate"]


def dated(freq, *spellings):
    def make(generator, length):
        start = pd.Period(year=int(generator.integers(1950, 2000)), month=4, day=1, freq=freq)
        periods = pd.period_range(start, periods=length)
        return periods, periods.strftime(str(generator.choice(spellings)))

    return make


def half_years(generator, length):
    years, halves = np.divmod(generator.integers(3900, 4000) + np.arange(length), 2)
    spelling = generator.choice(["{}H{}", "{}-S{}"])
    return pd.Index(10 * years + halves + 1), list(map(spelling.format, years, halves + 1))


def five_years(generator, length):
    years = pd.Index(generator.integers(1890, 1910) + 5 * np.arange(length))
    return years, years


def counts(generator, length):
    numbers = pd.Index(generator.choice([0, 1, 41]) + np.arange(length))
    return numbers, numbers


TIMES = {
    "years": dated("Y", "%Y", "%Y-%m-%d"),
    "quarters": dated("Q", "%YQ%q", "%Y-%m-%d", "Q%q %Y"),
    "months": dated("M", "%Y-%m", "%YM%m", "%Y%m", "%b %Y"),
    "days": dated("D", "%Y-%m-%d", "%d %b %Y"),
    "half-years": half_years,
    "five years": five_years,
    "counts": counts,
}


def random_panel(time, seed):
    """The frame to come back, and its rows with their dates as text. Units start and end apart."""
    generator = np.random.default_rng([seed, list(TIMES).index(time)])
    periods, written = TIMES[time](generator, generator.integers(14, 24))
    units = generator.choice(UNITS, generator.integers(3, 7), replace=False).tolist()
    shape = len(units), len(periods), generator.integers(2, 4)
    bounds = [(-5, 5), (0, 13), (1950, 2050), (15_000, 45_000)][generator.integers(4)]
    values = generator.uniform(*bounds, shape).round(generator.choice([0, 2, 6]))
    for own in values[1:]:
        own[generator.random(own.shape) < 0.1] = np.nan
        own[: generator.integers(4)] = own[len(own) - generator.integers(4) :] = np.nan
    index = pd.MultiIndex.from_product([units, periods], names=["unit", "period"])
    frame = pd.DataFrame(values.reshape(len(index), -1), index, NAMES[: shape[2]])
    rows = frame.reset_index(drop=True)
    rows.insert(0, "time", np.tile(written, len(units)))
    rows.insert(0, "country", np.repeat(units, len(periods)))
    return frame, rows.dropna(subset=list(frame), how="all")


def melted(rows):
    return rows.melt(["country", "time"], var_name="indicator").dropna()


def sdmx(rows):
    table = melted(rows).set_axis(["country", "TIME_PERIOD", "na_item", "OBS_VALUE"], axis=1)
    key = table.country + "." + table.na_item
    return table.assign(KEY=key, freq="A", UNIT_MULT=table.na_item.str.len(), OBS_STATUS="A")


def across(rows):
    table = melted(rows).pivot(index=["country", "indicator"], columns="time", values="value")
    return table[rows.time.unique()].reset_index()


def world_bank(rows):
    table = across(rows)
    table.insert(1, "Country Code", [f"C{code}" for code in pd.factorize(table.country)[0]])
    table.insert(2, "Indicator Name", "Level of " + table.indicator)
    return table.rename(columns={"indicator": "Indicator Code"})


def eurostat(rows):
    table = across(rows)
    keys = "A," + table.pop("indicator") + "," + table.pop("country").str.replace(",", ";")
    table.insert(0, "freq,na_item,country\\TIME_PERIOD", keys)
    return table


LONG = {
    "by unit": lambda rows: rows,
    "by date": lambda rows: rows.sort_values("time", kind="stable").iloc[:, ::-1],
    "newest first": lambda rows: rows[::-1],
    "shuffled": lambda rows: rows.sample(frac=1, random_state=0),
    "indicators": melted,
    "indicators, shuffled": lambda rows: melted(rows).sample(frac=1, random_state=0),
    "SDMX": sdmx,
}
ACROSS = {"across": across, "World Bank": world_bank, "Eurostat": eurostat}


def from_text(table, path, **dialect):
    table.to_csv(path, index=False, **dialect)
    return read_series(path, panel="country")


def from_titled_text(table, path):
    path.write_text(f"Annual report 2020\n\n{table.to_csv(index=False)}\nSource: ours\n", "utf-8")
    return read_series(path, panel="country")


def from_workbook(table, path):
    table.to_excel(path.with_suffix(".xlsx"), index=False)
    return read_series(path.with_suffix(".xlsx"), panel="country")


def from_parquet(table, path):
    table.rename(columns=str).to_parquet(path, index=False)
    return read_series(path, panel="country")


CARRIERS = [
    from_text,
    lambda table, path: from_text(table, path, sep=";", decimal=",", na_rep=".."),
    from_titled_text,
    from_workbook,
    from_parquet,
    lambda table, _: as_frame(table, options=ReadingOptions(panel="country")),
]


def assert_same(found, expected, layout):
    """Units and indicators come in the order of the file."""
    found = found.rename(lambda unit: unit.replace(";", ","), level="unit")
    found, expected = (each.sort_index().sort_index(axis=1) for each in (found, expected))
    pd.testing.assert_frame_equal(found, expected, obj=layout, check_index_type=False)


@pytest.mark.parametrize("seed", range(len(CARRIERS)))
@pytest.mark.parametrize("time", TIMES)
def test_panel_is_the_same_in_every_layout(tmp_path, time, seed):
    expected, rows = random_panel(time, seed)
    # Above columns, 1, 2 and 3 are taken for names.
    layouts = LONG if time == "counts" else LONG | ACROSS
    with notes.collecting() as noted:
        for at, (name, layout) in enumerate(layouts.items()):
            carrier = CARRIERS[(seed + at) % len(CARRIERS)]
            assert_same(carrier(layout(rows), tmp_path / "panel"), expected, name)
        rows.to_csv(tmp_path / "bare", index=False, header=False)
        bare = read_series(tmp_path / "bare", panel="column 1", names=list(expected))
        assert_same(bare, expected, "no header")
    assert not [note for note in noted if note.level == "warning"]
