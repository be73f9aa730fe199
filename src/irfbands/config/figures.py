"""Which figures are drawn, and how they look."""

from collections.abc import Sequence
from typing import Annotated, Literal

from pydantic import Field

from irfbands.base.errors import about
from irfbands.config.restrictions import PathName
from irfbands.config.section import Number, Section, Whole, check_name

Inches = Annotated[Number, Field(ge=1, le=40)]


class FigureSettings(Section):
    """The tables always hold every response."""

    table_horizons: Annotated[list[Annotated[Whole, Field(ge=0)]], Field(min_length=1)] | None = (
        None
    )
    """The horizons in the table of responses. Omitted: up to five that suit the frequency."""
    shocks: list[str] | None = None
    """The shocks whose responses are drawn. Omitted: all."""
    responses: list[str] | None = None
    """The variables whose responses are drawn, in this order. Omitted: all."""
    paths: list[PathName] = []
    """Responses that get figures of their own: fan chart, correlations, directions of variation."""
    width: Inches | None = None
    """Of every figure, in inches. Omitted: as its panels need."""
    height: Inches | None = None
    """Of the grids of responses, in inches. Omitted: the panels keep their shape."""
    font_size: Annotated[Number, Field(ge=4, le=30)] = 8
    """Of the labels, in points. Other text keeps its proportion to them."""
    greyscale: bool = False
    titles: bool = True
    """Whether a figure has a heading. Its panels are named either way."""
    horizon_unit: Literal["years", "quarters", "months", "weeks", "days", "periods"] | None = None
    """What the horizons are called. Omitted: as the dates say, or periods."""
    svg: bool = False
    """Whether figures are saved as SVG too, beside PDF and PNG."""

    def check_paths(self, responses: Sequence[str], shocks: Sequence[str]) -> None:
        with about("figures"):
            for path in self.paths:
                path.locate(responses, shocks)
            for shock in self.shocks or ():
                check_name(shock, shocks, "shock")
            for response in self.responses or ():
                check_name(response, responses, "response")
