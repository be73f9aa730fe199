"""The cleaned series of an analysis."""

from dataclasses import dataclass

import pandas as pd


@dataclass(frozen=True)
class Sample:
    frame: pd.DataFrame
    """One row for each period, and one column for each series of any role."""
    variables: tuple[str, ...]
    exogenous: tuple[str, ...] = ()
    external: tuple[str, ...] = ()
    """None or one. It alone may be missing in periods that are not `excluded`."""
    excluded: tuple[int, ...] = ()
    """The positions of the periods that no regression may use, on request or for a gap."""
