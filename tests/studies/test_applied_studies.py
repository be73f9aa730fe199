"""The shipped configs give their studies' numbers, from the authors' own files."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.io import loadmat

import irfbands as ib
from evidence.applied_running import with_references
from irfbands.config.project import read_yaml

CONFIGS = Path(__file__).parents[2] / "config"


def analysed(config, name, **changes):
    keys = read_yaml(CONFIGS / f"{config}.yaml")["analyses"][name]
    keys |= {"data": with_references(keys["data"]), "draws": {"methods": []}}
    return ib.analyze(**keys | changes)


def path(table, response, shock=None, column="estimate"):
    rows = table[(table.response == response) & (table.shock == (shock or table.shock.iloc[0]))]
    return rows[column].to_numpy()


@pytest.mark.usefixtures("reference_data")
def test_ramey_and_zubairys_multipliers():
    news = analysed("ramey_zubairy", "news").responses
    np.testing.assert_allclose(path(news, "output")[[8, 16]], [0.66896111, 0.70961106], atol=5e-9)
    both = analysed("ramey_zubairy", "two_instruments").responses
    states = [path(both, "output", f"spending ({state})")[8] for state in ("above", "below")]
    np.testing.assert_allclose(states, [0.635759, 0.351187], atol=5e-7)
    linear = analysed("ramey_zubairy", "two_instruments", state=None).responses
    assert path(linear, "output")[8] == pytest.approx(0.45094522, abs=5e-9)


@pytest.mark.usefixtures("reference_data")
def test_jordas_panel():
    table = analysed("jorda_schularick_taylor", "macrohistory").responses
    own, rate = (path(table, "growth", shock) for shock in ("growth", "rate"))
    expected = [0.2100997, 0.0551249, -0.0762001, -0.1599185, -0.0047023]
    np.testing.assert_allclose([*own[[1, 3, 5]], *rate[[2, 4]]], expected, atol=5e-8)


@pytest.mark.usefixtures("reference_data")
def test_rameys_projections_on_romer_and_romers_shocks():
    result = analysed("romer_romer", "romer_romer", horizon=24, covariance={"method": "hac"})
    last = result.tables["t_ratios"].query("horizon == 24")
    np.testing.assert_allclose(last.estimate, [-0.1783, -1.4564, 0.3761, -0.0871], atol=5e-5)
    errors = last.se * np.sqrt(331 / (331 - 18))  # hers allow for the degrees of freedom
    np.testing.assert_allclose(errors, [0.3124, 0.5917, 0.1234, 0.3749], atol=5e-5)


def test_montiel_olea_stock_and_watsons_sets(reference_data):
    stored = loadmat(reference_data / "studies" / "msw_oil_output_95.mat", simplify_cells=True)
    bands = analysed("montiel_olea_stock_watson", "oil_supply").bands
    sets = bands.query("method == 'anderson_rubin' and level == 0.95")
    for ours, theirs in (("lower", "MSWlbound"), ("upper", "MSWubound")):
        np.testing.assert_allclose(sets[ours], stored["InferenceMSW"][theirs].ravel(), atol=1e-7)
    assert path(sets, "price", column="upper")[0] == pytest.approx(0.9774, abs=5e-5)


def test_kaenzigs_responses_and_first_stage(reference_data):
    result = analysed("kaenzig", "oil_news")
    stored = loadmat(reference_data / "studies" / "kaenzig_IRFsbench.mat")["IRFs_base"]
    np.testing.assert_allclose(result.responses.estimate, stored.T.ravel(), atol=1e-6)
    stage = result.tables["first_stage"][["f", "robust_f", "rows"]]
    pd.testing.assert_frame_equal(
        stage, pd.DataFrame({"f": [22.67], "robust_f": 10.55, "rows": 516}), atol=5e-3
    )
