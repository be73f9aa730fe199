import re
from pathlib import Path

from typer.testing import CliRunner

from irfbands.cli import inspection
from irfbands.cli.app import app

CASES = Path(__file__).with_name("cases")


def inspect(name, *flags):
    done = CliRunner().invoke(app, ["inspect", str(CASES / name), *flags])
    return done.exit_code, " ".join(done.output.split())


def test_series_are_found_by_words_of_their_keys():
    code, shown = inspect("years_across.csv", "--find", "land bb")
    assert (code, "Layout: dates across" in shown, "Series: 1" in shown) == (0, True, True)
    assert "BBB 2000 2007 8 0 2.1 2.8 Land B" in shown
    code, shown = inspect("years_across.csv", "--find", "BBC")
    assert (code, "Did you mean 'BBB'" in shown) == (2, True)


def test_long_list_is_cut_and_points_to_the_filter(monkeypatch):
    monkeypatch.setattr(inspection, "MOST_LISTED", 2)
    shown = inspect("years_across.csv")[1]
    assert "CCC" not in shown
    assert "3 more series are not listed. Look for one with --find" in shown


def test_events_are_shown_once_their_option_is_given():
    code, shown = inspect("event_dated.csv")
    assert (code, "`events: sum`" in shown) == (2, True)
    shown = inspect("event_dated.csv", "--read", "events=sum", "--read", "frequency=monthly")[1]
    assert "12 (monthly, 2001-01 to 2001-12)" in shown


def test_panel_is_offered_and_then_shown_by_indicator():
    unit = re.search(r"`panel: '(.+?)'`", inspect("years_across.csv")[1])[1]
    shown = inspect("years_across.csv", "--read", f"panel={unit}")[1]
    assert "Units: 5 (AAA, BBB" in shown and "value 2000 2007" in shown
    assert "`panel" not in shown
