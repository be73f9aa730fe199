"""Mixed zeros against the schemes that they contain, gretl and SciPy."""

import numpy as np
import pytest
from examples import covariance_of, matrix_of
from hypothesis import given
from hypothesis import strategies as st
from restricted_examples import (
    BOOTSTRAPS,
    NAMES,
    NO_DRAWS,
    check,
    coefficients,
    cointegrated,
    covariance_on_a_surface,
    drawn,
    fitted,
    plain_responses,
    regression,
    stationary,
    vecm,
    zero,
)
from scipy import optimize

import irfbands as ib


def zeros(**restrictions):
    return {"scheme": "zeros", "restrictions": restrictions}


def triangular(horizons):
    """Each shock raises its own variable there."""
    up = [{"response": name, "sign": "positive", "horizons": horizons} for name in NAMES]
    above = [[zero(name, horizons) for name in NAMES[:count]] for count in range(3)]
    return zeros(**{name: [*above[j], up[j]] for j, name in enumerate(NAMES)})


@pytest.mark.parametrize(("twin", "horizons"), [("cholesky", 0), ("long_run", "long_run")])
def test_triangular_zeros_give_the_estimate_covariance_and_draws_of_their_scheme(twin, horizons):
    both = [
        fitted(stationary(), identification=x, cumulate=["y1"])
        for x in (triangular(horizons), {"scheme": twin})
    ]
    np.testing.assert_allclose(*(x.responses for x in both), atol=1e-10)
    for method in ("standard", "robust"):
        np.testing.assert_allclose(*(matrix_of(covariance_of(x, method)) for x in both), atol=1e-7)
    for method in (*BOOTSTRAPS, "posterior"):
        np.testing.assert_allclose(*(drawn(x, method).paths for x in both), atol=1e-8)


def test_the_over_identified_example_has_the_numbers_that_gretl_prints(reference_data):
    """gretl divides Σ by 141, and we by 133. Its ratio counts 160 periods, and ours 151."""
    result = ib.analyze(
        data={"file": reference_data / "studies/blquah.csv"},
        model={"lags": 8, "trend": "ct"},
        identification=zeros(DY=[zero("DY")], U=[zero("DY", "long_run")]),
        **NO_DRAWS,
    )
    impact, printed = coefficients(result, "impact"), [[0, -0.909033], [-0.230192, 0.199859]]
    signs = np.sign(impact[1] * printed[1])
    np.testing.assert_allclose(impact * signs * np.sqrt(133 / 141), printed, atol=1e-6)
    test = check(result, "over_identification_asymptotic")
    assert (test.statistic * 160 / 151, test.df) == pytest.approx((0.642254, 1), abs=1e-6)


def test_more_zeros_than_needed_give_the_peak_that_scipy_finds():
    scheme = zeros(y1=[zero("y3", 1)], y2=[zero("y1")], y3=[zero("y1"), zero("y2", "long_run")])
    estimate = fitted(stationary(), model={"lags": 1}, identification=scheme)
    slopes, factor = estimate.fit.slopes, estimate.fit.factor

    def conditions(x):
        b = x.reshape(3, 3)
        return [(slopes @ b)[2, 0], *b[0, 1:], np.linalg.solve(np.eye(3) - slopes, b)[1, 2]]

    def loss(x):
        b = x.reshape(3, 3)
        return 2 * np.linalg.slogdet(b)[1] + np.square(np.linalg.solve(b, factor)).sum()

    held = {"type": "eq", "fun": conditions}
    twin = optimize.minimize(loss, factor.ravel(), constraints=held, tol=1e-14).x.reshape(3, 3)
    np.testing.assert_allclose(estimate.impact, twin * np.sign(twin.diagonal()), atol=1e-5)


HORIZONS = st.sampled_from([0, 1, 3, "long_run"])


@given(HORIZONS, HORIZONS, HORIZONS, st.booleans(), st.sampled_from(BOOTSTRAPS))
def test_zeros_at_any_horizons_hold_in_each_draws_own_model(first, second, third, summed, method):
    cells = [(first, 0, 1), (second, 0, 2), (third, 1, 2)]
    scheme = zeros(y2=[zero("y1", first)], y3=[zero("y1", second), zero("y2", third)])
    estimate = fitted(stationary(), identification=scheme, cumulate=["y1"] * summed)
    draws = drawn(estimate, method, 8)
    models = draws.models
    for path, slopes, impact, root in zip(
        draws.paths, models.slopes, models.impacts, models.roots, strict=True
    ):
        twin = plain_responses(slopes, impact)
        twin[:, 0] = twin[:, 0].cumsum(axis=0) if summed else twin[:, 0]
        total = np.linalg.solve(np.eye(3) - slopes[:, :3] - slopes[:, 3:], impact)
        np.testing.assert_allclose(path, twin, atol=1e-9)
        np.testing.assert_allclose(impact @ impact.T, root @ root.T, atol=1e-9)
        for step, i, j in cells:
            assert abs(total[i, j]) < 1e-9 if step == "long_run" else path[step, i, j] == 0


def test_a_later_zero_has_a_band_of_zero_width_from_every_source():
    scheme = zeros(y2=[zero("y1", 2)], y3=[zero("y1"), zero("y2")])
    bands = ib.analyze(
        stationary(), identification=scheme, lags=2, horizon=3, draws={"n": 100}
    ).bands.query("response == 'y1' and shock == 'y2'")
    assert bands.source.nunique() == 2
    assert not bands.query("horizon == 2")[["estimate", "lower", "upper"]].to_numpy().any()
    assert bands.query("horizon != 2").eval("upper - lower").min() > 0.001


def test_the_covariance_with_a_later_zero_agrees_with_numerical_derivatives():
    """The last shock is orthogonal to two rows of the Cholesky responses: a cross product."""
    frame, scheme = stationary(), zeros(y2=[zero("y1")], y3=[zero("y1", 1), zero("y2")])
    estimate, plain = fitted(frame, identification=scheme), fitted(frame)
    point = np.linalg.lstsq(*regression(frame, 2))[0].T.ravel()
    sigma = plain.impact @ plain.impact.T
    inner = covariance_on_a_surface(frame, 2, lambda x: x.reshape(3, 7), point, sigma)

    def last_shock(flat):
        responses = flat.reshape(7, 3, 3)
        direction = np.cross(responses[1, 0], responses[0, 1])
        return (responses @ direction).ravel() / np.linalg.norm(direction)

    jacobian = optimize.approx_fprime(plain.responses.ravel(), last_shock)
    expected, root = jacobian @ inner @ jacobian.T, covariance_of(estimate).root[..., 2]
    root = root.reshape(len(root), -1)
    np.testing.assert_allclose(root.T @ root, expected, atol=1e-5 * expected.max())


@pytest.mark.parametrize("method", BOOTSTRAPS)
def test_a_transitory_shock_of_a_vecm_dies_out_in_each_draw(method):
    scheme = zeros(y2=[zero("y1", "long_run")], y3=[zero(name, "long_run") for name in NAMES])
    estimate = fitted(cointegrated(300), model=vecm(), identification=scheme, horizon=400)
    limits = drawn(estimate, method, 32).paths[:, -1]
    np.testing.assert_allclose(limits[:, :, 2], 0, atol=1e-9)
    np.testing.assert_allclose(limits[:, 0, 1], 0, atol=1e-9)
    assert np.abs(limits[:, 0, 0]).min() > 0.1


def test_a_zero_that_the_zeros_on_lags_imply_is_exact_in_the_estimate_and_its_bands():
    restrictions = {"y2": [zero("y1", "long_run")], "y3": [zero("y1"), zero("y2", "long_run")]}
    result = ib.analyze(
        stationary(),
        model={"lags": 2, "drop_lags": {"y1": ["y2", "y3"]}},
        identification={"scheme": "zeros", "restrictions": restrictions},
        draws={"n": 400},
        horizon=4,
    )
    path = result.bands.query("response == 'y1' and shock == 'y2'")
    assert len(path) and not path[["estimate", "lower", "upper"]].to_numpy().any()
