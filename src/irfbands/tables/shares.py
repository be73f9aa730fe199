"""The table of bands for the variance shares."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from irfbands.bands.quantiles import quantiles
from irfbands.config.bands import BandSettings
from irfbands.config.methods import RECOMMENDED_BAND
from irfbands.tables import bands
from irfbands.tables.sources import Source
from irfbands.uncertainty.draws import Draws

COLUMNS = {"median" if name == "estimate" else name: kind for name, kind in bands.COLUMNS.items()}

_METHODS = (RECOMMENDED_BAND, "pointwise")  # quantiles, which stay between zero and one
_ROUNDING = 1e-12


def share_bands(draws: Draws, settings: BandSettings) -> Iterator[pd.DataFrame]:
    methods = [method for method in settings.methods if method in _METHODS]
    if methods and (shares := share_draws(draws)):
        for method in methods:
            table = bands.source_bands(Source(shares), method, settings)
            yield table.rename(columns={"estimate": "median"})


def share_draws(draws: Draws) -> Draws | None:
    """The same draws with their shares as paths, if they have any, and the medians as estimate."""
    if draws.error_variances is None or draws.sizes is None:
        return None
    shares, medians = np.empty_like(draws.paths), np.empty_like(draws.estimate)
    for i, j in np.ndindex(medians.shape[1:]):
        own = np.square(draws.paths[:, :, i, j].T / draws.sizes[:, j]).cumsum(axis=0)
        own /= draws.error_variances[:, :, i].T
        own[own > 1 - _ROUNDING] = 1
        shares[:, :, i, j] = own.T
        medians[:, i, j] = quantiles(own, draws.weights, np.array([0.5]))[0]
    return replace(draws, paths=shares, estimate=medians)
