"""From arrays of responses to rows."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from irfbands.base.arrays import Floats


def cell_table(responses: Sequence[str], shocks: Sequence[str], **columns: Floats) -> pd.DataFrame:
    """One row for each response, shock and horizon. Each column broadcasts to (H + 1, K, S)."""
    shape = np.broadcast_shapes(*(np.shape(values) for values in columns.values()))
    cells = [responses, shocks, range(shape[0])]
    table = pd.MultiIndex.from_product(cells, names=["response", "shock", "horizon"]).to_frame(
        False
    )
    for name, values in columns.items():
        table[name] = np.broadcast_to(values, shape).transpose(1, 2, 0).ravel()
    return table


def labelled(table: pd.DataFrame, **labels: object) -> pd.DataFrame:
    """The table with constant columns in front."""
    return table.assign(**labels)[[*labels, *table.columns]]


def stacked(parts: Sequence[pd.DataFrame], columns: dict[str, str]) -> pd.DataFrame:
    """The parts as one table, with the given columns and types even if there are no parts."""
    table = pd.concat(parts, ignore_index=True) if parts else pd.DataFrame(columns=list(columns))
    # Before pandas 3, a missing value would become the text "None".
    return table[list(columns)].astype(columns).mask(table.isna())


CELL = {"response": "str", "shock": "str", "horizon": "int64"}
"""The columns that name a cell."""


def numeric(*names: str) -> dict[str, str]:
    return dict.fromkeys(names, "float64")
