"""The table of bands."""

from collections.abc import Iterable

import pandas as pd

from irfbands.bands.building import response_bands
from irfbands.config.bands import BandSettings
from irfbands.config.methods import BAND_METHODS
from irfbands.tables.cells import CELL, cell_table, labelled, numeric, stacked
from irfbands.tables.sources import Source, sources_of
from irfbands.uncertainty.covariance import Covariance
from irfbands.uncertainty.draws import Draws

COLUMNS = {
    "source": "str",
    "method": "str",
    "level": "float64",
    **CELL,
    **numeric("estimate", "lower", "upper"),
    "joint": "bool",
    "family": "str",
}


def band_table(contents: Iterable[Covariance | Draws], settings: BandSettings) -> pd.DataFrame:
    parts = [
        source_bands(source, method, settings)
        for source in sources_of(contents)
        for method in settings.methods_for(draws=isinstance(source.content, Draws))
    ]
    return stacked(parts, COLUMNS)


def source_bands(source: Source, method: str, settings: BandSettings) -> pd.DataFrame:
    content, joint = source.content, BAND_METHODS[method].joint
    bands = response_bands(content, method, settings, source.pivot)
    names = content.response_names, content.shock_names
    parts = [
        labelled(
            cell_table(*names, estimate=content.estimate, lower=lower, upper=upper),
            source=source.name,
            method=method,
            level=level,
        )
        for level, lower, upper in zip(settings.levels, bands.lower, bands.upper, strict=True)
    ]
    table = pd.concat(parts).assign(joint=joint, family=settings.family if joint else "path")
    return table[table.horizon.between(*settings.horizons)] if settings.horizons else table
