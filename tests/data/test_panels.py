"""A panel gets every reading that a single series gets."""

import re

import numpy as np
import pandas as pd
import pytest
import yaml
from examples import panel_sample

import irfbands as ib
from irfbands.artifacts.series import read_frame, write_series
from irfbands.base import limits
from irfbands.config.data import DataSettings
from irfbands.data.loading import load_series

KEYS = {
    "variables": ["y"],
    "external": ["x"],
    "identification": {"scheme": "observed"},
    "model": {"lags": 1},
    "horizon": 3,
    "draws": {"methods": []},
}
GDP = "id,year,y\n" + "".join(f"{u},{2000 + t},{t}.5\n" for u in "ABC" for t in range(6))


def analyse(frame, **data):
    return ib.analyze(frame, data={"panel": "firm", **data}, **KEYS)


def load(columns=None, **settings):
    return load_series(DataSettings.parse({"panel": "id", **settings}), columns)


def by_unit(series):
    return {unit: own.fillna(-1).tolist() for unit, own in series.groupby(level="unit")}


def warnings_in(noted):
    return [note.text for note in noted if note.level == "warning"]


def advised(message):
    return [yaml.safe_load(setting) for setting in re.findall(r"`(\w+: [^`]+)`", message)]


def refusal(call, *given, **options):
    with pytest.raises(ib.InputError) as caught:
        call(*given, **options)
    return str(caught.value)


HALVES = np.divmod(3980 + np.arange(40), 2)
TIMES = {
    "trading days": {"date": pd.bdate_range("2021-01-04", periods=41).delete(12)},
    "1, 2, 3": {"t": np.arange(1, 41)},
    "years from 1": {"year": np.arange(1, 41)},
    "a count under any name": {"spell": np.arange(41, 81)},
    "five years": {"year": 1820 + 5 * np.arange(40)},
    "five years as days": {"date": [f"{1820 + 5 * t}-12-31" for t in range(40)]},
    "half-years as days": {"date": pd.date_range("1990-01-01", periods=40, freq="6MS")},
    "half-years, half first": {"when": [f"S{h + 1} {y}" for y, h in zip(*HALVES, strict=True)]},
    "half-years with a colon": {"date": [f"{y}:{h + 1}" for y, h in zip(*HALVES, strict=True)]},
    "decimal half-years": {"time": 1990 + np.arange(40) / 2},
    "year and half": {"year": HALVES[0], "half": HALVES[1] + 1},
}


@pytest.mark.parametrize("time", TIMES)
def test_responses_do_not_depend_on_how_the_periods_are_named(time):
    frame = panel_sample()
    columns = {name: np.asarray(each)[frame.year - 1950] for name, each in TIMES[time].items()}
    renamed = frame.drop(columns="year").assign(**columns).sample(frac=1, random_state=0)
    np.testing.assert_allclose(*(analyse(each).responses.estimate for each in (renamed, frame)))


def test_numbered_periods_are_cut_stored_and_reported_by_their_numbers(tmp_path):
    frame = panel_sample()
    steps = frame.assign(year=1800 + 5 * (frame.year - 1950))
    result = analyse(steps, start=1850, exclude=[1900])
    expected = analyse(frame, start=1960, exclude=[1970])
    np.testing.assert_allclose(result.responses.estimate, expected.responses.estimate)
    write_series(tmp_path / "series.parquet", result.series, {})
    pd.testing.assert_frame_equal(read_frame(tmp_path / "series.parquet"), result.series)
    assert re.search(r"Sample: +1850 to 1995", str(result))


def test_first_period_dates_a_count_so_that_it_can_be_joined(write):
    counted = write("id,t,x\nA,2,1.5\nA,1,2.5\nA,3,3.5\nB,2,4.5\nB,3,5.5\n", "x.csv")
    files = [write(GDP), {"file": counted}]
    assert "set `first_period`" in refusal(load, files=files)
    files[1]["first_period"] = 2001
    assert by_unit(load(files=files).x)["B"] == [-1, -1, 4.5, 5.5, -1, -1]


def test_rows_are_periods_only_on_request_and_only_in_units_of_one_length(write):
    text = "id,y\nA,1.5\nA,2.5\nB,3.5\nB,4.5\n"
    (setting,) = advised(refusal(load, file=write(text)))
    assert by_unit(load(file=write(text), **setting).y) == {"A": [1.5, 2.5], "B": [3.5, 4.5]}
    assert "from 2 to 3 rows" in refusal(load, file=write(text + "B,5.5\n"), **setting)


def test_choice_between_two_counts_is_left_to_the_user(write):
    rows = [f"{u},{t + i},{t},{t}.5\n" for i, u in enumerate("ABC") for t in range(1, 5)]
    path = write("id,age,spell,y\n" + "".join(rows))
    _, by_spell = advised(refusal(load, file=path))
    assert by_unit(load(file=path, **by_spell).y)["C"] == [1.5, 2.5, 3.5, 4.5]


def test_years_of_two_digits_that_wrap_are_not_taken_for_a_count(write):
    rows = [f"{u},{year % 100},{year}.5\n" for u in "AB" for year in range(1970, 2020)]
    assert "are not dates" in refusal(load, file=write("id,year,y\n" + "".join(rows)))


@pytest.mark.parametrize("options", [{}, {"events": "sum"}])
@pytest.mark.parametrize("years", [range(2000, 2006), [2003]])
def test_indicators_are_never_added_together(write, years, options):
    rows = [f"{u},gdp,{year},37880.5\n" for u in "AB" for year in range(2000, 2006)]
    rows += [f"A,rate,{year},2.9\n" for year in years]
    frame = load(file=write("id,indicator,year,amount\n" + "".join(rows)), **options)
    assert frame.loc[("A", "2003")].to_dict() == {"gdp": 37880.5, "rate": 2.9}


def test_indicator_goes_by_its_code_its_label_its_file_or_a_given_name(write):
    def download(name, code, label, first):
        rows = [f"{u},{label},{code},{first},2.5,3.5\n" for u in "AB"]
        return write("id,Indicator Name,Indicator Code,2000,2001,2002\n" + "".join(rows), name)

    files = [download("gdp.csv", "NY.GDP", "Output", 7), download("cpi.csv", "FP.CPI", "Prices", 9)]
    frame = load(["NY.GDP", "Prices", "cpi.csv:value"], files=files)
    assert frame.loc[("B", "2000")].tolist() == [7, 9, 9]
    named = load(files=[{"file": files[0], "names": ["y"]}, files[1]])
    assert named.loc[("B", "2000")].to_dict() == {"y": 7, "value": 9}


@pytest.mark.parametrize(
    "text",
    [
        "id,item,2000,2001,2002\nd'Or,gdp,1,2,3\nd’Or,cpi,4,5,6\nB,GDP,7,8,9\nB,cpi,1,2,3\n",
        "id,item,year,value\nd'Or,gdp,2000,1\nd’Or,cpi,2000,4\nB,GDP,2000,7\nB,cpi,2000,1\n"
        "d'Or,gdp,2001,2\nd'Or,cpi,2001,5\nB,GDP,2001,8\nB,cpi,2001,2\n",
    ],
)
def test_units_and_indicators_are_the_same_however_they_are_typed(write, text):
    first = load(file=write(text)).xs("2000", level="period")
    assert first.to_dict() == {"gdp": {"d'Or": 1, "B": 7}, "cpi": {"d'Or": 4, "B": 1}}


def test_row_without_its_count_is_named(write):
    text = "id,t,y\nA,1,1.5\nA,2,2.5\nA,3,3.5\nTotal,,7.5\n"
    assert "row 5 has no period in 't'" in refusal(load, file=write(text))
    assert "'t' run from 1 to 45" in refusal(load, file=write(text.replace(",,", ",45,")))


def test_column_named_value_is_not_parted_by_a_sector_that_changes(write):
    rows = [f"{u},{2000 + t},{'xy'[t > 2]},{t}.5,1.{t}\n" for u in "AB" for t in range(6)]
    assert list(load(file=write("id,year,sector,value,debt\n" + "".join(rows)))) == [
        "value",
        "debt",
    ]


def test_years_by_quarters_are_read_for_each_unit(write):
    rows = [f"{u},{year},{u}.1,{u}.2,{u}.3,{u}.4\n" for u in (7, 8) for year in (2000, 2001)]
    frame = ib.read_series(write("bank,year,Q1,Q2,Q3,Q4\n" + "".join(rows)), panel="bank")
    assert by_unit(frame.value) == {"7": [7.1, 7.2, 7.3, 7.4] * 2, "8": [8.1, 8.2, 8.3, 8.4] * 2}


def test_each_unit_is_aggregated_from_its_own_frequency_with_one_note(write, noted):
    months = [f"{u},2000M{m},{m}.5\n" for u in "AB" for m in range(1, 7)]
    path = write("id,date,y\n" + "".join(months) + "C,2000Q1,7.5\nC,2000Q2,8.5\n")
    own = {"file": path, "frequency": "quarterly", "aggregate": "mean"}
    assert by_unit(load(files=[own]).y) == {"A": [2.5, 5.5], "B": [2.5, 5.5], "C": [7.5, 8.5]}
    assert sum("was made quarterly" in note.text for note in noted) == 1


def test_warning_that_many_units_share_is_given_once(write, noted):
    load(file=write(GDP.replace("3.5", "-999")))
    (warning,) = warnings_in(noted)
    assert "`missing: [-999]`" in warning and "unit 'A', and likewise in 2 more" in warning


@pytest.mark.parametrize("own", [{}, {"frequency": "annual"}])
def test_list_of_events_is_zero_in_all_other_units_and_periods(write, noted, own):
    crises = "id,date,s\nA,2001-03,1\nA,2001-09,2\nb,2003-05,4\nA,2004-02,\n"
    files = [write(GDP), {"file": write(crises, "crises.csv"), "events": "sum", **own}]
    expected = {"A": [0, 3, 0, 0, -1, 0], "B": [0, 0, 0, 4, 0, 0], "C": [0] * 6}
    assert by_unit(load(files=files).s) == expected
    assert not warnings_in(noted)


def test_rate_holds_from_a_units_first_change_to_the_end_of_the_list(write):
    rates = write("id,year,r\nA,2000,5\nB,2002,7\nB,2004,8\n", "rates.csv")
    frame = load(files=[write(GDP), {"file": rates, "events": "carry"}])
    assert by_unit(frame.r) == {"A": [5] * 5 + [-1], "B": [-1, -1, 7, 7, 8, -1], "C": [-1] * 6}


def test_event_counts_on_its_units_next_trading_day(write):
    days = pd.bdate_range("2021-01-04", periods=10)
    rows = [f"{u},{d:%F},1.5\n" for u in "AB" for d in days if (u, d.day) != ("B", 11)]
    events = write("id,date,s\nA,2021-01-09,1\nB,2021-01-09,2\n", "events.csv")
    s = load(files=[write("id,date,y\n" + "".join(rows)), {"file": events, "events": "sum"}]).s
    expected = {"A": [0, -1, -1, 1, 0], "B": [0, -1, -1, -1, 2]}
    assert {unit: values[4:9] for unit, values in by_unit(s).items()} == expected


def test_list_that_is_not_declared_as_events_gets_advice_that_fills_it(write, noted):
    crises = {"file": write("id,year,s\nA,2000,1\nA,2002,2\nB,2001,3\nC,2003,4\n", "crises.csv")}
    load(files=[write(GDP), crises])
    setting = advised(*warnings_in(noted))[0]
    assert by_unit(load(files=[write(GDP), crises | setting]).s)["B"] == [0, 3, 0, 0, 0, 0]


@pytest.mark.parametrize(
    ("unit", "first", "doubt"),
    [("Z", 2000, "no other series for one unit, such as 'Z'"), ("A", 2020, "covers less")],
)
def test_zeros_that_the_list_may_not_mean_get_a_warning(write, noted, unit, first, doubt):
    gdp = "id,year,y\n" + "".join(f"{u},{2000 + t},{t}.5\n" for u in "AB" for t in range(30))
    crises = "id,year,s\n" + "".join(f"{unit},{year},1\n" for year in range(first, 2030, 2))
    load(files=[write(gdp), {"file": write(crises, "crises.csv"), "events": "sum"}])
    assert [doubt in text for text in warnings_in(noted)] == [True]


def test_unit_without_values_is_left_out_and_named():
    frame = panel_sample()
    result = analyse(frame.assign(x=frame.x.mask(frame.firm == "f3")))
    expected = analyse(frame[frame.firm != "f3"])
    np.testing.assert_allclose(result.responses.estimate, expected.responses.estimate)
    assert any(re.match(r"1 unit.*'x' has values in 7 .*'f3'", n.text) for n in result.notes)


@pytest.mark.parametrize("name", ["Côte d'Ivoire", 'The "Bank": #1, Ltd.', "NO", "007"])
def test_advice_on_a_short_unit_is_yaml_that_leaves_it_out(name):
    frame = panel_sample()
    short = frame[(frame.firm != "f3") | (frame.year < 1953)].replace({"f3": name})
    units = yaml.safe_load(re.search(r"\[.*\]", refusal(analyse, short))[0])
    both = analyse(short, exclude_units=units), analyse(frame[frame.firm != "f3"])
    np.testing.assert_allclose(*(each.responses.estimate for each in both))


def test_no_means_norway_and_on_ontario(write):
    path = write(GDP.replace("A,", "NO,").replace("B,", "ON,"))
    assert list(by_unit(load(file=path, exclude_units=yaml.safe_load("[NO, ON]")).y)) == ["C"]
    frame = panel_sample().query("firm == 'f0'")[["x", "y"]].set_axis(["NO", "DE"], axis=1)
    for text in ("[NO, DE]", "{NO: {}, DE: {}}", "{a: NO, b: {column: DE}}"):
        keys = {"model": {"lags": 1}, "draws": {"methods": []}}
        result = ib.analyze(frame, variables=yaml.safe_load(text), **keys)
        np.testing.assert_array_equal(result.series, frame)


def test_fault_in_an_excluded_unit_stops_nothing(write):
    path = write(GDP + "A,2001,oops\n")
    assert "unit 'A': rows 3 and 20" in refusal(load, file=path)
    assert list(by_unit(load(files=[path], exclude_units=["A"]).y)) == ["B", "C"]


def test_exclude_units_needs_a_panel():
    message = refusal(DataSettings.parse, {"builtin": "us_macro", "exclude_units": ["A"]})
    assert "needs data.panel" in message


def test_value_labels_name_the_units_and_their_numbers_still_do(write, tmp_path):
    frame = pd.DataFrame({"id": np.repeat([4, 7, 9], 3), "year": [2000, 2001, 2002] * 3})
    labels = {"id": {4: "Chad", 7: "Peru", 9: "Fiji"}, "dummy": {0: "no", 1: "no"}}
    path = tmp_path / "panel.dta"
    frame.assign(dummy=[0, 1, 1] * 3).to_stata(path, write_index=False, value_labels=labels)
    coded = write("id,year,x\n7,2000,1.5\n7,2001,2.5\n")
    joined = load(files=[path, coded], exclude_units=["Chad", 9])
    assert (by_unit(joined.dummy), by_unit(joined.x)) == (
        {"Peru": [0, 1, 1]},
        {"Peru": [1.5, 2.5, -1]},
    )


@pytest.mark.parametrize("text", [GDP, "id,2000,2001,2002\nA,1,2,3\nB,4,5,6\n"])
def test_forgotten_panel_is_advised_and_a_wrong_one_gets_the_true_choices(write, text):
    path = write(text)
    (setting,) = advised(refusal(ib.read_series, path, columns=["value"]))
    assert ib.read_series(path, **setting).index.unique("unit")[:2].tolist() == ["A", "B"]
    assert "Choose from: id" in refusal(ib.read_series, path, panel="nation")


def test_room_for_draws_goes_by_periods_and_not_by_rows(monkeypatch):
    monkeypatch.setattr(limits, "MAX_NUMBERS", 200 * 100)
    keys = KEYS | {"draws": {"n": 200}}
    assert "sup_t" in set(ib.analyze(panel_sample(), data={"panel": "firm"}, **keys).bands.method)


@pytest.mark.parametrize(
    ("rule", "expected"), [("sum", [0, 0, 0, 4, 0, 0]), ("carry", [-1, -1, -1, 4, 4, -1])]
)
def test_list_keeps_its_units_under_another_name_of_their_column(write, rule, expected):
    def files(name, **own):
        text = f"{name},year,s\nA,2000,1\nA,2001,2\nB,2003,4\nC,2004,8\n"
        return [write(GDP), {"file": write(text, "list.csv"), "events": rule, **own}]

    assert by_unit(load(files=files("ID")).s)["B"] == expected
    (setting,) = advised(refusal(load, files=files("nation")))
    assert by_unit(load(files=files("nation", **setting)).s)["B"] == expected


def test_series_stays_common_beside_one_unit_or_a_name_like_that_of_the_units(write):
    common = write("nation,year,ID\nA,2000,1.5\nA,2001,2.5\nA,2002,3.5\n", "common.csv")
    assert by_unit(load(files=[write(GDP), common]).ID)["C"][:3] == [1.5, 2.5, 3.5]


def daily_panel():
    frame = panel_sample()
    days = pd.bdate_range("2021-01-04", periods=41).delete(12)
    return frame.assign(date=days[frame.year - 1950])[["firm", "date", "y", "x"]]


EVERY_DAY = pd.DataFrame({"date": pd.date_range("2021-01-04", periods=57), "z": np.sin(range(57))})


def test_control_on_every_day_adds_no_trading_days_and_holds_back_no_event(write):
    frame = daily_panel()
    events = write("firm,date,e\nf0,2021-01-09,1\nf1,2021-01-19,2\nf2,2021-02-09,3\n", "e.csv")

    def with_control(control):
        texts = {"y.csv": frame.to_csv(index=False), "z.csv": control.to_csv(index=False)}
        files = [write(text, name) for name, text in texts.items()]
        data = {"panel": "firm", "files": [*files, {"file": events, "events": "sum"}]}
        return ib.analyze(data=data, controls=["z", "e"], **KEYS).series

    found = with_control(EVERY_DAY)
    pd.testing.assert_frame_equal(found, with_control(EVERY_DAY[EVERY_DAY.date.isin(frame.date)]))
    assert found.e["f0", "2021-01-11"] == 1


def test_unit_that_is_left_out_adds_no_trading_days():
    frame, coin = daily_panel(), EVERY_DAY.rename(columns={"z": "y"}).assign(firm="coin")
    both = analyse(pd.concat([frame, coin])), analyse(frame)
    np.testing.assert_allclose(*(each.responses.estimate for each in both))


@pytest.mark.filterwarnings("ignore:.*another working week")
def test_unit_with_another_working_week_gets_advice_that_restores_the_calendar():
    frame = daily_panel()
    frame.loc[frame.firm == "f3", "date"] -= pd.Timedelta(days=1)
    (setting,) = advised(*warnings_in(analyse(frame).notes))
    both = analyse(frame, **setting), analyse(frame[frame.firm != "f3"])
    np.testing.assert_allclose(*(each.responses.estimate for each in both))
    assert setting == {"exclude_units": ["f3"]} and not warnings_in(both[0].notes)


@pytest.mark.filterwarnings("ignore:.*days without trading")
def test_shocks_on_days_without_trading_get_a_warning():
    frame = daily_panel()
    saturday = pd.DataFrame({"firm": ["f0"], "date": pd.Timestamp("2021-01-09"), "x": 1.5})
    (warning,) = warnings_in(analyse(pd.concat([frame, saturday])).notes)
    assert "'x' has values on days without trading" in warning


@pytest.mark.parametrize("name", ["indicator", "Indicator Name", "Series Name"])
@pytest.mark.parametrize("layout", ["by unit", "by unit, across", "by year"])
def test_indicators_that_never_meet_are_series_of_their_own(write, name, layout):
    rows = pd.MultiIndex.from_product([list("ABC"), range(2000, 2006)], names=["id", "year"])
    long = rows.to_frame(index=False).assign(value=np.arange(18) + 0.5)
    second = long.year > 2002 if layout == "by year" else long.id == "C"
    long[name] = np.where(second, "rate", "gdp")
    table = long
    if "across" in layout:
        table = long.pivot(index=["id", name], columns="year", values="value").reset_index()
    frame = load(file=write(table.to_csv(index=False)))
    np.testing.assert_array_equal(frame.gdp, long.value.mask(second))
    np.testing.assert_array_equal(frame.rate, long.value.where(second))


def test_id_of_each_units_own_series_is_no_indicator(write):
    rows = [f"{u},{u}UR,{2000 + t},{t}.5\n" for u in "ABC" for t in range(6)]
    assert list(load(file=write("id,series_id,year,value\n" + "".join(rows)))) == ["value"]


def test_common_list_of_events_runs_from_its_first_row_to_its_last(write):
    def common(rows):
        events = {"file": write(f"year,s\n{rows}", "events.csv"), "events": "sum"}
        return by_unit(load(files=[write(GDP), events]).s)

    assert common("2001,1\n2002,2\n2004,3\n") == {u: [-1, 1, 2, 0, 3, -1] for u in "ABC"}
    assert common("2000,0\n2001,1\n2002,2\n2005,0\n")["C"] == [0, 1, 2, 0, 0, 0]


@pytest.mark.parametrize("ends", [("12-31", "06-30"), ("03-31", "09-30"), ("03", "09")])
def test_fiscal_years_that_end_six_months_apart_are_years(write, ends):
    rows = [f"{u},{2000 + t}-{ends[u == 'C']},{t}.5\n" for u in "ABC" for t in range(6)]
    found = load(file=write("id,date,y\n" + "".join(rows)))
    pd.testing.assert_frame_equal(found, load(file=write(GDP)))


NUMBERED = {
    "date": [f"{2000 + t // 2}H{1 + t % 2}" for t in range(6)],
    "t": range(-2, 4),
    "year": range(1990, 2020, 5),
}


def numbered(time, name="y", units="AB"):
    rows = [f"{u},{period},{t}.5\n" for u in units for t, period in enumerate(NUMBERED[time])]
    return f"id,{time},{name}\n" + "".join(rows)


@pytest.mark.parametrize("time", NUMBERED)
def test_common_series_is_joined_to_numbered_periods(write, time):
    rows = [f"{period},{t}.5\n" for t, period in enumerate(NUMBERED[time]) if t]
    files = [write(numbered(time)), write(f"{time},s\n" + "".join(rows), "common.csv")]
    assert by_unit(load(files=files).s) == {u: [-1, 1.5, 2.5, 3.5, 4.5, 5.5] for u in "AB"}


@pytest.mark.parametrize("time", NUMBERED)
def test_events_in_numbered_periods_are_asked_for_as_a_row_for_each_period(write, time):
    periods, panel = NUMBERED[time], write(numbered(time))
    events = write(f"id,{time},s\nA,{periods[1]},1\nB,{periods[4]},1\n", "s.csv")
    message = refusal(load, files=[panel, {"file": events, "events": "sum"}])
    assert "a row for e" in message and "first_period" not in message
    frame = load(files=[panel, write(numbered(time, "s"), "s.csv")])
    assert frame.s.tolist() == frame.y.tolist()


@pytest.mark.parametrize(
    ("time", "cuts"),
    [
        ("half", {"start": "1995H1", "end": "2007H2", "exclude": [["2000H1", "2000-S2"]]}),
        ("half", {"start": 1995, "end": 2007, "exclude": [2000]}),
        ("count", {"start": -15, "end": 10, "exclude": [[-5, -4]]}),
    ],
)
def test_half_years_and_negative_counts_are_cut_as_they_are_written(time, cuts):
    frame = panel_sample()
    t = frame.year - 1950
    periods = t - 25 if time == "count" else [f"{1990 + k // 2}H{1 + k % 2}" for k in t]
    result = analyse(frame.drop(columns="year").assign(t=periods), **cuts)
    expected = analyse(frame, start=1960, end=1985, exclude=[[1970, 1971]])
    np.testing.assert_allclose(result.responses.estimate, expected.responses.estimate)


def test_years_across_may_begin_in_long_steps(write):
    years = [2000, 2005, *range(2010, 2014)]
    path = write(f"id,{','.join(map(str, years))}\nA,1,2,3,4,5,6\nB,7,8,9,1,2,3\n")
    found = load(file=path).value["B"].dropna()
    assert (found.index.year.tolist(), found.tolist()) == (years, [7, 8, 9, 1, 2, 3])


@pytest.mark.parametrize("across", [False, True])
def test_merged_cells_of_units_get_advice_that_works(write, tmp_path, across):
    long = pd.read_csv(write(GDP)).assign(x=1.5).set_index(["id", "year"])
    table = long.rename_axis(columns="item").stack().unstack("year") if across else long
    table.to_excel(path := tmp_path / "merged.xlsx")
    assert "merge_cells=False" in refusal(load, file=path)
    table.to_excel(path, merge_cells=False)
    np.testing.assert_array_equal(load(["y", "x"], file=path), long)


def test_wide_panel_of_stata_is_asked_for_its_dates(write):
    text = "id,y2000,y2001,y2002\nA,1.5,2.5,3.5\nB,4.5,5.5,6.5\n"
    message = refusal(load, file=write(text))
    assert "1980 for y1980" in message and "date_column" not in message
    assert by_unit(load(file=write(text.replace("y", ""))).value)["B"] == [4.5, 5.5, 6.5]


def test_unit_of_a_lower_frequency_is_named_with_advice_that_keeps_it(write, noted):
    months = [f"{u},2000M{m},{m}.5\n" for u in "AB" for m in range(1, 7)]
    path = write("id,date,y\n" + "".join(months) + "C,2000Q1,7.5\nC,2000Q2,8.5\n")
    load(file=path)
    (warning,) = warnings_in(noted)
    assert "left out: 'C'." in warning
    assert by_unit(load(file=path, aggregate="mean", **advised(warning)[0]).y)["C"] == [7.5, 8.5]


def test_series_beside_the_years_is_not_read_as_dates_cell_by_cell(monkeypatch):
    asked = []
    monkeypatch.setattr("irfbands.data.reading.dates.split.parse_date", asked.append)
    analyse(panel_sample())
    assert 0 < len(asked) < 20


def test_first_period_dates_the_count_of_a_common_series(write):
    common = {"file": write("date,s\n181,1.5\n182,2.5\n183,3.5\n", "s.csv")}
    assert "set `first_period`" in refusal(load, files=[write(GDP), common])
    frame = load(files=[write(GDP), common | {"first_period": 2001}])
    assert by_unit(frame.s)["B"] == [-1, 1.5, 2.5, 3.5, -1, -1]
