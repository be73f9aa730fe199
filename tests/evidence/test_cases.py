"""The processes that are fitted to real data, and the page that is built from them."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import irfbands as ib
from evidence.cases import CASES, Case
from evidence.page import render_page
from evidence.processes import PROCESSES
from evidence.running import run_case
from evidence.truths import real_series, truth_of
from evidence.worlds import analysis_of, world_of
from irfbands.estimators.model import estimate_model

LP = {"model": {"estimator": "lp"}}


@pytest.mark.parametrize("errors", ["gaussian", "volatility", "blocks"])
def test_each_kind_of_error_has_unit_variance_on_average_over_the_dates(errors):
    generator = np.random.default_rng(0)
    shocks = np.array([truth_of("money").draw_shocks(errors, generator) for _ in range(1000)])
    np.testing.assert_allclose(np.cov(shocks.reshape(-1, 4).T), np.eye(4), atol=0.05)
    by_date = shocks[..., 3].std(axis=0)
    assert (by_date.max() / by_date.min() > 4) == (errors == "volatility")


@pytest.mark.parametrize(
    ("keys", "series"),
    [
        ({}, None),
        ({"identification": {"scheme": "instrument"}}, "noisy"),
        (LP | {"identification": {"scheme": "observed"}}, "noisy"),
        (LP | {"identification": {"scheme": "observed"}}, "30"),
        (LP | {"identification": {"scheme": "observed"}}, "sparse"),
    ],
)
def test_the_estimates_on_impact_centre_on_a_worlds_truth(keys, series):
    case = Case("", "", "money", "gaussian", 0, keys=keys, series=series)
    specification = analysis_of(case).model_copy(update={"horizon": 0})
    world = world_of(case, specification)
    samples = (world.sample(np.random.default_rng(seed)) for seed in range(100))
    impacts = np.array([estimate_model(each, specification).responses for each in samples])
    assert np.all(
        np.abs(impacts.mean(axis=0) - world.responses) <= 0.6 * impacts.std(axis=0) + 1e-12
    )


def test_both_sizes_from_one_set_of_draws_are_those_of_two_analyses():
    case = Case("", "", "money", "volatility", 3, draws={"n": 200}, both_sizes=True)
    unit = replace(case, both_sizes=False, keys={"identification": {"shock_size": "unit"}})
    columns = ["coverage", "mean_width"]
    np.testing.assert_allclose(run_case(case).query("unit")[columns], run_case(unit)[columns])


def test_a_missing_file_is_named_with_the_variable_that_finds_it(monkeypatch, tmp_path):
    monkeypatch.setenv("IRFBANDS_REFERENCE_DATA", str(tmp_path))
    with pytest.raises(ib.InputError, match=r"fred_qd\.csv.*IRFBANDS_REFERENCE_DATA"):
        truth_of.__wrapped__("spending")


@pytest.mark.usefixtures("reference_data")
@pytest.mark.parametrize("name", PROCESSES)
def test_each_process_gives_back_its_data_from_its_own_shocks(name):
    truth = truth_of(name)
    assert truth.slopes.shape[1] == len(PROCESSES[name].variables) * PROCESSES[name].lags
    data = real_series(PROCESSES[name].data, PROCESSES[name].variables)
    np.testing.assert_allclose(truth.series(truth.shocks @ truth.factor.T), data, atol=1e-5)


def test_the_page_is_built_from_the_results_of_each_kind_of_case():
    """On the bundled process, which needs no other file."""
    kinds = {(case.group, case.condition, case.errors): case for case in CASES.values()}
    results = pd.concat(
        run_case(
            replace(
                case,
                replications=1,
                process="money" if case.process in PROCESSES else case.process,
                draws={**case.draws, "n": 900 if case.group in ("others", "grabowski") else 200},
                keys={} if case.condition.startswith("long_run") else case.keys,
            )
        )
        for case in kinds.values()
    )
    page = render_page(results.assign(coverage=0.87, rate=0.02))
    assert "| `volatility` | The default | 1 | 87.0 (87.0–87.0) | 3.0 |" in page
    assert "| Proxy VAR | `money` | 1 | 13.0 (13.0–13.0) |" in page
    assert "| Few events | 2.0 (2.0–2.0) | Two events | 2.0 (2.0–2.0) |" in page
