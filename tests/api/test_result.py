"""What a result prints, draws and saves."""

import inspect
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from examples import instrumented_sample, monetary, var_sample

import irfbands as ib
from irfbands.config.analysis import Analysis

pytestmark = pytest.mark.xdist_group("result")

KEYS = {"variables": ["infl", "unemp"], "horizon": 6, "draws": {"n": 200}}
ONE = {"response": "unemp", "shock": "infl"}


@pytest.fixture(scope="module")
def result():
    return ib.analyze(monetary(), model={"lags": 1}, title="<b>One</b> lag", **KEYS)


@pytest.fixture(scope="module")
def other():
    return ib.analyze(monetary(), model={"lags": 4}, **KEYS)


@pytest.fixture(autouse=True)
def closing():
    yield
    plt.close("all")


def band_of(result, level=0.9):
    cells = "response == 'unemp' and shock == 'infl' and method == 'sup_t'"
    return result.bands.query(f"{cells} and level == {level} and source != 'asymptotic'")


def test_the_signature_of_analyze_has_every_key_and_refuses_others():
    keys = set(Analysis.model_json_schema()["properties"])
    assert keys <= set(inspect.signature(ib.analyze).parameters)
    with pytest.raises(ib.InputError, match="Did you mean 'model'"):
        ib.analyze(monetary(), modle={})


def test_a_result_prints_its_model_sample_band_warnings_and_findings(result):
    text, page = " ".join(repr(result).split()), result._repr_html_()
    facts = (
        "VAR with one lag",
        "1960Q1 to 2007Q1",
        "200 draws",
        "are autocorrelated",
        "Above zero at",
    )
    assert all(fact in text and fact in page for fact in facts)
    assert text.isascii() and "<b>" not in page


def test_a_plot_on_given_axes_shows_the_chosen_band_and_spares_what_is_there(result):
    figure, axes = plt.subplots()
    (own,) = axes.plot([0, 1], color="red")
    axes.set_title("Mine")
    assert result.plot(**ONE, level=0.68, ax=axes, greyscale=True) is figure
    (area,), band = axes.collections, band_of(result, 0.68)
    assert set(area.get_paths()[0].vertices[:, 1]) == {*band.lower, *band.upper}
    assert (own.get_color(), axes.get_title(), plt.get_fignums()) == ("red", "Mine", [1])


def test_an_overlay_draws_the_other_results_estimate_and_band(result, other):
    figure = result.plot(**ONE, overlay={"_four": other}, label="One")
    drawn = [list(line.get_ydata()) for line in figure.axes[0].lines[1:]]
    expected = (
        band_of(result).estimate,
        *(band_of(other)[x] for x in ("estimate", "lower", "upper")),
    )
    np.testing.assert_allclose(drawn, expected)
    assert [text.get_text().strip() for text in figure.legends[0].get_texts()][:2] == [
        "One",
        "_four",
    ]


def test_an_overlay_warns_of_other_units_and_refuses_other_horizons(result):
    keys = KEYS | {"model": {"lags": 4}, "draws": {"methods": []}}
    summed = ib.analyze(monetary(), cumulate=["unemp"], identification={"shock_size": 2}, **keys)
    with pytest.warns(ib.IrfbandsWarning) as caught:
        result.plot(overlay=summed)
    assert all(x in " ".join(str(w.message) for w in caught) for x in ("cumulated", "2 units"))
    monthly = monetary().set_axis(pd.period_range("1990-01", periods=189, freq="M"))
    with pytest.raises(ib.InputError, match="its horizons are months"):
        result.plot(overlay=ib.analyze(monthly, **keys))


@pytest.mark.parametrize("name", ["responses", "variance_shares", "correlation-unemp-infl"])
def test_a_figure_has_the_width_font_size_and_greys_asked_for_and_no_heading(result, name):
    figure = result.figure(name, paths=[ONE], width=5, font_size=10, greyscale=True, titles=False)
    figure.canvas.draw()
    pixels = np.asarray(figure.canvas.buffer_rgba())[..., :3]
    assert (pixels.shape[1], np.ptp(pixels, axis=2).max()) == (5 * figure.dpi, 0)
    assert (figure.axes[0].yaxis.label.get_size(), figure.get_suptitle()) == (10, "")
    assert figure.bbox.padded(1).containsx(figure.get_tightbbox().x1 * figure.dpi)


def test_horizons_of_undated_series_are_named_on_request_and_the_height_is_obeyed():
    undated = ib.analyze(var_sample(), draws={"methods": []}, figures={"horizon_unit": "months"})
    figure = undated.plot(height=4)
    assert (figure.axes[-1].get_xlabel(), figure.get_figheight()) == ("Months after the shock", 4)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"level": 0.95}, r"Add it to bands\.levels"),
        ({"response": "unempl"}, "Did you mean 'unemp'"),
        ({"grayscale": True}, "Did you mean 'greyscale'"),
        ({"horizon_unit": "months"}, "dated in quarters"),
        ({"width": 1.5}, r"figures\.width leaves no room"),
        ({"ax": [1, 2]}, "ax must be 4 Matplotlib axes"),
        ({"ax": [], "width": 3}, "width does not apply"),
        ({"overlay": [1]}, "overlay must be a result"),
    ],
)
def test_a_plot_that_cannot_be_made_is_refused_and_leaves_no_window(result, arguments, message):
    with pytest.raises(ib.InputError, match=message):
        result.plot(**arguments)
    assert not plt.get_fignums()


def test_a_figure_that_does_not_exist_or_has_a_height_of_its_own_is_refused(result):
    with pytest.raises(ib.InputError, match=r"Choose from: responses, .*series"):
        result.figure("irf")
    with pytest.raises(ib.InputError, match="height applies only"):
        result.figure("series", height=5)


def test_saving_replaces_its_own_files_and_never_the_users(tmp_path):
    result = ib.analyze(var_sample()[:, 0], horizon=2, draws={"methods": []})
    (tmp_path / "figures").mkdir()
    (tmp_path / "figures" / "mine.svg").write_text("mine")
    assert result.save(tmp_path, svg=True) == tmp_path / "report.html"
    assert (tmp_path / "figures" / "responses.svg").exists()
    result.save(tmp_path, greyscale=True)
    assert [path.name for path in tmp_path.rglob("*.svg")] == ["mine.svg"]
    (tmp_path / "tables" / "methods.tex").write_text("reworded")
    before = {path: path.read_bytes() for path in tmp_path.rglob("*.*")}
    with pytest.raises(ib.InputError, match=r"methods\.tex would be replaced"):
        result.save(tmp_path)
    assert before == {path: path.read_bytes() for path in tmp_path.rglob("*.*")}


def test_a_run_of_format_1_opens_with_its_labels_and_the_methods_of_its_time(tmp_path):
    """The files are those that version 0.1.0 wrote, and are never written again."""
    folder = Path(__file__).parents[1] / "artifacts" / "format_1" / "run"
    old = ib.read_results(folder)
    pd.testing.assert_frame_equal(old.bands, pd.read_parquet(folder / "bands.parquet"))
    assert "Jobless rate (% points)" in str(old)
    assert "autocorrelation" not in set(old.tables["diagnostics"].check)
    old.save(tmp_path)
    assert "GARCH" in (tmp_path / "tables" / "methods.tex").read_text(encoding="utf-8")


def test_editing_a_result_leaves_the_tables_that_wait_unchanged():
    keys = {"external": ["z"], "identification": {"scheme": "instrument"}, "lags": 2, "horizon": 4}
    kept, edited = (ib.analyze(instrumented_sample(), **keys) for _ in range(2))
    edited.series.iloc[:50] = 0
    edited.settings.bands.levels.append(0.95)
    for name in ("lag_check", "share_bands"):
        pd.testing.assert_frame_equal(edited.tables[name], kept.tables[name])
