"""Signs and zeros in the long run, and the importance weights of such a zero."""

import numpy as np
import pytest
from restricted_examples import by_lag, drawn, fitted, plain_responses, stationary, zero
from scipy import linalg
from statsmodels.tools.numdiff import approx_fprime

from irfbands.estimators.var.bayesian.candidates import Proposal
from irfbands.identification.sign.weights import zero_weights

LONG = "long_run"


def signs(**restrictions):
    return {"scheme": "sign", "restrictions": restrictions}


def up(response, horizons=0, sign="positive"):
    return {"response": response, "sign": sign, "horizons": horizons}


def total(slopes, impact):
    return np.linalg.solve(np.eye(3) - by_lag(slopes).sum(axis=-3), impact)


@pytest.mark.parametrize("cumulate", [[], ["y1", "y2"]])
def test_signs_and_zeros_in_the_long_run_hold_in_each_draw(cumulate):
    scheme = signs(
        a=[up("y1", LONG), up("y2", LONG, "negative"), up("y3", 1)], b=[zero("y1", LONG), up("y2")]
    )
    estimate = fitted(stationary(), model={"lags": 3}, identification=scheme, cumulate=cumulate)
    draws = drawn(estimate, "posterior", 200)
    effects = total(draws.models.slopes, draws.models.impacts)
    assert (effects[:, 0, 0] > 0).all() and (effects[:, 1, 0] < 0).all()
    np.testing.assert_allclose(effects[:, 0, 1], 0, atol=1e-9)
    assert (draws.paths[:, 1, 2, 0] > 0).all() and (draws.paths[:, 0, 1, 1] > 0).all()
    assert draws.weights.std() > 0


def log_volume_weight(coefficients, impact, zeros, cumulated):
    """Arias, Rubio-Ramírez and Waggoner's Algorithm 3. `zeros` has those of each shock in turn."""
    completion = np.random.default_rng(0).standard_normal((3, 3))

    def reduced_form(point):
        """Also the rotation, and for each shock the rows that its zeros make it orthogonal to."""
        a0, rest = np.split(point.reshape(-1, 3), [3])
        reduced, factor = (
            np.linalg.solve(a0.T, rest.T),
            np.linalg.cholesky(np.linalg.inv(a0 @ a0.T)),
        )
        responses = plain_responses(reduced[:, 1:], factor, 3)
        responses[:, cumulated] = responses[:, cumulated].cumsum(axis=0)
        at = dict(enumerate(responses)) | {LONG: total(reduced[:, 1:], factor)}
        return reduced, factor, a0.T @ factor, [[at[h][i] for h, i in own] for own in zeros]

    def restrictions(point):
        *_, shocks, rows = reduced_form(point)
        return np.array([row @ q for q, own in zip(shocks, rows, strict=True) for row in own])

    def coordinates(point):
        reduced, factor, shocks, rows = reduced_form(point)
        parts = [reduced.ravel(), (factor @ factor.T).ravel()]
        for j, own in enumerate(rows):
            used = j + len(own)
            basis, upper = np.linalg.qr(np.array([*shocks[:j], *own, *completion[used:]]).T)
            parts.append((shocks[j] @ basis * np.sign(upper.diagonal()))[used:])
        return np.concatenate(parts)

    a0 = np.linalg.inv(impact).T
    point = np.vstack([a0, coefficients.T @ a0]).ravel()
    np.testing.assert_allclose(restrictions(point), 0, atol=1e-10)
    outer, inner = (
        np.atleast_2d(approx_fprime(point, f, 1e-6, centered=True))
        for f in (coordinates, restrictions)
    )
    volume = np.log(linalg.svdvals(outer @ linalg.null_space(inner))).sum()
    return -(2 * 3 + coefficients.shape[1] + 1) * np.linalg.slogdet(a0)[1] - volume


@pytest.mark.parametrize(
    ("zeros", "cumulate"),
    [
        ([[(LONG, 0)], [], []], []),
        ([[(LONG, 0), (1, 2)], [], []], ["y1", "y3"]),
        ([[(LONG, 0), (0, 2)], [(LONG, 2)], []], []),
    ],
)
def test_the_weights_of_zeros_in_the_long_run_match_a_numerical_volume_element(zeros, cumulate):
    restrictions = {
        f"s{j}": [*(zero(f"y{i + 1}", h) for h, i in own), up("y2")]
        for j, own in enumerate(zeros)
        if own
    }
    estimate = fitted(stationary(40), identification=signs(**restrictions), cumulate=cumulate)
    proposal, cumulated = Proposal(estimate, 30), estimate.structure.cumulated
    models, found = proposal.attempt(np.random.SeedSequence(0), 1, 1)
    plain = proposal.responses(
        proposal.slopes(models.coefficients), models.factor, np.zeros(3, bool)
    )
    own = zero_weights(proposal.constraints, models.rows, found.rotations, plain, cumulated, 2)[:4]
    impacts = models.factor @ found.rotations.mT
    twin = [
        log_volume_weight(models.coefficients[k], impacts[k], zeros, cumulated) for k in range(4)
    ]
    assert np.ptp(own) > 0.05
    np.testing.assert_allclose(np.diff(own), np.diff(twin), atol=1e-5)
