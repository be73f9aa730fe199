"""The numbers of Sims and Zha (1994). Only those of the AR(1) example are in the text."""

import numpy as np
import pandas as pd

from irfbands.config.setups import Setup
from irfbands.studies.replication.comparison import agreement


def ar1_cells(_design: Setup, outcomes: pd.DataFrame) -> pd.DataFrame:
    keys = ["interval", "limit"]
    values = outcomes.groupby(keys, observed=True).value
    ours = values.agg(replicated="mean", error="sem", replications="size")
    both = agreement.printed("sz1994_ar1").join(ours, on=keys)
    error = agreement.difference_error(both.error, both.replications, published=1)
    return both.assign(
        table=0,
        cell=agreement.cell_names(both, keys),
        statistic="limit",
        published=both.value,
        standard_error=error,
        tolerance=agreement.tolerance(error, 0.001),
    )


def coverage_cells(_design: Setup, outcomes: pd.DataFrame) -> pd.DataFrame:
    """Table 1 is the bootstrap's and Table 2 the posterior's."""
    keys = ["response", "shock", "horizon"]
    covered = outcomes.groupby(["source", *keys], observed=True).covered
    table = covered.agg(["mean", "size"]).reset_index()
    return table.assign(
        table=np.where(table.source == "posterior", 2, 1),
        cell=agreement.cell_names(table, keys),
        statistic="coverage",
        replicated=100 * table["mean"],
        standard_error=100 * np.sqrt(table["mean"] * (1 - table["mean"]) / table["size"]),
        replications=table["size"],
    )
