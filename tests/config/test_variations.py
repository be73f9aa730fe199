"""Analyses that extend others, and comparisons."""

import pytest

from irfbands import InputError
from irfbands.config.project import Project

PRICES = {"column": "cpi", "transform": "dlog"}
BASE = {
    "title": "Base",
    "data": {"builtin": "us_macro", "end": "2007Q1"},
    "variables": {"p": PRICES, "u": "unemp"},
    "model": {"lags": "bic", "max_lags": 6, "trend": "ct"},
    "bands": {"levels": [0.5, 0.9]},
}


def analysis(**analyses):
    return Project.parse({"analyses": analyses}).analyses["a"].model_dump(exclude={"extends"})


@pytest.mark.parametrize(
    ("change", "written_out"),
    [
        ({"model": {"lags": 2, "max_lags": None}}, {"model": {"lags": 2, "trend": "ct"}}),
        ({"bands": {"levels": [0.8]}, "title": "A"}, {"bands": {"levels": [0.8]}, "title": "A"}),
        ({"bands": None}, {"bands": {}}),
        ({"data": {"file": "a.csv"}}, {"data": {"file": "a.csv", "end": "2007Q1"}}),
        ({"variables": ["u", "m1", "p"]}, {"variables": {"u": "unemp", "m1": {}, "p": PRICES}}),
        ({"variables": ["p"]}, {"variables": {"p": PRICES}}),
        ({"variables": {"u": None, "p": None}}, {"variables": {"u": "unemp", "p": PRICES}}),
        (
            {"variables": {"m": "m1", "p": "pce"}},
            {"variables": {"p": PRICES | {"column": "pce"}, "u": "unemp", "m": "m1"}},
        ),
    ],
)
def test_a_variation_is_the_analysis_that_one_would_write_out(change, written_out):
    varied = analysis(a={"extends": "middle", **change}, middle={"extends": "base"}, base=BASE)
    plain = analysis(a=BASE | {"title": None} | written_out)
    assert (varied, list(varied["variables"])) == (plain, list(plain["variables"]))


@pytest.mark.parametrize(
    ("a", "comparisons", "message"),
    [
        ({"extends": "bass"}, {}, "a.extends: unknown analysis 'bass'. Did you mean 'base'"),
        ({"extends": "a"}, {}, "leads back here"),
        ({"extends": "base", "variables": ["p", "p"]}, {}, "'p' is listed twice"),
        ({"extends": "base", "model": {"lags": 2}}, {}, "analyses.a.model: max_lags applies"),
        (BASE, {"c": ["base", "b"]}, "comparisons.c: unknown analysis 'b'"),
        (BASE, {"c": ["base"]}, "comparisons.c: .* at least 2"),
        (BASE, {"c": ["a", "a"]}, "'a' is listed twice"),
        (BASE, {"../c": ["a", "base"]}, "cannot name a folder"),
    ],
)
def test_a_mistake_names_its_key(a, comparisons, message):
    with pytest.raises(InputError, match=message):
        Project.parse({"analyses": {"base": BASE, "a": a}, "comparisons": comparisons})
