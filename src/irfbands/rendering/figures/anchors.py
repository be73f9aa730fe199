"""Anchored responses beside the estimated ones, after Jordà's Figure 4."""

from collections.abc import Iterator

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from irfbands.config.methods import SOURCES
from irfbands.rendering.figures import marks
from irfbands.rendering.figures.layout import Page, Picture, line_style, pages, path_grid, subject
from irfbands.rendering.selection import by_path, lead, rows
from irfbands.rendering.text import wording
from irfbands.tables.results import Results


def anchor_pictures(result: Results) -> Iterator[Picture]:
    for name, restrictions in result.settings.anchors.items():
        shocks = list(dict.fromkeys(term.shock for each in restrictions for term in each.terms()))
        for page in pages(result, shocks):
            yield Picture(
                f"anchor-{wording.file_name(name)}{page.suffix}",
                f"{subject(result, page)}, given that the anchor {name} holds.",
                _figure(result, name, page),
            )


def _figure(result: Results, name: str, page: Page) -> Figure:
    """By the first band method, at the highest level."""
    source, level = lead(result).source, result.settings.bands.levels[-1]
    table = rows(result.tables["anchor_bands"], anchor=name, source=source, level=level)
    method = table.method.iloc[0]
    bands = by_path(table, source=source, method=method)
    anchored = rows(result.anchors, anchor=name, source=source)
    paths, band = by_path(anchored), wording.band_label(result, source, method, level)
    dots = {"markersize": 2.6, "markevery": max(result.settings.horizon // 24, 1)}
    look, centre = line_style(0), wording.centre_label(result, source)

    def draw(axes: Axes, path: tuple[str, str]) -> None:
        marks.curve(axes, paths[path], "estimate", centre, marker="s", **dots)
        marks.area(axes, bands[path], f"{centre}: {band}")
        circles = {"marker": "o", "color": look["color"], "markerfacecolor": "white", **dots}
        marks.curve(axes, paths[path], "anchored", "Anchored", markeredgewidth=0.7, **circles)
        marks.outline(axes, bands[path], f"Anchored: {band}", "anchored_", **look)

    test = anchored.iloc[0]
    normal = source in SOURCES and not SOURCES[source].pivotal
    heading = (
        f"Anchor: {name} (Wald p-value {wording.p_value(test['p_value'])}, {test['df']} d.f.). "
        f"Source: {wording.source_label(source)}{', as a normal distribution' * normal}."
    )
    return path_grid(result, page, draw, heading)
