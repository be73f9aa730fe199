"""Data, shortcuts and plain twins for restricted VARs, forecasts and counterfactuals."""

from dataclasses import replace

import numpy as np
import pandas as pd
from examples import request_for, var_sample
from scipy import linalg
from statsmodels.tools.numdiff import approx_fprime
from statsmodels.tsa.vector_ar.var_model import ma_rep

from irfbands.config.analysis import Analysis, part_of
from irfbands.config.model import Specification
from irfbands.config.series import Cleaning
from irfbands.data.cleaning import clean
from irfbands.data.frames import as_frame
from irfbands.estimators.draws import draw
from irfbands.estimators.model import estimate_sample
from irfbands.kernels.recursion import recurse

NAMES = ["y1", "y2", "y3"]
SLOPES = np.array([[0.5, 0.2, 0.0], [-0.2, 0.5, 0.1], [0.1, 0.3, 0.4]])
FACTOR = np.array([[1.0, 0, 0], [0.5, 2.0, 0], [-0.3, 0.6, 0.7]])
NO_DRAWS = {"draws": {"methods": []}}
BOOTSTRAPS = ["residual", "mirror_studentized"]
CASES = {
    "n": {"trend": "n"},
    "ci": {"in_relations": "constant"},
    "co": {"trend": "c"},
    "coli": {"in_relations": "trend"},
    "colo": {"trend": "ct"},
}
"""Johansen's five, by their names in statsmodels."""


def dated(values):
    index = pd.period_range("1960Q1", periods=len(values), freq="Q")
    return pd.DataFrame(values, index, [f"y{i + 1}" for i in range(values.shape[1])])


def stationary(rows=120, seed=0):
    return dated(var_sample(rows, seed, SLOPES, FACTOR) + np.array([2.0, -1, 5]))


def cointegrated(rows=122, seed=0):
    """Three series with the one relation y1 - y2 + y3 / 2, and one lagged difference."""
    product, short = np.outer([-0.4, 0.2, 0.1], [1, -1, 0.5]), 0.5 * SLOPES
    slopes = np.hstack([np.eye(3) + product + short, -short])
    shocks = np.random.default_rng(seed).standard_normal((rows - 2, 3))
    return dated(recurse(slopes, np.zeros((2, 3)), shocks @ FACTOR.T) + np.array([10.0, 20, 30]))


def west_german(folder):
    """Lütkepohl's growth rates of investment, income and consumption, 1960Q2 to 1982Q4."""
    growth = np.diff(np.log(np.loadtxt(folder / "e1.dat", skiprows=7)), axis=0)
    index = pd.period_range("1960Q2", periods=len(growth), freq="Q")
    return pd.DataFrame(growth, index, ["invest", "income", "cons"])


def vecm(rank=1, lags=2, **keys):
    return {"estimator": "vecm", "rank": rank, "lags": lags, **keys}


def zero(response, horizons=0):
    return {"response": response, "sign": "zero", "horizons": horizons}


def fitted(frame, exclude=(), **keys):
    """The estimate that `analyze` makes, without the later stages."""
    settings = Analysis.parse({"horizon": 6, "model": {"lags": 2}} | keys)
    sample = clean(as_frame(frame, settings), part_of(settings, Cleaning, exclude=list(exclude)))
    return estimate_sample(sample, part_of(settings, Specification))


def drawn(estimate, method="mirror_studentized", n=64, threads=1, **sampling):
    """With each draw's model."""
    request = request_for(estimate, method, n=n, **sampling)
    return draw(replace(request, complete=True, threads=threads))


def coefficients(result, name):
    table = result.tables["coefficients"].query("matrix == @name")
    return table.value.to_numpy().reshape(table.row.nunique(), -1)


def check(result, name):
    return result.tables["diagnostics"].set_index("check").loc[name]


def by_lag(slopes):
    """(..., p, K, K)"""
    return np.stack(np.split(slopes, slopes.shape[-1] // slopes.shape[-2], axis=-1), axis=-3)


def plain_responses(slopes, impact, horizon=6):
    return ma_rep(by_lag(slopes), horizon) @ impact


def regression(values, lags):
    """The lags, with a constant last, and the current values."""
    values = np.asarray(values)
    lagged = [values[lags - j : len(values) - j] for j in range(1, lags + 1)]
    return np.column_stack([*lagged, np.ones(len(values) - lags)]), values[lags:]


def covariance_on_a_surface(values, lags, surface, point, sigma, robust=False):
    """Of the Cholesky responses, by the GLS information and numerical derivatives.

    `surface` gives the slopes and the constant from the free parameters, estimated at `point`.
    """
    (regressors, current), (i, j) = regression(values, lags), np.tril_indices(len(sigma))
    tangent = approx_fprime(point, lambda x: surface(x).ravel(), 1e-5, centered=True)
    precision, residuals = np.linalg.inv(sigma), current - regressors @ surface(point).T
    if robust:
        precision = np.linalg.inv(residuals.T @ residuals / len(current))
    inverse = np.linalg.inv(tangent.T @ np.kron(precision, regressors.T @ regressors) @ tangent)
    if robust:
        scores = np.einsum("ti,tn->tin", residuals @ precision, regressors)
        products = residuals[:, i] * residuals[:, j]
        of_sigma = (products - products.mean(axis=0)) / len(current)
        influence = np.hstack([scores.reshape(len(current), -1) @ tangent @ inverse, of_sigma])
        parameters = influence.T @ influence
    else:
        moments = sigma[i][:, i] * sigma[j][:, j] + sigma[i][:, j] * sigma[j][:, i]
        parameters = linalg.block_diag(inverse, moments / len(current))

    def responses(x):
        lower = np.zeros_like(sigma)
        lower[i, j] = x[len(point) :]
        return plain_responses(surface(x[: len(point)])[:, :-1], np.linalg.cholesky(lower)).ravel()

    jacobian = approx_fprime(np.append(point, sigma[i, j]), responses, 1e-5, centered=True)
    return jacobian @ parameters @ jacobian.T
