"""The table of what a set-identified model reports beside its bands."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from irfbands.bands.envelopes import cut_offs
from irfbands.bands.robust import robust_region
from irfbands.tables.cells import CELL, cell_table, labelled, numeric
from irfbands.uncertainty.draws import Draws

COLUMNS = {"region": "str", "level": "float64", **CELL, **numeric("lower", "upper")}


def set_regions(draws: Draws, levels: list[float]) -> Iterator[pd.DataFrame]:
    """The envelope of Inoue and Kilian's credible set, and Giacomini and Kitagawa's regions."""
    if (search := draws.search) is None:
        return
    regions, shocks = {}, search.impact.shape[1]  # without any counterfactual ones
    cuts = cut_offs(search.risk, draws.weights, np.array(levels))
    for level, cut in zip(levels, cuts, strict=True):
        members = draws.paths[search.risk <= cut, ..., :shocks]
        regions["credible_set", level] = np.array([members.min(axis=0), members.max(axis=0)])
    if search.bounds is not None:
        regions["posterior_means", np.nan] = search.bounds.mean(axis=0)
        for level in levels:
            regions["robust", level] = robust_region(
                search.bounds[:, 0], search.bounds[:, 1], level
            )
    for (region, level), (lower, upper) in regions.items():
        table = cell_table(
            draws.response_names, draws.shock_names[:shocks], lower=lower, upper=upper
        )
        yield labelled(table, region=region, level=level)
