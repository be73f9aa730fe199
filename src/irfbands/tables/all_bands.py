"""The tables of the bands stage: of the responses, the variance shares and the identified sets."""

from collections.abc import Iterable, Iterator

import pandas as pd

from irfbands.config.bands import BandSettings
from irfbands.tables import identified_set, shares
from irfbands.tables.bands import band_table
from irfbands.tables.cells import stacked
from irfbands.uncertainty.covariance import Covariance
from irfbands.uncertainty.draws import Draws


def band_tables(
    contents: Iterable[Covariance | Draws], settings: BandSettings
) -> dict[str, pd.DataFrame]:
    limits: list[pd.DataFrame] = []
    regions: list[pd.DataFrame] = []

    def in_passing() -> Iterator[Covariance | Draws]:
        """The sources can be read only once."""
        for content in contents:
            yield content
            if isinstance(content, Draws):
                limits.extend(shares.share_bands(content, settings))
                regions.extend(identified_set.set_regions(content, settings.levels))

    return {
        "bands": band_table(in_passing(), settings),
        "share_bands": stacked(limits, shares.COLUMNS),
        "identified_set": stacked(regions, identified_set.COLUMNS),
    }
