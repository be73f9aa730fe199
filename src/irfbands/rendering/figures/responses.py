"""Grids of responses: the bands of one source, and methods or sources side by side."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, replace

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from irfbands.base.prose import counted
from irfbands.rendering import selection
from irfbands.rendering.figures import marks, open_ends
from irfbands.rendering.figures.layout import (
    Page,
    Painter,
    Picture,
    line_style,
    pages,
    path_grid,
    subject,
)
from irfbands.rendering.selection import Choice, by_path
from irfbands.rendering.text import lag_check, wording
from irfbands.tables.results import Results

# No pointwise band has the level zero, so none is drawn beside this one.
_SIGNIFICANCE = Choice("asymptotic", "significance", level=0)


def response_pictures(result: Results) -> Iterator[Picture]:
    lead, sources = selection.lead(result), selection.sources(result)
    methods = selection.methods(result, lead.source)
    other_methods = [replace(lead, method=name) for name in methods if name != lead.method]
    other_sources = [
        replace(lead, source=name)
        for name in sources[1:]
        if lead.method in selection.methods(result, name)
    ]
    for page in pages(result):
        draw = fans(result, lead, result.settings.bands.levels)
        figure = path_grid(result, page, draw, heading(result, lead))
        caption = f"{subject(result, page)}.{open_ends.remark(lead.method)}"
        yield Picture(f"responses{page.suffix}", caption, figure)
    for page in pages(result):
        # A pointwise band alone is already in the figure above.
        if any(choice.method != "pointwise" for choice in other_methods):
            choices = {c: wording.band_label(result, **asdict(c)) for c in (lead, *other_methods)}
            figure = _compare(result, choices, page, heading(result, lead))
            caption = f"{subject(result, page)}: band methods side by side."
            yield Picture(f"methods{page.suffix}", caption, figure)
        if _SIGNIFICANCE.method in result.settings.bands.methods:
            caption = (
                f"{subject(result, page)}, and a band around zero. If a path is zero, the band "
                "holds its whole estimate with the stated probability."
            )
            draw = fans(result, _SIGNIFICANCE, result.settings.bands.levels)
            figure = path_grid(result, page, draw, heading(result, _SIGNIFICANCE))
            yield Picture(f"significance{page.suffix}", caption, figure)
        if other_sources:
            choices = {choice: _source_entry(choice.source) for choice in (lead, *other_sources)}
            band = wording.band_label(result, "", lead.method, lead.level)
            figure = _compare(result, choices, page, f"The {band}. {wording.shock_size(result)}")
            caption = f"{subject(result, page)}: the {band} from each source of uncertainty."
            yield Picture(f"sources{page.suffix}", caption, figure)


def lag_check_pictures(result: Results) -> Iterator[Picture]:
    lead, others = selection.lead(result), lag_check.alternatives(result)
    if not others:
        return
    band = wording.band_label(result, **asdict(lead))
    given = f"With {counted(int(result.settings.model.lags), 'lag')}"
    tables = {given: selection.rows(result.bands, **asdict(lead))} | others
    for page in pages(result):
        title = f"The {band}. {wording.shock_size(result)}"
        caption = f"{subject(result, page)}: the {band}, with and without trust in the given lags."
        figure = _outlined(result, lead.source, tables, page, title)
        yield Picture(f"lag_check{page.suffix}", caption, figure)


def heading(result: Results, choice: Choice) -> str:
    return f"Source: {wording.source_label(choice.source)}. {wording.shock_size(result)}"


def _source_entry(source: str) -> str:
    return wording.source_label(source) + (
        " (credible band)" if wording.is_bayesian(source) else ""
    )


def fans(result: Results, choice: Choice, levels: Sequence[float]) -> Painter:
    source, method = choice.source, choice.method
    bands = by_path(result.bands, source=source, method=method)
    labels = {level: wording.band_label(result, source, method, level) for level in levels}
    beside = replace(choice, method="pointwise")
    pointwise = by_path(result.bands, **asdict(beside)) if beside != choice else {}
    estimates = by_path(result.tables["t_ratios"], source=source)
    centre = wording.centre_label(result, source)

    def draw(axes: Axes, path: tuple[str, str]) -> None:
        marks.curve(axes, estimates[path], "estimate", centre)
        marks.fan(axes, bands[path], labels)
        if pointwise:
            label = wording.band_label(result, **asdict(beside))
            marks.outline(axes, pointwise[path], label, **line_style(0))

    return draw


def _compare(result: Results, labels: dict[Choice, str], page: Page, title: str) -> Figure:
    tables = {text: selection.rows(result.bands, **asdict(x)) for x, text in labels.items()}
    return _outlined(result, next(iter(labels)).source, tables, page, title)


def _outlined(
    result: Results, source: str, tables: Mapping[str, pd.DataFrame], page: Page, title: str
) -> Figure:
    """The estimate of `source`, the first band as an area, and the others as outlines."""
    (label, first), *others = ((label, by_path(table)) for label, table in tables.items())
    estimates = by_path(result.tables["t_ratios"], source=source)
    centre = wording.centre_label(result, source)

    def draw(axes: Axes, path: tuple[str, str]) -> None:
        marks.curve(axes, estimates[path], "estimate", centre)
        marks.area(axes, first[path], label)
        for index, (other, band) in enumerate(others):
            marks.outline(axes, band[path], other, **line_style(index))

    return path_grid(result, page, draw, title)
