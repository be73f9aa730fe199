"""A VAR's responses to its exogenous series."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from examples import SLOPES, run_var
from statsmodels.tools.numdiff import approx_fprime

import irfbands as ib

KEYS = {"exogenous": ["x", "w"], "model": {"lags": 2, "exogenous_lags": 1}, "horizon": 5}


def sample(rows=200):
    generator = np.random.default_rng(0)
    x, w = generator.standard_normal((2, rows))
    forcing = (
        np.outer(x, [1, 0.3])
        + np.outer(np.roll(x, 1), [0.5, 0])
        + generator.standard_normal((rows, 2))
    )
    return pd.DataFrame(run_var(SLOPES, forcing)[2:] * [1, 50], columns=["y1", "y2"]).assign(
        x=x, w=w
    )


def multipliers(coefficients):
    """To x, from the coefficients of the two equations on [lag 1, lag 2, x, x lagged, ...]."""
    own, forcing = coefficients.reshape(2, -1), np.zeros((6, 2))
    forcing[:2] = own[:, 4:6].T
    return run_var(own[:, :4], forcing)[2:].T.ravel()


def test_the_multipliers_and_their_errors_are_those_of_least_squares_and_the_delta_method():
    frame = sample()
    result = ib.analyze(
        frame,
        identification={"scheme": "exogenous"},
        **KEYS,
        draws={"methods": ["residual", "mirror_studentized"]},
    )
    y = frame[["y1", "y2"]]
    columns = [y.shift(1), y.shift(2), frame.x, frame.x.shift(1), frame.w, frame.w.shift(1)]
    regressors = sm.add_constant(pd.concat(columns, axis=1).to_numpy()[2:], prepend=False)
    coefficients = np.linalg.lstsq(regressors, y[2:])[0]
    errors = y[2:].to_numpy() - regressors @ coefficients
    covariance = np.kron(errors.T @ errors / (198 - 9), np.linalg.inv(regressors.T @ regressors))
    slope = approx_fprime(coefficients.T.ravel(), multipliers, centered=True)
    table = result.tables["t_ratios"].query("shock == 'x'").set_index("source")
    se = np.sqrt(np.diag(slope @ covariance @ slope.T))
    np.testing.assert_allclose(table.estimate["asymptotic"], multipliers(coefficients.T.ravel()))
    np.testing.assert_allclose(table.se["asymptotic"], se, rtol=1e-6)
    for source in ("residual", "mirror_studentized"):
        np.testing.assert_allclose(table.se[source], se, rtol=0.25)


def test_exogenous_lags_enter_a_var_with_other_shocks_too():
    frame = sample()
    result = ib.analyze(frame, **KEYS, draws={"methods": []})
    exogenous = pd.concat(
        [frame[["x", "w"]], frame[["x", "w"]].shift(1).fillna(0)], axis=1
    ).to_numpy()
    theirs = sm.tsa.VAR(frame[["y1", "y2"]].to_numpy(), exogenous).fit(2).orth_ma_rep(5)
    np.testing.assert_allclose(
        result.responses.estimate, theirs.transpose(1, 2, 0).ravel(), atol=1e-10
    )


def test_more_exogenous_lags_than_lags_are_refused():
    with pytest.raises(ib.InputError, match="exogenous_lags needs lags to be a number, at least 3"):
        ib.analyze(sample(), exogenous=["x"], model={"exogenous_lags": 3})
