"""Published Bayesian VARs, on their authors' data.

The targets were computed apart from this package, and agree with the papers as far as those print
them. A simulated one is allowed its rounding, and about three of its Monte Carlo errors.
"""

import numpy as np
import pytest

import irfbands as ib
from irfbands.bands.quantiles import quantiles
from irfbands.config.analysis import Analysis, part_of
from irfbands.config.draws import Sampling
from irfbands.config.model import Specification
from irfbands.config.series import Cleaning
from irfbands.data.cleaning import clean
from irfbands.estimators.draws import draw
from irfbands.estimators.model import estimate_sample
from irfbands.estimators.request import Request


def estimate_of(frame, keys, **window):
    settings = Analysis.parse(keys)
    sample = clean(frame, part_of(settings, Cleaning, **window))
    return estimate_sample(sample, part_of(settings, Specification))


@pytest.fixture
def drawn(shipped, reference_data):
    def draws(name, file, count):
        keys = shipped(name, reference_data / file)
        data = keys.pop("data")
        estimate = estimate_of(ib.read_series(data.pop("file"), **data), keys)
        sampling = Sampling(n=count, **keys["draws"])
        return draw(Request("posterior", estimate, sampling, np.random.SeedSequence(1)))

    return draws


def assert_quantiles(draws, cell, *targets):
    """The median, and perhaps the 16% and 84% points."""
    values = draws.paths[:, *cell, 0]
    found = quantiles(values[None], draws.weights, np.array([0.5, 0.16, 0.84]))[: len(targets), 0]
    error = 1.5 * values.std() * np.sqrt(1 / draws.effective + 1 / 2000)
    np.testing.assert_allclose(found, targets, atol=0.005 + 3 * error)


def test_uhligs_responses(drawn):
    draws = drawn("uhlig", "studies/Uhlig2005_Data.xlsx", 8000)
    assert_quantiles(draws, (0, 5), 0.20, 0.09, 0.32)
    assert_quantiles(draws, (0, 0), 0.15, 0.00, 0.29)
    assert_quantiles(draws, (60, 0), 0.03, -0.16, 0.23)
    medians = {(12, 1): -0.14, (60, 1): -0.38, (12, 2): -1.79, (0, 4): -0.90, (0, 3): -0.57}
    for cell, median in medians.items():
        assert_quantiles(draws, cell, median)
    assert draws.search.acceptance == pytest.approx(0.048, abs=0.003)


def test_october_1979_makes_output_fall(drawn):
    draws = drawn("narrative", "studies/adrr_monetary.rda", 2000)
    assert_quantiles(draws, (24, 0), -0.12, -0.20, -0.03)
    assert_quantiles(draws, (0, 5), 0.35)


def test_the_weights_raise_the_share_of_optimism_in_stock_prices(shipped, reference_data):
    keys = shipped("optimism", reference_data / "studies/optimism.rda")
    estimate = estimate_of(ib.read_series(keys.pop("data")["file"]), keys)
    how = Sampling(n=10_000), np.random.SeedSequence(1)
    draws = draw(Request("posterior", estimate, *how, complete=True))
    shares = (np.square(draws.paths[..., 0]).sum(axis=1) / draws.error_variances[:, -1]).T
    weighted, plain = (quantiles(shares, w, np.array([0.5]))[0] for w in (draws.weights, None))
    np.testing.assert_allclose(weighted, [0.10, 0.27, 0.16, 0.19, 0.18], atol=0.015)
    np.testing.assert_allclose(plain, [0.09, 0.16, 0.16, 0.19, 0.17], atol=0.015)
    assert draws.effective == pytest.approx(7800, abs=100)


def test_kilians_contributions_to_the_price_of_oil(reference_data):
    data = {"file": reference_data / "kilian2009_data.txt", "first_period": "1973-02"}
    result = ib.analyze(data=data, model={"lags": 24}, horizon=1, draws={"methods": []})
    found = result.tables["history"].query("response == 'y3' and period in ('1980-12', '2007-12')")
    targets = [14.951, 1.840, 52.392, 13.723, 1.561, 43.927, -4.297, 36.924]
    np.testing.assert_allclose(found.contribution, targets, atol=0.0005)


@pytest.mark.parametrize(
    ("columns", "plain", "with_dummies"),
    [
        ([0, 1, 6], (0.4171, 1569.063), (0.587, 0.256, 0.798)),
        (slice(None), (0.1719, 3098.248), (0.355, 0.161, 0.722)),
    ],
)
def test_the_tightness_of_giannone_lenza_and_primiceri(
    reference_data, columns, plain, with_dummies
):
    frame = ib.read_series(reference_data / "studies/glp_DataSW.mat").iloc[:, columns]
    for dummies, targets in ((False, plain), (True, with_dummies)):
        prior = {
            "name": "minnesota",
            "sum_of_coefficients": dummies,
            "initial_observation": dummies,
        }
        found = estimate_of(frame, {"model": {"lags": 5, "prior": prior}}).fit.prior.values
        np.testing.assert_allclose(found[: len(targets)], targets, atol=0.0005)


def test_the_pandemic_of_lenza_and_primiceri(reference_data):
    frame = ib.read_series(reference_data / "studies/lenza_primiceri_May2021.xlsx")
    deflators = {"PCE": "PCEPI", "PCES": "DSERRG3M086SBEA"}
    variables = {"UNRATE": {}} | {
        name: {"divide_by": deflators.get(name), "transform": "log", "scale": 100}
        for name in ("PAYEMS", *deflators, *deflators.values(), "PCEPILFE")
    }
    model = {"lags": 13, "prior": {"name": "minnesota", "pandemic": "2020-03"}}
    found = estimate_of(frame, {"variables": variables, "model": model}, start="1988-12").fit.prior
    np.testing.assert_allclose(found.values[:5], [0.121, 16.3, 63.0, 19.8, 0.79], rtol=0.005)
