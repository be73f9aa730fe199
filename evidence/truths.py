"""A VAR that is fitted to real data, as the truth, with errors that resemble its residuals."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.ndimage import gaussian_filter1d

from evidence.processes import PROCESSES
from irfbands.base.arrays import Floats
from irfbands.base.errors import InputError
from irfbands.config.data import DataSettings
from irfbands.config.series import Cleaning
from irfbands.data.cleaning import clean
from irfbands.data.loading import load_series
from irfbands.estimators.design import design_from_arrays
from irfbands.estimators.var.fits.least_squares import fit_var
from irfbands.identification.reduced_form import moving_average
from irfbands.kernels.recursion import recurse


@dataclass(frozen=True)
class Innovations:
    """What drives a truth."""

    factor: Floats
    shocks: Floats
    """(periods, K): the residuals' Cholesky shocks, with unit variance."""
    year: int
    """In periods."""

    def draw_shocks(self, errors: str, generator: np.random.Generator) -> Floats:
        """Of each kind, their variance is one on average over the sample's dates.

        - `gaussian`
        - `volatility`: standardised shocks from random dates, times each date's own volatility.
        - `blocks`: runs of two years of the real shocks, from anywhere in the sample.
        """
        periods = len(self.shocks)
        if errors == "gaussian":
            return generator.standard_normal(self.shocks.shape)
        if errors == "blocks":
            starts = generator.integers(periods, size=periods // (2 * self.year) + 1)
            return self.shocks[
                (starts[:, None] + np.arange(2 * self.year)).ravel()[:periods] % periods
            ]
        variances = gaussian_filter1d(np.square(self.shocks), self.year, axis=0)
        volatility = np.sqrt(variances / variances.mean(axis=0))
        plain = self.shocks / volatility
        plain -= plain.mean(axis=0)
        plain = plain @ np.linalg.inv(np.linalg.cholesky(plain.T @ plain / periods)).T
        return plain[generator.integers(periods, size=periods)] * volatility


@dataclass(frozen=True)
class Truth(Innovations):
    slopes: Floats
    intercept: Floats
    initial: Floats

    def reduced(self, horizon: int) -> Floats:
        return moving_average(self.slopes, horizon)

    def series(self, innovations: Floats) -> Floats:
        """From the data's own first values."""
        return recurse(self.slopes, self.initial, self.intercept + innovations)


@cache
def truth_of(name: str) -> Truth:
    process = PROCESSES[name]
    values = real_series(process.data, process.variables).to_numpy()
    return fitted_truth(values, process.lags, 12 if process.monthly else 4)


def real_series(data: Mapping[str, Any], variables: Mapping[str, Any]) -> pd.DataFrame:
    """`data` is as in a config, and may name one `unit` of a panel."""
    keys = {key: value for key, value in data.items() if key != "unit"}
    if "file" in keys:
        keys["file"] = reference_file(keys["file"])
    source = DataSettings.parse(keys)
    cleaning = Cleaning.parse({"variables": variables, "start": source.start, "end": source.end})
    raw = load_series(source, cleaning.columns())
    return clean(raw.loc[data["unit"]] if "unit" in data else raw, cleaning).frame


def fitted_truth(values: Floats, lags: int, year: int) -> Truth:
    names = tuple(map(str, range(values.shape[1])))
    fit = fit_var(design_from_arrays(values, names, "c"), lags)
    factor = np.linalg.cholesky(fit.residuals.T @ fit.residuals / fit.periods)
    shocks = fit.residuals @ np.linalg.inv(factor).T
    return Truth(factor, shocks, year, fit.slopes, fit.control_coefficients[0], values[: fit.lags])


def reference_file(name: str) -> Path:
    path = Path(os.environ.get("IRFBANDS_REFERENCE_DATA", ""), name)
    if not path.is_file():
        raise InputError(
            f"The evidence needs the third-party file {name}. Set IRFBANDS_REFERENCE_DATA to the "
            "folder that holds it."
        )
    return path
