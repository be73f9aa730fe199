"""The cleaned series of an analysis."""

from dataclasses import dataclass

import pandas as pd


@dataclass(frozen=True)
class Sample:
    frame: pd.DataFrame
    """One row for each period, with no gaps, and one column for each series of any role."""
    variables: tuple[str, ...]
    exogenous: tuple[str, ...] = ()
