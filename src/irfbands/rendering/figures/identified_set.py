"""The figure of a set-identified model's central line, credible set and robust region."""

from collections.abc import Iterator

from irfbands.rendering import selection
from irfbands.rendering.figures.layout import Picture, pages, path_grid
from irfbands.rendering.figures.look import line_style, tints
from irfbands.rendering.figures.marks import Panel, Path, paths_of
from irfbands.rendering.text import wording
from irfbands.tables.results import Results

_CAPTION = (
    "How much is owed to the prior on rotations. Another such prior can put the posterior mean "
    "anywhere in the dark area; under any, the light area covers each value with at least the "
    "stated probability. The dashed lines enclose the draws nearest to all others, and the central "
    "model is the nearest. Being one draw, it can leave a band where responses are small."
)


def set_pictures(result: Results) -> Iterator[Picture]:
    table = result.tables.get("identified_set")
    if table is None or table.empty:
        return
    lead = selection.lead(result)
    level, centres = wording.percent(lead.level), paths_of(result.responses)
    robust, credible = (
        paths_of(table, region=name, level=lead.level) for name in ("robust", "credible_set")
    )
    means = paths_of(table, region="posterior_means")
    centre = wording.centre_label(result, lead.source)
    look = result.settings.figures
    light, dark = tints(look, 2)

    def draw(panel: Panel, path: Path) -> None:
        panel.curve(centres[path], "estimate", centre, color=look.colours.estimate)
        label = f"{level} credible set (joint across all paths)"
        panel.band("outline", credible[path], label, **line_style(0, look))
        if robust:
            panel.band("area", robust[path], f"{level} robust region (not joint)", color=light)
            panel.band("area", means[path], "Set of posterior means", color=dark)

    heading = (
        f"Sets of Inoue and Kilian, and of Giacomini and Kitagawa. {wording.shock_size(result)}"
    )
    for page in pages(result):
        grid = path_grid(result, page, draw, heading)
        yield Picture(f"identified_set{page.suffix}", _CAPTION, grid)
