"""The outcome of an analysis."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from irfbands.base.notes import Note
from irfbands.config.analysis import Analysis
from irfbands.config.data import DataSettings

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Result:
    """The tables of an analysis, as the pipeline stores them.

    Attributes
    ----------
    series
        The cleaned sample. None for imported results.
    tables
        Every table by name. The main ones are also attributes.
    notes
        Each has a `level`, "info" or "warning", and a `text`.
    settings
        The analysis with its defaults filled in.
    """

    series: pd.DataFrame | None = field(repr=False)
    tables: Mapping[str, pd.DataFrame] = field(repr=False)
    notes: tuple[Note, ...]
    settings: Analysis = field(repr=False)

    @property
    def responses(self) -> pd.DataFrame:
        return self.tables["responses"]

    @property
    def bands(self) -> pd.DataFrame:
        return self.tables["bands"]

    @property
    def tests(self) -> pd.DataFrame:
        return self.tables["tests"]

    @property
    def anchors(self) -> pd.DataFrame:
        return self.tables["anchors"]

    def plot(
        self, source: str | None = None, method: str | None = None, shock: str | None = None
    ) -> "Figure":
        """Draw the responses with their bands at each level, in a pyplot figure.

        By default: the first draw method, the first joint band method, and all shocks.
        """
        from irfbands.rendering.responses import plot_responses

        return plot_responses(self, source, method, shock)


@dataclass(frozen=True)
class Chapter:
    """One analysis of a project, as the report shows it."""

    name: str
    result: Result
    data: DataSettings | None
    figures: Path
