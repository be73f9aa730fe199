"""Data and shortcuts that many tests share."""

import numpy as np
import pandas as pd

from irfbands.base import notes
from irfbands.config.draws import Sampling
from irfbands.config.model import CovarianceSettings, Specification
from irfbands.data.builtin import us_macro
from irfbands.estimators.covariance import asymptotic_covariance
from irfbands.estimators.design import design_from_arrays
from irfbands.estimators.model import estimate_model
from irfbands.estimators.request import Request
from irfbands.kernels.recursion import recurse

SLOPES = np.array([[0.5, 0.1, 0.2, 0.0], [0.4, 0.4, -0.2, -0.1]])
FACTOR = np.array([[1.0, 0.0], [0.4, 0.8]])
# One over-identifying restriction, and no recursive order of the variables.
EQUATIONS = {"a": ["y1", "y2"], "b": ["y2", "y3"], "c": ["y3", "y1"], "d": ["y4", "y1", "y2"]}
A0 = np.array([[1, 0.5, 0, 0], [0, 1, -0.4, 0], [0.3, 0, 1, 0], [0.4, -0.3, 0, 1]])


def run_var(slopes, innovations, initial=None):
    """The recursion, written out."""
    size, lags = len(slopes), slopes.shape[1] // len(slopes)
    rows = list(np.zeros((lags, size)) if initial is None else initial)
    for innovation in innovations:
        rows.append(slopes @ np.concatenate(rows[: -lags - 1 : -1]) + innovation)
    return np.array(rows)


def var_sample(rows=120, seed=0, slopes=SLOPES, factor=FACTOR):
    shocks = np.random.default_rng(seed).standard_normal((rows + 50, len(factor)))
    return run_var(slopes, shocks @ factor.T)[-rows:]


def a0_sample(rows=400, seed=0):
    return var_sample(rows, seed, 0.5 * np.eye(4), np.linalg.inv(A0))


def instrumented_sample(rows=240, seed=0):
    """y1 and y2, the first shock as `shock`, and a noisy measure of it as `z`."""
    generator = np.random.default_rng(seed)
    shocks = generator.standard_normal((rows, 3))
    values = recurse(
        SLOPES, np.zeros((2, 2)), shocks @ np.array([[1.0, 0.5, 0.3], [0.4, 0.8, -0.3]]).T
    )[2:]
    noisy = shocks[:, 0] + 0.7 * generator.standard_normal(rows)
    return pd.DataFrame(values, columns=["y1", "y2"]).assign(shock=shocks[:, 0], z=noisy)


def monetary():
    return us_macro().loc["1960Q1":"2007Q1", ["infl", "unemp", "tbilrate"]]


def log_levels():
    macro = us_macro()
    logs = 100 * np.log(macro[["m1", "realgdp", "cpi", "realinv"]])
    return pd.concat([macro.tbilrate, logs, macro.unemp], axis=1)


HARD_DATA = {
    "stationary": lambda: (var_sample(), 2),
    "log levels": lambda: (log_levels().to_numpy(), 4),
    "near a unit root": lambda: (var_sample(150, 1, np.array([[0.995, 0], [0.5, 0.5]])), 1),
    "a million apart": lambda: (monetary().to_numpy() * [1e6, 1, 1e-3] + [1e8, 0, 0], 4),
    "one series": lambda: (var_sample()[:, :1], 3),
}


def estimated(values, lags=2, horizon=6, estimator="var", trend="c", **keys):
    values = np.asarray(values)
    names = tuple(f"y{i + 1}" for i in range(values.shape[1]))
    model = {"lags": lags, "estimator": estimator, "trend": trend}
    specification = Specification.parse({"model": model, "horizon": horizon, **keys})
    return estimate_model(design_from_arrays(values, names, trend), specification)


def covariance_of(estimate, method="standard"):
    return asymptotic_covariance(estimate, CovarianceSettings(method=method))


def matrix_of(covariance):
    root = covariance.root.reshape(len(covariance.root), -1)
    return root.T @ root


def request_for(estimate, method="residual", seed=1, **sampling):
    return Request(method, estimate, Sampling(**sampling), np.random.SeedSequence(seed))


def said(work):
    """The notes that `work` makes, as one text."""
    with notes.collecting() as collected:
        work()
    return " ".join(note.text for note in collected)


def panel_sample(units=8, periods=40, seed=0):
    """A long frame with gaps. y responds to x by 0.5ʰ, and `common` is the same in all units."""
    generator, parts = np.random.default_rng(seed), []
    common, cycle = generator.standard_normal((2, periods))
    for unit in range(units):
        x, z, noise = generator.standard_normal((3, periods))
        x, y = x + z, np.zeros(periods)
        for t in range(1, periods):
            y[t] = unit + 0.5 * y[t - 1] + x[t] + common[t] + cycle[t] + noise[t]
        columns = {"firm": f"f{unit}", "year": 1950 + np.arange(periods), "x": x, "y": y, "z": z}
        parts.append(pd.DataFrame(columns).assign(common=common).iloc[unit % 3 :])
    return pd.concat(parts, ignore_index=True).drop([20, 21, 95])
