import datetime
import hashlib
import json

import numpy as np
import pandas as pd
import pytest
from fred_server import fred_csv, fred_server

from irfbands.base.errors import InputError
from irfbands.config.data import DataSettings, fred_path
from irfbands.data import fred
from irfbands.data.loading import load_series

RATE = pd.Series([np.nan, 2, 3, 4, 5, 6], pd.period_range("2000-01", periods=6, freq="M"))
OUTPUT = pd.Series([np.nan, 7.5, 8.5], pd.period_range("1999Q4", periods=3, freq="Q"))


@pytest.fixture(autouse=True)
def server(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(fred, "BACKOFF_SECONDS", 0)
    series = {"RATE": fred_csv("RATE", RATE), "OUT": fred_csv("OUT", OUTPUT, "DATE", missing=".")}
    with fred_server(series) as running:
        yield running


def load(*ids):
    return load_series(DataSettings(fred=True, aggregate="mean"), list(ids) or None)


def test_series_in_both_of_freds_layouts_are_downloaded_once_and_joined(server, noted):
    frame = load("OUT", "RATE")
    assert frame.dropna().to_dict("list") == {"OUT": [8.5], "RATE": [5]}
    pd.testing.assert_frame_equal(load("OUT", "RATE"), frame)
    assert server.requests == ["OUT", "RATE"]
    assert noted[0].text.startswith("FRED series OUT was downloaded on 2")


def test_download_is_recorded_with_its_date_checksum_and_address(server, tmp_path):
    before = datetime.date.today().isoformat()
    fred.download("RATE", tmp_path / "RATE.csv")
    record = json.loads((tmp_path / "RATE.json").read_text())
    assert before <= record.pop("downloaded") <= datetime.date.today().isoformat()
    checksum = hashlib.sha256((tmp_path / "RATE.csv").read_bytes()).hexdigest()
    assert record == {"sha256": checksum, "url": f"{server.url}?id=RATE"}


def test_passing_faults_are_retried(server, monkeypatch):
    monkeypatch.setattr(fred, "TIMEOUT_SECONDS", 0.5)
    server.faults += [504, "stall"]
    assert load("RATE")["RATE"].count() == 5
    assert len(server.requests) >= 3


@pytest.mark.parametrize(
    ("faults", "limits", "requests", "message"),
    [
        ([404], {}, 1, "no series with this id"),
        ([504] * 9, {}, 4, "HTTP 504"),
        (["error page"], {}, 1, "not that series"),
        (["cut off"], {}, 1, "connection failed"),
        ([], {"MAX_BYTES": 20}, 1, "larger than"),
        ([], {"DEADLINE_SECONDS": -1}, 1, "took over"),
    ],
)
def test_failed_download_is_explained_and_leaves_the_cache_untouched(
    server, monkeypatch, faults, limits, requests, message
):
    path = fred_path("RATE")
    fred.download("RATE", path)
    cache = {file: file.read_bytes() for file in path.parent.iterdir()}
    server.series["RATE"] = fred_csv("RATE", 2 * RATE)
    server.faults += faults
    for name, value in limits.items():
        monkeypatch.setattr(fred, name, value)
    with pytest.raises(
        InputError, match=rf"{message}.*by hand, save .* as data.raw.fred.RATE\.csv"
    ):
        fred.download("RATE", path)
    assert len(server.requests) == 1 + requests
    assert {file: file.read_bytes() for file in path.parent.iterdir()} == cache


def test_silent_server_gets_advice_on_supplying_the_file(server, monkeypatch):
    monkeypatch.setattr(fred, "TIMEOUT_SECONDS", 0.05)
    server.faults += ["stall"] * 4
    with pytest.raises(InputError, match=r"check the network. To supply the series by hand"):
        load("RATE")
    assert not fred_path("RATE").parent.exists()


def test_file_supplied_or_edited_by_hand_is_used_and_reported(server, noted):
    fred.download("RATE", fred_path("RATE"))
    fred_path("RATE").write_text(fred_csv("RATE", 2 * RATE))
    fred_path("OWN").write_text(fred_csv("VALUE", RATE))
    assert load("RATE", "OWN").iloc[-1].to_dict() == {"RATE": 12, "OWN": 6}
    assert server.requests == ["RATE"]
    assert "edited or replaced by hand" in noted[0].text
    assert "supplied by hand" in noted[1].text


def test_file_of_another_series_is_refused():
    fred.download("RATE", fred_path("OUT"))
    with pytest.raises(InputError, match="a column 'OUT'"):
        load("OUT")


def test_fred_needs_its_series_named():
    with pytest.raises(InputError, match="list the `variables`"):
        load()
