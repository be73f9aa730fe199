"""The outcome of an analysis."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from irfbands.tables.results import Results

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Result(Results):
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
    excluded
        The positions in `series` of the periods that are excluded, or lie in a gap.
    """

    def plot(
        self, source: str | None = None, method: str | None = None, shock: str | None = None
    ) -> "Figure":
        """Draw the responses with their bands at each level, in a pyplot figure.

        By default: the first draw method, the first joint band method, and all shocks.
        """
        from irfbands.rendering.responses import plot_responses

        return plot_responses(self, source, method, shock)
