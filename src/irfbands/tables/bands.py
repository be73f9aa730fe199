"""The table of bands."""

from collections.abc import Iterable

import pandas as pd

from irfbands.bands.building import response_bands, with_weak_instrument_band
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
        for method in with_weak_instrument_band(
            settings.methods_for(draws=isinstance(source.content, Draws)),
            source.content.ratio,
            settings,
        )
    ]
    gaps = numeric("gap_lower", "gap_upper") if any("gap_lower" in part for part in parts) else {}
    return stacked(parts, COLUMNS | gaps)


def source_bands(source: Source, method: str, settings: BandSettings) -> pd.DataFrame:
    content, joint = source.content, BAND_METHODS[method].joint
    bands = response_bands(content, method, settings, source.pivot)
    names = content.response_names, content.shock_names
    keys = ["lower", "upper", *["gap_lower", "gap_upper"] * BAND_METHODS[method].ratios]
    parts = [
        labelled(
            cell_table(
                *names, estimate=content.estimate, **{k: getattr(bands, k)[at] for k in keys}
            ),
            source=source.name,
            method=method,
            level=level,
        )
        for at, level in enumerate(settings.levels)
    ]
    table = pd.concat(parts).assign(joint=joint, family=settings.family if joint else "path")
    return table[table.horizon.between(*settings.horizons)] if settings.horizons else table
