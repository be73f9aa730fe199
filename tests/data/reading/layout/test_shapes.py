"""Tables that must be found, turned or parted by their keys before they are series."""

import numpy as np
import pandas as pd
import pytest

from irfbands.base.errors import InputError
from irfbands.data.reading.describing import describe_file
from irfbands.data.reading.reader import read_series

nan = np.nan


def frame_from(first, **series):
    length = len(next(iter(series.values())))
    return pd.DataFrame(series, pd.period_range(pd.Period(first), periods=length), dtype=float)


def lines(*rows):
    return "\n".join(rows) + "\n"


def long(header, pattern, periods=("2001", "2002", "2003"), keys=("AA", "BB")):
    rows = [
        pattern.format(key=key, period=period, value=number + at / 2, n=number)
        for number, key in enumerate(keys, 1)
        for at, period in enumerate(periods)
    ]
    return lines(header, *rows)


PAIR = {"AA": [1, 1.5, 2], "BB": [2, 2.5, 3]}
QUARTERS = ("2001-Q1", "2001-Q2", "2001-Q3")
SHAPES = {
    "years across, with more columns at either end": (
        lines(
            "WEO Code,ISO,Units,2001,2002,2003,Estimates Start After",
            "512,AA,Percent,1,1.5,2,2002",
            "914,BB,Percent,2,2.5,3,2001",
            "",
            "Made-up source",
        ),
        frame_from("2001", **PAIR),
    ),
    "years across, with their codes": (
        lines(
            "Series Name,Country Name,Country Code,2001 [YR2001],2002 [YR2002],2003 [YR2003]",
            "Output,Aland,AA,..,1.5,2",
            "Output,Beland,BB,2,2.5,3",
            ",,,,,",
            "Last Updated: 01/28/2024,,,,,",
        ),
        frame_from("2001", AA=[nan, 1.5, 2], BB=PAIR["BB"]),
    ),
    "newest first across, with columns of flags": (
        lines(
            "TIME,2001-Q3,,2001-Q2,,2001-Q1,",
            "GEO (Labels),,,,,,",
            "AA,2,p,1.5,,1,",
            "BB,3,,2.5,e,2,",
            ":,not available",
        ),
        frame_from("2001Q1", **PAIR),
    ),
    "years merged over quarters, after annual columns": (
        lines(",2000,2001,2001,,,", ",,,I,II,III,", "AA,9,9,1,1.5,2,", "BB,9,9,2,2.5,3,"),
        frame_from("2001Q1", **PAIR),
    ),
    "years over months": (
        lines("Line,,2001,,2002", ",,NOV,DEC,JAN", "1,AA,1,1.5,2", "2,  BB,2,2.5,3"),
        frame_from("2001-11", **PAIR),
    ),
    "years over numbered quarters": (
        lines(",2001,2001,2002", ",3,4,1", "AA,1,1.5,2", "BB,2,2.5,3"),
        frame_from("2001Q3", **PAIR),
    ),
    "years and quarters in one heading": (
        lines("name,2001,2001Q1,2001Q2,2001Q3,2002", "AA,9,1,1.5,2,9", "BB,9,2,2.5,3,9"),
        frame_from("2001Q1", **PAIR),
    ),
    "a second heading with other dates": (
        lines("geo,2001,2002,2003", "AA,1,1.5,2", "", "geo,2002,2003,2004", "BB,2,2.5,3"),
        frame_from("2001", AA=[1, 1.5, 2, nan], BB=[nan, 2, 2.5, 3]),
    ),
    "months down and years across": (
        lines(
            "month,2001,2002,2003",
            *(
                f"{pd.Period(year=1, month=m, freq='M').strftime('%b')},{m},{m + 12},{m + 24}"
                for m in range(1, 13)
            ),
        ),
        frame_from("2001-01", value=range(1, 37)),
    ),
    "a column for each quarter, newest year first": (
        lines(
            "Series: made up",
            "",
            "Year,Qtr1,Qtr2,Qtr3,Qtr4,Annual",
            "2002,5,6(P),,,",
            "2001,,2,3,4,9",
        ),
        frame_from("2001Q2", value=[2, 3, 4, 5, 6]),
    ),
    "a column for each quarter, and a key": (
        lines("geo,year,Q1,Q2,Q3,Q4", "AA,2001,1,1.5,2,", "BB,2001,2,2.5,3,"),
        frame_from("2001Q1", **PAIR),
    ),
    "SDMX with its date of update": (
        long(
            "DATAFLOW,LAST UPDATE,freq,unit,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG",
            "ESTAT:X(1.0),21/03/24 23:00:00,A,PC,{key},{period},{value},",
        ),
        frame_from("2001", **PAIR),
    ),
    "SDMX with codes beside labels": (
        long(
            "Reference area,REF_AREA,TIME_PERIOD,Time period,OBS_VALUE,UNIT_MULT,BASE_PER",
            "Land of {key},{key},{period},,{value},{n},2015",
            QUARTERS,
        ),
        frame_from("2001Q1", **PAIR),
    ),
    "long, with labels of many words": (
        long(
            '"REF_DATE","GEO","DGUID","Estimates","UOM_ID","VECTOR","COORDINATE","VALUE","STATUS"',
            '"{period}","Aland","2016A0001","Output of {key} at 2017 prices",'
            '"81","{key}","1.{n}","{value}",""',
            ("2001-01", "2001-04", "2001-07"),
        ),
        frame_from("2001Q1", **PAIR),
    ),
    "long, with annual averages as month 13": (
        long(
            "series_id\tyear\tperiod\tvalue\tfootnote_codes",
            "{key}   \t2001\t{period}\t  {value}\t",
            ("M10", "M11", "M12", "M13", "S01"),
        ),
        frame_from("2001-10", **PAIR),
    ),
    "long, with numbers as keys": (
        long("id,year,gdp", "{n},{period},{value}", keys="ABCD"),
        frame_from("2001", **{str(n): [n, n + 0.5, n + 1] for n in range(1, 5)}),
    ),
    "long, with NA as a key": (
        long("geo,year,gdp", "{key},{period},{value}", keys=["NA", "BB"]),
        frame_from("2001", NA=PAIR["AA"], BB=PAIR["BB"]),
    ),
    "long, with series that do not overlap": (
        lines("geo,TIME_PERIOD,OBS_VALUE", "AA,2001,1", "AA,2002,1.5", "BB,2003,2", "BB,2004,3"),
        frame_from("2001", AA=[1, 1.5, nan, nan], BB=[nan, nan, 2, 3]),
    ),
    "long, with a key that is typed in two ways": (
        long("geo,year,value", "{key},{period},{value}").replace("AA", "aa.", 1),
        frame_from("2001", **PAIR),
    ),
    "long, with years that are formatted as thousands": (
        long("geo;year;value", "{key};{period};{value}", ("2,001", "2,002", "2,003")),
        frame_from("2001", **PAIR),
    ),
    "labels to the right of the values": (
        lines(",2001Q1,2001Q2,2001Q3,geo", ",1,1.5,2,AA", ",2,2.5,3,BB"),
        frame_from("2001Q1", **PAIR),
    ),
    "a panel": (
        long("country,year,gdp,cpi", "{key},{period},{value},-{value}"),
        frame_from(
            "2001",
            **{
                "gdp AA": [1, 1.5, 2],
                "cpi AA": [-1, -1.5, -2],
                "gdp BB": [2, 2.5, 3],
                "cpi BB": [-2, -2.5, -3],
            },
        ),
    ),
    "side by side, by year and month": (
        lines(
            "year,month,AA,year,month,BB",
            "2001,10,1,2002,1,2",
            "2001,11,1.5,2002,2,2.5",
            "2001,12,2,2002,3,3",
        ),
        frame_from("2001-10", AA=[1, 1.5, 2, nan, nan, nan], BB=[nan, nan, nan, 2, 2.5, 3]),
    ),
    "side by side, one of them newest first": (
        lines("date,AA,date,BB", "2001Q1,1,2001Q3,3", "2001Q2,1.5,2001Q2,2.5", "2001Q3,2,2001Q1,2"),
        frame_from("2001Q1", **PAIR),
    ),
    "side by side, as day counts": (
        lines("date,AA,,date,BB", "36892,1,,36923,2", "36923,1.5,,36951,2.5", "36951,2,,36982,3"),
        frame_from("2001-01", AA=[1, 1.5, 2, nan], BB=[nan, 2, 2.5, 3]),
    ),
    "dates of meetings as a remark": (
        lines(
            "date,AA,meeting,BB",
            "2001-01,1,2001-01-30,2",
            "2001-02,1.5,,2.5",
            "2001-03,2,2001-03-20,3",
        ),
        frame_from("2001-01", **PAIR),
    ),
    "dates of release as a remark": (
        lines(
            "date,AA,released,BB",
            "2001-01,1,2001-02-15,2",
            "2001-02,1.5,2001-03-15,2.5",
            "2001-03,2,2001-04-15,3",
        ),
        frame_from("2001-01", **PAIR),
    ),
    "countries whose codes are names of months": (
        lines("year,AGO,MAR,SEP", "2001,1,2,3", "2002,4,5,6"),
        frame_from("2001", AGO=[1, 4], MAR=[2, 5], SEP=[3, 6]),
    ),
    "dates of release as the only dates": (
        lines(
            "release_date,year,AA", "2001-01-15,2001,1", "2001-02-15,2001,1.5", "2001-03-15,2001,2"
        ),
        frame_from("2001-01", AA=PAIR["AA"]),
    ),
    "dates under the name Label, and units below": (
        lines("Year,Label,AA", ",,-", "2001,2001 Jan,1", "2001,2001 Feb,1.5", "2001,2001 Mar,2"),
        frame_from("2001-01", AA=PAIR["AA"]),
    ),
    "vintages across": (
        lines("date,2005Q1,2005Q2,2005Q3", "2001Q1,1,2,3", "2001Q2,4,5,6"),
        frame_from("2001Q1", **{"2005Q1": [1, 4], "2005Q2": [2, 5], "2005Q3": [3, 6]}),
    ),
    "an annual block with its columns in another order": (
        lines(
            ",AA,BB",
            "2001,9,9",
            "2002,9,9",
            "",
            "Quarterly",
            ",BB,AA",
            "2001Q1,2,1",
            "2001Q2,2.5,1.5",
            "2001Q3,3,2",
        ),
        frame_from("2001Q1", BB=PAIR["BB"], AA=PAIR["AA"]),
    ),
    "headings over groups of columns": (
        lines(",US,,DE,", "date,gdp,cpi,gdp,cpi", "2001Q1,1,2,3,4", "2001Q2,5,6,7,8"),
        frame_from(
            "2001Q1", **{"US gdp": [1, 5], "US cpi": [2, 6], "DE gdp": [3, 7], "DE cpi": [4, 8]}
        ),
    ),
    "names of two levels, as pandas writes them": (
        lines(
            "Price,Close,Close,High,High",
            "Ticker,A,B,A,B",
            "Date,,,,",
            "2001-01-01,1,2,3,4",
            "2001-04-01,5,6,7,8",
        ),
        frame_from(
            "2001Q1", **{"Close A": [1, 5], "Close B": [2, 6], "High A": [3, 7], "High B": [4, 8]}
        ),
    ),
    "units that repeat below the names": (
        lines(
            ",AA,BB,CC,DD,EE",
            "date,bn,bn,%,index,thousands",
            "2001Q1,1,2,3,4,5",
            "2001Q2,5,6,7,8,9",
        ),
        frame_from("2001Q1", AA=[1, 5], BB=[2, 6], CC=[3, 7], DD=[4, 8], EE=[5, 9]),
    ),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_shape_gives_its_series_without_warning(write, noted, shape):
    text, expected = SHAPES[shape]
    pd.testing.assert_frame_equal(read_series(write(text)), expected)
    assert not [note.text for note in noted if note.level == "warning"]


def test_series_is_found_by_any_key_that_only_it_has(write):
    path = write(SHAPES["years across, with their codes"][0])
    assert list(read_series(path, columns=["Beland"])["Beland"]) == PAIR["BB"]
    assert list(describe_file(path, find="output BELAND").frame) == ["BB"]
    with pytest.raises(InputError, match=r"no column 'Output'. Choose from: AA, BB"):
        read_series(path, columns=["Output"])


def test_name_has_as_many_keys_as_are_needed(write):
    keys = [f"{geo},{item}" for geo in ("AA", "BB") for item in ("gdp", "cpi")]
    frame = read_series(
        write(long("geo,item,freq,date,value", "{key},A,{period},{value}", keys=keys))
    )
    assert frame.iloc[0].to_dict() == {"AA.gdp": 1, "AA.cpi": 2, "BB.gdp": 3, "BB.cpi": 4}


def test_rows_with_the_same_label_are_told_apart_by_their_numbers(write):
    frame = read_series(
        write(lines(",2001,2002,2003", "Exports,1,2,3", "Goods,4,5,6", "Goods,7,8,9"))
    )
    assert frame.iloc[0].to_dict() == {"Exports": 1, "Goods (row 3)": 4, "Goods (row 4)": 7}


def test_tables_with_the_same_names_are_told_apart_by_their_titles(write, noted):
    body = ",F1\n200101,{0}1.5\n200102,{0}2.5\n200103,{0}3.5\n"
    path = write(f"By value\n{body.format('')}\nEqual weights\n{body.format('-')}")
    assert read_series(path).iloc[0].to_dict() == {"F1": 1.5, "F1 (Equal weights)": -1.5}
    assert "such as 'F1 (Equal weights)'" in noted[0].text
    path = write(
        lines("AA,,,BB,", "Date,Last,,Date,Last", "2001Q1,1,,2001Q2,3", "2001Q2,2,,2001Q3,4")
    )
    assert read_series(path).loc["2001Q2"].to_dict() == {"Last (AA)": 2, "Last (BB)": 3}


def test_each_series_of_a_long_table_has_its_own_frequency(write):
    rows = [f"rate,2001-{month:02}-01,{month}" for month in range(1, 13)]
    rows += [f"gdp,2001-{month:02}-01,{month}.5" for month in (1, 4, 7, 10)]
    path = write(lines("series,date,value", *rows))
    assert list(read_series(path)) == ["rate"]
    both = read_series(path, columns=["gdp", "rate"], aggregate="mean")
    pd.testing.assert_frame_equal(
        both, frame_from("2001Q1", gdp=[1.5, 4.5, 7.5, 10.5], rate=[2, 5, 8, 11])
    )


def test_row_that_is_there_twice_stops_only_its_own_series(write):
    years = [str(year) for year in range(2001, 2021)]
    path = write(long("geo,year,value", "{key},{period},{value}", years) + "BB,2002,7\n")
    assert len(read_series(path, columns=["AA"])) == 20
    with pytest.raises(InputError, match="rows 23 and 42 both fall in 2002"):
        read_series(path)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (lines("geo,2001,2002,2003", "AA,1,2,3", "Land, The,4,5,6"), "row 3 has 5 cells"),
        (lines("geo,2001,2002,2003", "AA,1,2 bn,3"), "series 'AA': column 3 has '2 bn'"),
        (lines("geo,2001Q1,2001Q1,2001Q2,2001Q2", "AA,1,2,3,4"), "columns 2 and 3 both fall in"),
        (lines(",,2001,,,,2002", ",Q1,Q2,Q3,Q4,Q1,Q2", "AA,1,2,3,4,5,6"), "in the dates of"),
        (lines("a,,b,", *(f"1.5,2001-0{n},2.5,199{n}" for n in range(1, 6))), "different dates"),
        (lines("a,date,b,when", "1,2001Q1,2,2002Q1", "3,2001Q2,4,2002Q2"), "hold different dates"),
        (
            lines("year,x,note", "2001,1,a", "2002,2,a", "2002,3,b", "2003,4,a", "2004,5,a"),
            "both fall in",
        ),
    ],
)
def test_table_that_could_be_misread_is_refused(write, text, message):
    with pytest.raises(InputError, match=rf"data\.csv.*{message}"):
        read_series(write(text))
