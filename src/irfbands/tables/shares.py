"""The table of bands for the variance shares."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from irfbands.bands.quantiles import quantiles
from irfbands.config.bands import BandSettings
from irfbands.config.methods import RECOMMENDED_BAND
from irfbands.tables import bands
from irfbands.tables.cells import stacked
from irfbands.tables.sources import Source
from irfbands.uncertainty.covariance import Covariance
from irfbands.uncertainty.draws import Draws

_METHODS = (RECOMMENDED_BAND, "pointwise")  # quantiles, which stay between zero and one
_ROUNDING = 1e-12


def share_table(contents: Iterable[Covariance | Draws], settings: BandSettings) -> pd.DataFrame:
    methods, parts = [method for method in settings.methods if method in _METHODS], []
    for content in contents if methods else ():
        if isinstance(content, Draws) and (shares := share_draws(content)):
            parts += [bands.source_bands(Source(shares), method, settings) for method in methods]
    return stacked(parts, bands.COLUMNS).rename(columns={"estimate": "median"})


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
