"""Which figures are drawn."""

from collections.abc import Sequence

from irfbands.base.errors import about
from irfbands.config.restrictions import PathName
from irfbands.config.section import Section, check_name


class FigureSettings(Section):
    """The tables always hold every response."""

    shocks: list[str] | None = None
    """The shocks whose responses are drawn. Omitted: all."""
    paths: list[PathName] = []
    """Responses that get figures of their own: fan chart, correlations, directions of variation."""

    def check_paths(self, responses: Sequence[str], shocks: Sequence[str]) -> None:
        with about("figures"):
            for path in self.paths:
                path.locate(responses, shocks)
            for shock in self.shocks or ():
                check_name(shock, shocks, "shock")
