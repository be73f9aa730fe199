"""Figures for a Python session, which pyplot knows of."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import matplotlib
import numpy as np
from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from irfbands.base.errors import InputError, suggest
from irfbands.rendering.figures.comparison import overlaid, shared_size
from irfbands.rendering.figures.gallery import pictures
from irfbands.rendering.figures.layout import Page, Painter, pages, path_grid, whole_grid, zero_line
from irfbands.rendering.figures.look import PLAIN_TEXT, finish, horizon_label, style, to_grey
from irfbands.rendering.figures.responses import fans, heading
from irfbands.rendering.selection import Choice
from irfbands.rendering.text import wording
from irfbands.tables.results import Results


def named_figure(result: Results, name: str, tall: bool) -> Figure:
    """With `tall`, the height was asked for this very figure."""
    look, names = result.settings.figures, []
    with style(look):
        for picture in pictures(result):
            if picture.name == name:
                if tall and not np.isclose(picture.figure.get_figheight(), look.height or 0):
                    raise InputError("height applies only to the grids of responses. Leave it out.")
                return _shown(finish(picture.figure, look))
            names.append(picture.name)
    raise InputError(f"there is no figure '{name}'. {suggest('', names)}")


def plot_responses(
    results: Mapping[str, Results], choice: Choice, levels: Sequence[float], axes: Any
) -> Figure:
    """One figure, however many panels it takes. `results` are by their labels, the main first."""
    result = next(iter(results.values()))
    page, *further = pages(result)
    if further:
        page = whole_grid(result)
    choice = replace(choice, level=max(levels))
    if len(results) > 1:
        draw, title = overlaid(results, choice, page.paths), shared_size(results)
    else:
        draw, title = fans(result, choice, levels), heading(result, choice)
    if axes is not None:
        return _on_axes(result, page, draw, list(np.ravel(axes)))
    with style(result.settings.figures):
        return _shown(finish(path_grid(result, page, draw, title), result.settings.figures))


def _shown(figure: Figure) -> Figure:
    """Handed to pyplot once it is complete, so that a refusal leaves no empty window."""
    adopt: Any = lambda **_: figure  # noqa: E731
    return pyplot.figure(FigureClass=adopt)


def _on_axes(result: Results, page: Page, draw: Painter, every: list[Axes]) -> Figure:
    """In the user's own fonts and layout. What the axes hold already is left as it is."""
    if len(every) != len(page.paths) or not all(isinstance(axes, Axes) for axes in every):
        raise InputError(
            f"ax must be {len(page.paths)} Matplotlib axes, one for each response and shock. "
            "Choose fewer with response= and shock=."
        )
    look, horizons = result.settings.figures, horizon_label(result)
    with matplotlib.rc_context(PLAIN_TEXT):
        for axes, (response, shock) in zip(every, page.paths, strict=True):
            before = set(axes.get_children())
            zero_line(axes)
            draw(axes, (response, shock))
            if look.greyscale:
                to_grey(set(axes.get_children()) - before)
            name = wording.variable_label(result, response)
            axes.set_xlabel(axes.get_xlabel() or horizons)
            axes.set_ylabel(axes.get_ylabel() or f"{name} ({wording.unit(result, response)})")
            if look.titles:
                axes.set_title(axes.get_title() or f"{wording.shock_label(result, shock)} shock")
        every[0].legend(frameon=False, fontsize="small")
    figure: Any = every[0].figure
    return figure
