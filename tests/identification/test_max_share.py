"""The shock of the largest share against reference numbers and a search over directions."""

import numpy as np
import pytest
from examples import said, var_sample
from restricted_examples import (
    BOOTSTRAPS,
    NO_DRAWS,
    check,
    coefficients,
    drawn,
    fitted,
    plain_responses,
    stationary,
)

import irfbands as ib


def max_share(target="y3", **window):
    return {"scheme": "max_share", "target": target, **window}


def target_rows(slopes, impact, window, summed):
    """Their squares add up to the target's variance. Cycles come from a Fourier transform."""
    path = plain_responses(slopes, impact, 1022 if "cycles" in window else 8)[:, 2]
    if "horizons" in window:
        first, last = window["horizons"]
        return (path.cumsum(axis=0) if summed else path)[first : last + 1]
    steps = np.arange(1, 512)
    steps = steps[(1023 / steps >= window["cycles"][0]) & (1023 / steps <= window["cycles"][1])]
    gain = 2 * np.sin(np.pi * steps / 1023)[:, None] if summed else 1
    rows = np.fft.fft(path, axis=0)[steps] / gain
    return np.vstack([rows.real, rows.imag])


def test_the_output_gap_in_the_data_of_svars_has_the_reference_shock(reference_data):
    result = ib.analyze(
        data={"file": reference_data / "studies/svars_usa.csv"},
        model={"lags": 6},
        identification=max_share("x", horizons=[0, 19]),
        **NO_DRAWS,
    )
    impact = coefficients(result, "impact").ravel()
    np.testing.assert_allclose(impact, [0.6408, -0.0140, -0.0524], atol=5e-5)
    assert check(result, "largest_share").statistic == pytest.approx(0.6230, abs=5e-5)


@pytest.mark.parametrize("summed", [False, True])
@pytest.mark.parametrize(
    "window", [{"horizons": [0, 8]}, {"horizons": [2, 4]}, {"cycles": [6, 32]}], ids=str
)
def test_no_direction_explains_more_and_the_best_of_many_comes_close(window, summed):
    keys = {"identification": max_share(**window), "cumulate": ["y3"] * summed}
    estimate = fitted(stationary(), **keys)
    rows = target_rows(estimate.fit.slopes, estimate.fit.factor, window, summed)
    own = np.linalg.solve(estimate.fit.factor, estimate.impact)[:, 0]
    tried = np.random.default_rng(0).standard_normal((100_000, 3))
    tried /= np.linalg.norm(tried, axis=1, keepdims=True)
    form = rows.T @ rows / np.square(rows).sum()
    shares, share = np.vecdot(tried @ form, tried), own @ form @ own
    assert own @ own == pytest.approx(1)
    assert shares.max() <= share < shares.max() + 1e-4
    result = ib.analyze(stationary(), lags=2, horizon=1, **keys, **NO_DRAWS)
    assert check(result, "largest_share").statistic == pytest.approx(share, abs=1e-9)


def test_on_impact_alone_it_is_the_cholesky_shock_of_the_target_ordered_first():
    own = fitted(stationary(), identification=max_share("y1", horizons=[0, 0]))
    np.testing.assert_allclose(own.responses, fitted(stationary()).responses[..., :1], atol=1e-12)


@pytest.mark.parametrize("method", [*BOOTSTRAPS, "posterior"])
@pytest.mark.parametrize("window", [{"horizons": [1, 5]}, {"cycles": [6, 32]}], ids=str)
def test_each_draw_has_its_own_best_shock_turned_towards_the_estimate(window, method):
    estimate = fitted(stationary(), identification=max_share(**window))
    models = drawn(estimate, method, 8).models
    for slopes, root, impact in zip(models.slopes, models.roots, models.impacts, strict=True):
        best = np.linalg.svd(target_rows(slopes, root, window, False), full_matrices=False)[2][0]
        best *= np.sign(best @ np.linalg.solve(root, estimate.impact))
        np.testing.assert_allclose(impact[:, 0], root @ best, atol=1e-8)


@pytest.mark.parametrize(("effect", "warns"), [(1.0, True), (0.4, False)])
def test_a_second_shock_that_explains_nearly_as_much_gets_a_warning(effect, warns):
    """y1 is its own shock and a multiple of the last y2, so the shares are as 1 to its square."""
    values = var_sample(1000, 0, np.array([[0, effect], [0, 0]]), np.eye(2))
    notes = said(lambda: fitted(values, identification=max_share("y1")))
    assert ("next shock explains nearly as much" in notes) == warns
