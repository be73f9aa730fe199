from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from irfbands.base import notes
from irfbands.config.draws import Sampling
from irfbands.config.model import Specification
from irfbands.config.setups import ALPHAS, SETUPS
from irfbands.estimators.draws import draw
from irfbands.estimators.model import estimate_model
from irfbands.estimators.request import Request
from irfbands.estimators.var.dynamics import roots
from irfbands.studies.replication.comparison import agreement
from irfbands.studies.replication.experiments import (
    ar1,
    bond_spreads,
    grabowski,
    lutkepohl,
    records,
)
from irfbands.studies.replication.experiments.kilian import bivariate
from irfbands.studies.replication.experiments.shard import run_shard
from irfbands.studies.worlds import var_world


def test_designs_have_the_settings_of_the_printed_tables():
    printed = pd.concat(map(agreement.printed, ["lsw2016_dgp1", "lsw2016_dgp2"]))
    for table, rows in printed.groupby("table"):
        design = SETUPS[f"lutkepohl_{table}"].arguments
        order = "estimated" if design["max_lags"] else "known"
        settings = rows[["T", "H", "lag_order"]].drop_duplicates().to_numpy().tolist()
        assert settings == [[design["rows"], design["horizon"], order]]
        assert set(rows.phi.dropna()) == set(design["phis"] or ())
    blocks = agreement.printed("gsw2018")[["lag_order", "p", "T"]].itertuples(index=False)
    names = {"grabowski_{}_p{}_T{}".format(*block) for block in blocks}
    assert names == {name for name in SETUPS if name.startswith("grabowski")}


@pytest.mark.parametrize("lags", [1, 2])
def test_the_outermost_alphas_give_unit_roots(lags):
    for alpha in (ALPHAS[lags][0], ALPHAS[lags][-1]):
        assert np.abs(roots(bivariate(alpha, lags).slopes)).max() == pytest.approx(1)


@pytest.mark.parametrize(
    ("name", "fewer"),
    [
        ("lutkepohl_1", {"phis": [0.9], "draws": 300}),
        ("grabowski_estimated_p2_T30", {"alphas": [0.7], "draws": 500}),
        ("sims_zha_coverage", {}),
        ("sims_zha_ar1", {}),
    ],
)
def test_outcomes_depend_on_the_seed_and_not_on_the_sharding(name, fewer):
    def outcomes(seed, *spans):
        design = SETUPS[name]
        arguments = {**design.arguments, **fewer}
        settings = {"experiment": design.experiment, "seed": seed, "arguments": arguments}
        return pd.concat([run_shard(settings, span)[0] for span in spans], ignore_index=True)

    whole = outcomes(1, range(3))
    pd.testing.assert_frame_equal(whole, outcomes(1, range(1), range(1, 3)), check_exact=True)
    assert not whole.equals(outcomes(2, range(3)))


@pytest.mark.parametrize(("name", "phis"), [("lutkepohl_1", [0.5, 1.0]), ("lutkepohl_2", None)])
def test_sharing_with_the_known_order_changes_no_outcome(name, phis):
    def outcomes(setup, **given):
        arguments = {**setup.arguments, "phis": phis, "draws": 300}
        return lutkepohl.run(1, range(6 if phis else 2), **arguments, **given)

    known, alone = outcomes(SETUPS[name].twin()), outcomes(SETUPS[name])
    pd.testing.assert_frame_equal(outcomes(SETUPS[name], known=known), alone, rtol=1e-9)
    taken = outcomes(SETUPS[name], known=known.assign(width=-1.0)).width < 0
    assert taken.any()
    assert (taken == np.isclose(known.width, alone.width)).all()


def test_lutkepohls_draws_are_the_users_with_the_papers_divisor():
    specification = Specification.parse({"model": {"lags": 1}, "horizon": 10})
    design = var_world(bivariate(0.9), 50, specification).sample(np.random.default_rng(0))
    estimate, seed = estimate_model(design, specification), np.random.SeedSequence(0)
    request = Request("bias_corrected", estimate, Sampling(n=200), seed)
    with notes.collecting():
        ours, users = lutkepohl.paper_draws(request), draw(request)
    np.testing.assert_allclose(ours.paths, np.sqrt(46 / 49) * users.paths)
    assert (ours.wald < users.wald).all()


@pytest.mark.parametrize("model", [{"lags": 2}, {"lags": "aicc", "max_lags": 4}])
def test_shared_bootstraps_give_the_users_draws_with_the_papers_divisor(model):
    specification = Specification.parse({"model": model, "horizon": 10})
    design = var_world(bivariate(0.5, 2), 50, specification).sample(np.random.default_rng(0))
    estimate = estimate_model(design, specification)
    sampling = Sampling(n=300, initial="random", reselect_lags="max_lags" in model)
    request = Request("", estimate, sampling, np.random.SeedSequence(0))
    methods = ("mirror", "mirror_percentile", "mirror_percentile_bc", "bias_corrected")
    with notes.collecting():
        for method, shared in zip(methods, grabowski.paper_draws(request), strict=True):
            own = draw(replace(request, method=method))
            lags = np.full(300, 2) if own.lags is None else own.lags
            scale = np.sqrt((50 - lags) / (50 - lags - 1))
            np.testing.assert_allclose(shared.paths, (own.paths.T * scale).T, atol=1e-10)


def test_missed_bits_give_each_horizon_back():
    outside = np.random.default_rng(0).random((5, 11, 2, 2)) < 0.3
    held = records.held_by_horizon(records.missed_bits(outside), 10)
    np.testing.assert_array_equal(held, ~outside.transpose(0, 2, 3, 1))


def test_classical_interval_inverts_a_test_of_the_stated_size():
    generator = np.random.default_rng(0)
    limits = np.mean([ar1.intervals(generator)[0] for _ in range(30)], axis=0)
    shocks = generator.standard_normal((60, 50_000))
    errors, information = ar1.least_squares_errors(limits, shocks)
    observed = (ar1.ESTIMATE - limits[:, None]) / ar1.STANDARD_ERROR
    below = (errors * np.sqrt(information) < observed).mean(axis=1)
    assert below == pytest.approx([0.84, 0.16], abs=0.01)


def test_shipped_bond_spread_sample_is_the_simulated_one(pytestconfig):
    shipped = pd.read_csv(pytestconfig.rootpath / "config" / "bond_spreads_simulated.csv")
    pd.testing.assert_frame_equal(shipped, bond_spreads.simulated_sample(), atol=2e-4)
