"""The methods paragraph, and what it cites."""

import re

import pytest
from examples import instrumented_sample, monetary

import irfbands as ib
from irfbands.config.methods import BAND_METHODS, DRAW_METHODS, KINDS, SCHEMES
from irfbands.rendering.chapter import Chapter
from irfbands.rendering.text.citations import WORKS
from irfbands.rendering.text.facts import facts_of
from irfbands.rendering.text.paragraph import figure_note, methods_paragraph

POLICY = [{"response": "infl", "sign": "zero"}, {"date": "1979Q4", "sign": "positive"}]
BAYESIAN = {
    "model": {"lags": 1, "prior": {"name": "minnesota", "tightness": 0.3, "pandemic": "1980Q2"}},
    "identification": {"scheme": "sign", "restrictions": {"policy": POLICY}},
    "draws": {"n": 300},
}


def paragraph_of(result, **more):
    return methods_paragraph(result, facts_of(Chapter("", result)) | more)


@pytest.mark.parametrize(
    ("keys", "said", "cited"),
    [
        (
            {
                "data": {"exclude": ["1980Q2"]},
                "model": {"lags": "bic", "max_lags": 1},
                "identification": {"scheme": "long_run"},
                "draws": {"n": 300},
                "bands": {"family": "shock", "horizons": [1, 3], "levels": 0.8},
            },
            "a VAR with one lag and a constant|chosen by BIC|without 1980Q2|300 draws"
            "|of the draws come from the same model with 7 lags and a quadratic trend"
            "|80% sup-t confidence band (|all responses to one shock, over horizons 1 to 3",
            ["blanchard1989", "montielolea2019"],
        ),
        (
            {"draws": {"methods": ["residual"], "n": 200}, "bands": {"methods": ["hall"]}},
            "drawn with replacement. We report the 68% and 90% Hall confidence bands, which",
            [],
        ),
        (
            {
                "frame": instrumented_sample(),
                "variables": ["y1", "y2"],
                "external": ["z"],
                "model": {"estimator": "lp", "lags": 2},
                "identification": {"scheme": "instrument"},
                "draws": {"methods": []},
                "covariance": {"method": "hac"},
            },
            "estimate local projections with 2 lags|augment them, in levels and on each"
            "|z as an instrument for y1|First stage: F =|HAC",
            ["jorda2005", "montielolea2021", "stock2018", "montielolea2019"],
        ),
        (
            BAYESIAN,
            "tightness is 0.3. From 1980Q2|on the rotations (Uhlig 2005). Each shock"
            "|we impose: infl is zero at horizon 0; the shock is positive in 1979Q4 (Antol",
            [
                *("giannone2015", "lenza2022", "uhlig2005", "antolindiaz2018", "arias2018"),
                *("inoue2022", "sims1999", "montielolea2019"),
            ],
        ),
    ],
)
def test_the_paragraph_states_the_analysis_and_its_bibtex_has_what_it_cites(keys, said, cited):
    paragraph = paragraph_of(ib.analyze(**{"frame": monetary(), "horizon": 4} | keys))
    assert [words for words in said.split("|") if words not in paragraph.plain] == []
    assert re.findall(r"@\w+\{(\w+),", paragraph.bibtex) == cited
    assert ",".join(re.findall(r"\\citep\{(.*?)\}", paragraph.latex)) == ",".join(cited)


def test_the_note_keeps_the_capitals_of_names_and_leaves_our_reasons_to_the_report():
    result = ib.analyze(monetary(), horizon=4, **BAYESIAN)
    facts = facts_of(Chapter("", result))
    note = figure_note(result, facts).plain
    assert "is the central model (Inoue and Kilian)." in note
    assert "set-identified" in facts["Uncertainty"]
    assert "set-identified" not in note + paragraph_of(result).plain


def test_a_fact_without_a_sentence_is_stated_and_names_stay_text():
    variables = {"infl": {"label": r"\citep{x} 5%"}}
    result = ib.analyze(monetary(), variables=variables, draws={"methods": []})
    assert "Prior: tight." in paragraph_of(result, Prior="tight").plain
    assert r"the \textbackslash{}citep\{x\} 5\% shock" in figure_note(result, {}).latex


def test_the_paragraph_says_how_series_enter_and_keeps_the_punctuation_of_names():
    frame = monetary().abs().add(1).set_axis(["a", "b", "c"], axis=1)
    frame["oil, in dollars"] = frame.a.to_numpy()[::-1]
    variables = {
        "a": {"transform": "dlog", "label": "Prices; core"},
        "b": {"transform": "dlog"},
        "c": {"transform": "log", "demean": ["1980Q1"], "detrend": True},
    }
    oil = {"oil, in dollars": {"transform": "diff"}}
    keys = {"exogenous": oil, "model": {"lags": 1}, "draws": {"methods": []}}
    text = paragraph_of(ib.analyze(frame, variables=variables, **keys)).plain
    assert "a VAR with one lag, a constant and exogenous oil, in dollars." in text
    assert "The variables are Prices; core (" in text
    assert "We obtain Prices; core and b by taking log differences." in text
    assert "We obtain oil, in dollars by taking differences." in text
    removed = "a mean that shifts in 1980Q1 and a linear trend"
    assert f"We obtain c by taking logs, then removing {removed}." in text


def test_each_work_is_cited_for_methods_that_exist_in_bibtex_that_is_ascii():
    folders = {kind.folder for kind in KINDS.values()} | {"lag_augmented"}
    known = {"scheme": SCHEMES, "draws": DRAW_METHODS, "band": BAND_METHODS, "estimator": folders}
    known["prior"] = {"minnesota", "pandemic"}
    known["sign"] = {"zero", "narrative", "centre"}
    for work in WORKS:
        assert work.bibtex.isascii()
        for kind, name in (entry.split(":") for entry in work.cited_for.split()):
            assert name in known[kind]
