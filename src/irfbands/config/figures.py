"""Which figures are drawn."""

from irfbands.config.restrictions import PathName
from irfbands.config.section import Section


class FigureSettings(Section):
    """The tables always hold every response."""

    shocks: list[str] | None = None
    """The shocks whose responses are drawn. Omitted: all."""
    paths: list[PathName] = []
    """Responses that get figures of their own: fan chart, correlations, directions of variation."""
