"""Published panels, against a reading with pandas alone."""

import numpy as np
import pandas as pd
import pytest
import rdata

import irfbands as ib


def across(path, unit, keys=(), skip=0, **options):
    """A value for each unit, indicator and period."""
    table = pd.read_csv(path, skiprows=skip, **options).copy()
    names = table[list(keys)].agg(".".join, axis=1) if keys else "value"
    dates = [name for name in table if name[:4].isdecimal()]
    long = table[dates].assign(unit=table[unit], name=names).melt(["unit", "name"], var_name="at")
    long["at"] = long["at"].str.strip().str.replace("-Q", "Q")
    return long.pivot(index=["unit", "at"], columns="name", values="value")


def eurostat(path):
    table = across(path, "freq,int_rt,geo\\TIME_PERIOD", sep="\t", dtype=str)
    numbers = pd.to_numeric(table.value.str.split().str[0], errors="coerce")
    return numbers.to_frame().rename(lambda key: key.split(",")[-1], level=0)


def fhfa(path):
    table = pd.read_csv(path, names=["state", "year", "q", "y1"])
    return table.set_index(["state", table.year.astype(str) + "Q" + table.q.astype(str)])[["y1"]]


def indexed(table, *keys):
    return table.astype({keys[1]: int}).set_index(list(keys)).select_dtypes("number")


PANELS = {
    "bis_policy_rates.csv": ("Reference area", lambda p: across(p, "Reference area")),
    "bis_property.csv": (
        "Reference area",
        lambda p: across(p, "Reference area", ["Value", "Unit of measure"]),
    ),
    "eurostat_bond_yields.tsv": ("geo", eurostat),
    "eurostat_sdmx.csv": ("geo", lambda p: indexed(pd.read_csv(p), "geo", "TIME_PERIOD")),
    "fhfa_states.csv": ("column 1", fhfa),
    "gapminder.rds": ("country", lambda p: indexed(rdata.read_rds(p), "country", "year")),
    "oecd_cli.csv": (
        "ref_area",
        lambda p: pd.read_csv(p, index_col=["ref_area", "time_period"])[["obs_value"]],
    ),
    "pwt10.01.rda": (
        "isocode",
        lambda p: indexed(rdata.read_rda(p)["pwt10.01"], "isocode", "year"),
    ),
    "romer_crises.dta": (
        "COUNTDUMS",
        lambda p: indexed(pd.read_stata(p).astype({"COUNTDUMS": int}), "COUNTDUMS", "halfyear"),
    ),
    "wdi_databank.xlsx": (
        "Country Code",
        lambda p: indexed(pd.read_excel(p, engine="openpyxl", nrows=264), "Country Code", "Time"),
    ),
    "wdi_gdp_growth.csv": ("Country Code", lambda p: across(p, "Country Code", skip=4)),
}


def cells(frame):
    rows = [f"{unit} {period}" for unit, period in frame.index]
    return frame.astype(float).set_axis(rows).rename(columns=str).dropna(how="all")


@pytest.mark.filterwarnings("ignore:Missing constructor", "ignore:Unknown encoding")
@pytest.mark.parametrize("name", PANELS)
def test_panel_needs_only_its_units_named_and_has_the_cells_that_pandas_reads(reference_data, name):
    path, (panel, reading) = reference_data / "agencies" / name, PANELS[name]
    frame = ib.read_series(path, panel=panel)
    found, expected = cells(frame), cells(reading(path))
    assert (set(found.index), set(found)) == (set(expected.index), set(expected))
    np.testing.assert_allclose(found, expected.loc[found.index, found.columns])
    keys = {"model": {"lags": 1}, "horizon": 2, "draws": {"methods": []}}
    result = ib.analyze(data={"file": path, "panel": panel}, variables=[frame.columns[0]], **keys)
    assert np.isfinite(result.responses.estimate).all()


def test_penn_world_table_loses_the_countries_without_hours(reference_data):
    data = {"file": reference_data / "agencies" / "pwt10.01.rda", "panel": "country"}
    keys = {"model": {"lags": 1}, "horizon": 2, "draws": {"methods": []}}
    result = ib.analyze(data=data, variables=["avh", "emp"], **keys)
    assert any(note.text.startswith("114 units were left out") for note in result.notes)


def test_destatis_dash_is_zero_exactly_where_the_index_stands_still(reference_data):
    frame = ib.read_series(reference_data / "agencies" / "destatis_cpi.csv", zero=["-"])
    still = frame["Consumer price index"].diff() == 0
    assert still.any() and still.equals(frame["Change on previous month"] == 0)
