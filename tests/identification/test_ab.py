"""The AB model against printed numbers, and against the schemes that it contains."""

import numpy as np
import pytest
from examples import EQUATIONS, a0_sample, covariance_of, matrix_of, said
from restricted_examples import (
    BOOTSTRAPS,
    NO_DRAWS,
    check,
    coefficients,
    drawn,
    fitted,
    stationary,
    west_german,
)

import irfbands as ib
from irfbands.estimators.var.checks.classical import classical_checks

F = "free"
DIAGONAL = [[F, 0, 0], [0, F, 0], [0, 0, F]]
TRIANGULAR = [[F, 0, 0], [F, F, 0], [F, F, F]]
UNIT_TRIANGULAR = [[1, 0, 0], [F, 1, 0], [F, F, 1]]


def ab(**matrices):
    return {"scheme": "ab", **matrices}


def with_elasticity(value):
    """Blanchard and Perotti's pattern."""
    return ab(a=[[1, 0, -value], [0, 1, 0], [F, F, 1]], b=[[F, F, 0], [0, F, 0], [0, 0, F]])


def test_the_is_lm_model_has_the_numbers_that_gretl_prints(reference_data):
    """gretl divides Σ by 98, and we by 94. Its A is up to 4e-5 off the exact solution, and is
    rounded here to four digits."""
    result = ib.analyze(
        data={"file": reference_data / "studies/islm.csv"},
        model={"lags": 4, "trend": "ct"},
        identification=ab(a=[[1, F, 0], [F, 1, F], [0, 0, 1]], b=DIAGONAL),
        **NO_DRAWS,
    )
    a, b = (coefficients(result, name) for name in "ab")
    np.testing.assert_allclose(a[[0, 1, 1], [1, 0, 2]], [-0.03976, -0.1442, 0.7322], atol=9e-5)
    sigma = coefficients(result, "residual_covariance")
    np.testing.assert_allclose(a @ sigma @ a.T, b @ b.T, atol=1e-15)
    printed = np.diag([0.6718, 0.8581, 0.5557])
    np.testing.assert_allclose(100 * b * np.sqrt(94 / 98), printed, atol=5e-5)


def test_the_canadian_a_model_has_the_numbers_of_vars(reference_data):
    result = ib.analyze(
        data={"file": reference_data / "canada.csv"},
        model={"lags": 2},
        identification=ab(a=[[F, 0, 0, 0], [F, F, 0, 0], [0, 0, F, 0], [F, 0, 0, F]]),
        **NO_DRAWS,
    )
    stored = np.diag([2.756, 1.533, 1.282, 4.882])
    stored[[1, 3], 0] = 0.087, 2.562
    np.testing.assert_allclose(coefficients(result, "a"), stored, atol=5e-4)
    assert check(result, "over_identification").df == 4


def test_statas_example_has_its_coefficients_likelihood_and_ratio(reference_data):
    """Stata divides Σ by 73, and we by 66."""
    frame, keys = west_german(reference_data)[:"1978Q4"], {"lags": 2, **NO_DRAWS}
    exact = ib.analyze(frame, identification=ab(a=UNIT_TRIANGULAR, b=DIAGONAL), **keys)
    below = coefficients(exact, "a")[np.tril_indices(3, -1)]
    np.testing.assert_allclose(below, [-0.03363, -0.04358, -0.42477], atol=5e-6)
    variances = coefficients(exact, "b").diagonal() ** 2 * 66 / 73
    likelihood = -73 / 2 * np.log(2 * np.pi * np.e * variances).sum()
    assert likelihood == pytest.approx(606.307, abs=5e-4)
    assert "over_identification" not in set(exact.tables["diagnostics"].check)
    scheme = ab(a=[[1, 0, 0], [0, 1, 0], [F, F, 1]], b=DIAGONAL)
    test = check(ib.analyze(frame, identification=scheme, **keys), "over_identification")
    assert (test.statistic, test.df) == pytest.approx((1.291, 1), abs=5e-4)


@pytest.mark.parametrize(
    "scheme", [ab(a=TRIANGULAR), ab(b=TRIANGULAR), ab(a=UNIT_TRIANGULAR, b=DIAGONAL)]
)
def test_a_triangular_pattern_is_choleskys_in_estimate_covariance_and_draws(scheme):
    own, twin = fitted(stationary(), identification=scheme), fitted(stationary())
    np.testing.assert_allclose(own.responses, twin.responses, atol=1e-9)
    np.testing.assert_allclose(*(matrix_of(covariance_of(x)) for x in (own, twin)), atol=1e-7)
    for method in (*BOOTSTRAPS, "posterior"):
        np.testing.assert_allclose(*(drawn(x, method).paths for x in (own, twin)), atol=1e-8)


def test_an_over_identified_a_model_is_that_of_the_scheme_a0():
    a = [[F if f"y{j}" in held else 0 for j in range(1, 5)] for held in EQUATIONS.values()]
    schemes = ab(a=a), {"scheme": "a0", "equations": EQUATIONS}
    own, twin = (fitted(a0_sample(), identification=x, horizon=2) for x in schemes)
    np.testing.assert_allclose(own.responses, twin.responses, atol=1e-8)
    np.testing.assert_allclose(*(matrix_of(covariance_of(x)) for x in (own, twin)), atol=1e-8)
    np.testing.assert_allclose(*(drawn(x, "residual").paths for x in (own, twin)), atol=1e-7)


@pytest.mark.parametrize("method", BOOTSTRAPS)
@pytest.mark.parametrize("value", [2.08, -0.5, -2])
def test_a_fixed_elasticity_holds_in_each_draw_whose_shocks_give_its_covariance(value, method):
    """The third shock does not move y1 - value y3. That sum is the instrument for y1 in the third
    equation, and at -2 so weak a one that the coefficient changes sign through infinity."""
    models = drawn(fitted(stationary(), identification=with_elasticity(value)), method).models
    impacts = models.impacts
    np.testing.assert_allclose(impacts[:, 0, 2], value * impacts[:, 2, 2], atol=1e-9)
    np.testing.assert_allclose(impacts @ impacts.mT, models.roots @ models.roots.mT, atol=1e-8)
    assert not impacts[:, 1, [0, 2]].any()


@pytest.mark.parametrize("method", BOOTSTRAPS)
def test_rescaled_series_with_a_rescaled_elasticity_give_the_same_draws(method):
    units = np.array([1e4, 1, 1e-2])
    plain = fitted(stationary(), identification=with_elasticity(0.7))
    scaled = fitted(stationary() * units, identification=with_elasticity(0.7e6))
    np.testing.assert_allclose(scaled.responses / units[:, None], plain.responses, atol=1e-8)
    paths = drawn(scaled, method).paths / units[:, None]
    np.testing.assert_allclose(paths, drawn(plain, method).paths, atol=1e-7)


@pytest.mark.parametrize("value", [0.4, -0.4])
def test_a_fixed_impact_keeps_its_sign_and_has_a_band_of_zero_width(value):
    scheme, keys = ab(b=[[F, 0, 0], [value, F, 0], [F, F, F]]), {"horizon": 2, "lags": 1}
    result = ib.analyze(
        stationary(), identification=scheme, draws={"n": 100, "methods": BOOTSTRAPS}, **keys
    )
    path = result.bands.query("response == 'y2' and shock == 'y1'")
    impact, later = path.query("horizon == 0"), path.query("horizon > 0")
    assert set(impact.source) == {"asymptotic", *BOOTSTRAPS}
    np.testing.assert_allclose(impact.estimate, value, rtol=1e-12)
    np.testing.assert_array_equal(impact.lower, impact.estimate)
    np.testing.assert_array_equal(impact.upper, impact.estimate)
    assert (later.upper - later.lower).min() > 0.01


@pytest.mark.parametrize("scale", [0.01, 1, 30])
def test_a_unit_triangle_without_b_is_recursive_least_squares_and_its_variances_are_rejected(scale):
    frame = stationary() * scale
    a = [[1, 0, 0], ["free", 1, 0], ["free", "free", 1]]
    estimate = fitted(frame, identification={"scheme": "ab", "a": a})
    factor = fitted(frame).impact
    np.testing.assert_allclose(estimate.impact, factor / factor.diagonal(), atol=1e-8)
    if scale != 1:
        assert "free the diagonal of identification.b" in said(
            lambda: list(classical_checks(estimate))
        )
