"""The figure of a set-identified model's central line, credible set and robust region."""

from collections.abc import Iterator

from matplotlib.axes import Axes

from irfbands.rendering import selection
from irfbands.rendering.figures import marks
from irfbands.rendering.figures.layout import FILL_DARK, Picture, line_style, pages, path_grid
from irfbands.rendering.selection import by_path
from irfbands.rendering.text import wording
from irfbands.tables.results import Results

_CAPTION = (
    "How much is owed to the prior on rotations. Another such prior can put the posterior mean "
    "anywhere in the dark area; under any, the light area holds each value with at least the "
    "stated probability. The dashed lines enclose the draws nearest to all others, and the central "
    "model is the nearest. Being one draw, it can leave a band where responses are small."
)


def set_pictures(result: Results) -> Iterator[Picture]:
    table = result.tables.get("identified_set")
    if table is None or table.empty:
        return
    lead = selection.lead(result)
    level, centres = wording.percent(lead.level), by_path(result.responses)
    robust, credible = (
        by_path(table, region=name, level=lead.level) for name in ("robust", "credible_set")
    )
    means = by_path(table, region="posterior_means")
    centre = wording.centre_label(result, lead.source)

    def draw(axes: Axes, path: tuple[str, str]) -> None:
        marks.curve(axes, centres[path], "estimate", centre)
        label = f"{level} credible set (joint across all paths)"
        marks.outline(axes, credible[path], label, **line_style(0))
        if robust:
            marks.area(axes, robust[path], f"{level} robust region (not joint)")
            marks.area(axes, means[path], "Set of posterior means", FILL_DARK)

    heading = (
        f"Sets of Inoue and Kilian, and of Giacomini and Kitagawa. {wording.shock_size(result)}"
    )
    for page in pages(result):
        figure = path_grid(result, page, draw, heading)
        yield Picture(f"identified_set{page.suffix}", _CAPTION, figure)
