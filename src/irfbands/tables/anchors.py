"""The tables of anchored responses and their bands."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from irfbands.base import notes
from irfbands.base.errors import about
from irfbands.config.bands import BandSettings
from irfbands.config.methods import RECOMMENDED_BAND
from irfbands.config.restrictions import Hypotheses
from irfbands.inference.anchoring import Anchored, anchor
from irfbands.inference.restrictions import linear_form
from irfbands.tables import bands
from irfbands.tables.cells import CELL, cell_table, labelled, numeric, stacked
from irfbands.tables.sources import Source, sources_of
from irfbands.uncertainty.covariance import Covariance
from irfbands.uncertainty.draws import Draws

COLUMNS = {
    "anchor": "str",
    "source": "str",
    **CELL,
    **numeric("estimate", "anchored", "se", "anchored_se", "p_value", "statistic"),
    "df": "int64",
    **numeric("sensitivity", "sensitivity_rank"),
}
BAND_COLUMNS = {"anchor": "str", **bands.COLUMNS} | numeric(
    "anchored", "anchored_lower", "anchored_upper"
)


def anchor_tables(
    contents: Iterable[Covariance | Draws], anchors: Hypotheses, settings: BandSettings
) -> dict[str, pd.DataFrame]:
    """Anchoring is Gaussian, so its bands are those of `settings` that a covariance can give."""
    methods = settings.methods_for(draws=False) or [RECOMMENDED_BAND]
    cells, limits = [], []
    for source in sources_of(contents) if anchors else ():
        covariance = source.covariance()
        before = [bands.source_bands(Source(covariance), method, settings) for method in methods]
        for name, restrictions in anchors.items():
            with about(f"anchors.{name}"):
                anchored = anchor(covariance, linear_form(restrictions, covariance))
            _note_rank(name, anchored)
            cells.append(labelled(_cells(covariance, anchored), anchor=name, source=source.name))
            for method, table in zip(methods, before, strict=True):
                after = bands.source_bands(Source(anchored.covariance), method, settings)
                limits.append(
                    table.assign(
                        anchor=name,
                        anchored=after.estimate.to_numpy(),
                        anchored_lower=after.lower.to_numpy(),
                        anchored_upper=after.upper.to_numpy(),
                    )
                )
    return {"anchors": stacked(cells, COLUMNS), "anchor_bands": stacked(limits, BAND_COLUMNS)}


def _cells(covariance: Covariance, anchored: Anchored) -> pd.DataFrame:
    ranks = pd.Series(anchored.sensitivity.ravel()).rank(ascending=False, method="min")
    return cell_table(
        covariance.response_names,
        covariance.shock_names,
        estimate=covariance.estimate,
        anchored=anchored.covariance.estimate,
        se=covariance.standard_errors,
        anchored_se=anchored.covariance.standard_errors,
        sensitivity=anchored.sensitivity,
        sensitivity_rank=np.reshape(ranks.to_numpy(), anchored.sensitivity.shape),
    ).assign(p_value=anchored.test.p_value, statistic=anchored.test.statistic, df=anchored.test.df)


def _note_rank(name: str, anchored: Anchored) -> None:
    test = anchored.test
    if test.df < test.restrictions:
        (notes.warn if anchored.unsupported > 1 else notes.inform)(
            f"Anchor {name}, {anchored.covariance.source}: only {test.df} of its "
            f"{test.restrictions} restrictions vary freely, and those are tested and passed on to "
            "the other responses. The rest are imposed on their own cells, which takes up to "
            f"{anchored.unsupported:.2g} standard errors."
        )
