"""The tables of the bands stage: the bands, the identified sets, and the draws behind them."""

from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from irfbands.config.bands import BandSettings, warn_of_low_levels
from irfbands.tables import identified_set
from irfbands.tables.bands import band_table
from irfbands.tables.cells import stacked
from irfbands.uncertainty.covariance import Covariance
from irfbands.uncertainty.draws import Draws

_COUNTS = {
    "source": "str",
    "draws": "int64",
    "effective": "float64",
    "explosive": "int64",
    "failed": "int64",
    "acceptance": "float64",
    "longer_model": "str",
    "longer_draws": "int64",
}


def band_tables(
    contents: Iterable[Covariance | Draws], settings: BandSettings
) -> dict[str, pd.DataFrame]:
    warn_of_low_levels(settings.levels)
    counts: list[pd.DataFrame] = []
    regions: list[pd.DataFrame] = []

    def in_passing() -> Iterator[Covariance | Draws]:
        """The sources can be read only once."""
        for content in contents:
            yield content
            if isinstance(content, Draws):
                counts.append(_counts(content))
                regions.extend(identified_set.set_regions(content, settings.levels))

    return {
        "bands": band_table(in_passing(), settings),
        "identified_set": stacked(regions, identified_set.COLUMNS),
        "draw_counts": stacked(counts, _COUNTS),
    }


def _counts(draws: Draws) -> pd.DataFrame:
    acceptance = draws.search.acceptance if draws.search else np.nan
    row = (draws.method, len(draws.paths), float(draws.effective), draws.explosive, draws.failed)
    return pd.DataFrame(
        [(*row, acceptance, draws.longer_model, draws.longer_draws)], columns=list(_COUNTS)
    )
