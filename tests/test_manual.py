"""The manual's examples run, and its tables name everything that the code offers."""

import re
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
import yaml
from examples import monetary

from irfbands import __all__, __version__
from irfbands.config.methods import BAND_METHODS, DRAW_METHODS
from irfbands.config.project import Project
from irfbands.pipeline.stages import RECORDS, STAGES
from irfbands.rendering.documents.manual import with_current_table

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "config" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text_of(page):
    return page.read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text_of(ROOT / page), re.M | re.S)


def test_the_python_examples_run_and_the_simulated_ones_find_the_truth(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names, checked = {}, 0
    for block in blocks("docs/examples.md", "python"):
        exec(block, names)
        if names["result"].settings.identification.external:
            cell = "joint and level == 0.9 and response == 'output' and horizon == 1"
            bands = names["result"].bands.query(cell)
            assert ((bands.lower < -0.5) & (bands.upper > -0.5) & (bands.upper < 0.5)).all()
            checked += 1
    plt.close("all")
    assert checked == 3


@pytest.fixture
def example(tmp_path, monkeypatch):
    """Runs a page's one example in an empty folder, and returns the names that it defines."""

    def run(page):
        (block,), names = blocks(page, "python"), {}
        exec(block, names)
        return names

    monkeypatch.chdir(tmp_path)
    yield run
    plt.close("all")


def test_the_readmes_example_prints_and_saves_the_analysis_of_a_workbook(example, capsys):
    series = monetary().iloc[:, :2]
    series.to_timestamp().to_excel("us.xlsx")
    result = example("README.md")["result"]
    np.testing.assert_allclose(result.series, series)
    assert "VAR with 4 lags" in capsys.readouterr().out
    np.testing.assert_allclose(pd.read_csv("output/tables/bands.csv").upper, result.bands.upper)


def test_the_example_for_a_paper_draws_a_figure_as_wide_as_a_column(example):
    example("docs/paper.md")
    points = re.search(r'<svg[^>]* width="([\d.]+)pt"', text_of(Path("column.svg")))[1]
    assert float(points) == pytest.approx(3.3 * 72)
    (block,) = blocks("docs/paper.md", "yaml")
    variation = Project.parse(yaml.safe_load(block)).analyses["rate_first"]
    assert list(variation.variables) == ["rate", "prices", "unemp"]


def test_the_example_of_other_software_gives_the_band_of_statsmodels(example):
    names = example("docs/other-software.md")
    np.testing.assert_allclose(
        names["ours"].lower, names["estimate"] - 1.959964 * names["error"], atol=1e-7
    )


def test_the_reference_has_every_public_name():
    assert set(re.findall(r"auto\w+:: (\w+)", text_of(ROOT / "docs" / "api.md"))) == set(__all__)


def test_the_citation_is_of_this_version():
    assert yaml.safe_load(text_of(ROOT / "CITATION.cff"))["version"] == __version__


def test_the_configs_in_the_manual_are_valid():
    configs = [Project.parse(yaml.safe_load(block)) for block in blocks("docs/config.md", "yaml")]
    assert len(configs) == 2


def test_the_config_for_multipliers_in_the_manual_is_valid():
    (block,) = blocks("docs/projections.md", "yaml")
    assert Project.parse(yaml.safe_load(block)).analyses["spending"].model.multiplier


def test_every_key_method_and_table_is_documented():
    schema = Project.model_json_schema()
    keys = [
        key for model in (schema, *schema["$defs"].values()) for key in model.get("properties", ())
    ]
    tables = [name for stage in STAGES.values() for name in stage.files if name not in RECORDS]
    manual = " ".join(text_of(page) for page in PAGES)
    code = " ".join(re.findall(r"```.*?```|`[^`]+`", manual, re.S))
    assert not {*keys, *BAND_METHODS, *DRAW_METHODS, *tables} - set(re.findall(r"\w+", code))


def test_the_table_of_draw_methods_is_the_one_that_the_traits_give():
    page = text_of(ROOT / "docs" / "config.md")
    assert "| Draw method |" in page
    assert page == with_current_table(page), "run `make schema`"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\(([^)#:]+)[)#]", text_of(page))
    assert [target for target in targets if not (page.parent / target).exists()] == []
