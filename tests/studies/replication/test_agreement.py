import numpy as np
import pandas as pd
import pytest

from irfbands.studies.replication.comparison import agreement


def held(generator, coverage, replications):
    """Three processes of ten cells, which miss together within a replication."""
    return 100.0 * (generator.random((3, replications, 1)) < coverage)


@pytest.mark.parametrize("spread", [0.0, 0.06])
def test_squared_coverage_error_predicts_the_larger_run_within_its_standard_error(spread):
    generator, coverage = np.random.default_rng(0), 0.9 + spread * np.linspace(-1, 1, 10)
    ours, errors = np.transpose(
        [
            agreement.squared_coverage_error(held(generator, coverage, 200), 95, 2000)
            for _ in range(400)
        ]
    )
    theirs = [np.square(held(generator, coverage, 2000).mean(axis=1) - 95).mean() for _ in ours]
    assert ours.mean() == pytest.approx(np.mean(theirs), rel=0.06)
    assert errors.mean() == pytest.approx(np.std(ours - theirs), rel=0.2)


def test_simulation_noise_is_not_counted_as_coverage_error():
    exact = 100.0 * (np.random.default_rng(0).random((50, 200, 40)) < 0.95)
    raw = np.square(exact.mean(axis=1) - 95).mean()
    adjusted, _ = agreement.squared_coverage_error(exact, 95, 2000)
    assert raw == pytest.approx(95 * 5 / 200, rel=0.1)
    assert adjusted == pytest.approx(95 * 5 / 2000, abs=0.2)


def test_share_error_is_the_spread_of_the_difference_of_two_runs():
    generator = np.random.default_rng(0)
    ours, theirs = (generator.binomial(count, 0.9, 5000) / count for count in (200, 2000))
    errors = agreement.share_error(ours, 200, theirs, 2000)
    assert errors.mean() == pytest.approx(np.std(ours - theirs), rel=0.03)


def test_cell_names_give_their_keys_back():
    table = pd.DataFrame({"phi": [-0.5, 1.0], "band": ["hdr_w", "wald"]})
    cells = pd.DataFrame({"cell": agreement.cell_names(table, ["phi", "band"])})
    assert agreement.cell_keys(cells).to_numpy().tolist() == [
        ["phi=-0.5, band=hdr_w", "-0.5", "hdr_w"],
        ["phi=1.0, band=wald", "1.0", "wald"],
    ]
