"""Colours, and grids of panels.

Grids are laid out in inches, not by a solver, which would take longer than the drawing.
"""

import textwrap
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from math import ceil
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from irfbands.base.errors import InputError
from irfbands.base.prose import listed
from irfbands.config.states import split_state
from irfbands.rendering import selection
from irfbands.rendering.figures import open_ends
from irfbands.rendering.figures.look import enlargement, horizon_label
from irfbands.rendering.text import wording
from irfbands.tables.results import Results

# Okabe and Ito's colours. Lines also differ in their dashes, and fills in lightness.
COLOURS = ("#D55E00", "#0072B2", "#009E73", "#CC79A7", "#E69F00", "#555555", "#56B4E9")
DASHES = ((4, 1.5), (1, 1.3), (6, 1.5, 1, 1.5), (9, 2), (2.2, 2.2), (4, 1.2, 1, 1.2, 1, 1.2))
FILL_LIGHT, FILL_DARK = "#CFE3F2", "#6FA8D2"

_MOST_IN_A_GRID = 6
# In inches, at the default font size: a line of text, a panel with its labels, and one without.
_LINE, _NARROW, _TOO_SMALL = 0.17, 1.65, 0.35


Painter = Callable[[Axes, tuple[str, str]], None]
"""Draws the path of a response and a shock on a panel."""


@dataclass(frozen=True)
class Picture:
    name: str
    caption: str
    figure: Figure


@dataclass(frozen=True)
class Page:
    """The paths of one figure, row by row."""

    paths: list[tuple[str, str]]
    columns: int
    suffix: str = ""


def line_style(index: int) -> dict[str, Any]:
    return {"color": COLOURS[index % len(COLOURS)], "dashes": DASHES[index % len(DASHES)]}


def whole_grid(result: Results, shocks: Sequence[str] | None = None) -> Page:
    """Responses by shocks."""
    responses = result.settings.figures.responses or selection.responses(result)
    shocks = shocks or result.settings.figures.shocks or list(result.responses.shock.unique())
    return Page([(response, shock) for response in responses for shock in shocks], len(shocks))


def pages(result: Results, shocks: Sequence[str] | None = None) -> Iterator[Page]:
    """The whole grid; or, if that would be too small to read, one per shock, with its states."""
    grid = whole_grid(result, shocks)
    rows, groups = len(grid.paths) // grid.columns, dict[str, list[tuple[str, str]]]()
    wide = result.settings.state and grid.columns > _MOST_IN_A_GRID
    if grid.columns > 1 and rows <= _MOST_IN_A_GRID and not wide:
        yield grid
        return
    together = wide and rows <= _MOST_IN_A_GRID
    for response, shock in grid.paths:
        name = split_state(shock)[0] if together else shock
        groups.setdefault(name, []).append((response, shock))
    for name, paths in groups.items():
        suffix = f"-{wording.file_name(name)}" if len(groups) > 1 else ""
        yield Page(paths, len(paths) // rows if together else columns_for(rows), suffix)


def subject(result: Results, *shown: Page) -> str:
    """For a caption, which must name the shock where a figure has no heading."""
    shocks = {shock: None for page in shown for _, shock in page.paths}
    if result.settings.model.multiplier:
        return f"Multipliers of {listed([wording.shock_label(result, shock) for shock in shocks])}"
    labels = listed([wording.shock_label(result, shock) for shock in shocks])
    return f"Responses to the {labels} shock{'s' if len(shocks) > 1 else ''}"


def columns_for(count: int) -> int:
    return 2 if count == 4 else min(count, 3 if count <= 9 else 4)


def path_grid(
    result: Results,
    page: Page,
    draw: Painter,
    heading: str,
) -> Figure:
    """A panel for each path of the page, with its names and units."""
    shocks = list(dict.fromkeys(shock for _, shock in page.paths))
    if len(shocks) == 1:
        heading = f"Shock: {wording.shock_label(result, shocks[0])}. {heading}"

    def panel(axes: Axes, index: int) -> None:
        response, shock = page.paths[index]
        draw(axes, (response, shock))
        name, unit = wording.variable_label(result, response), wording.unit(result, response)
        if len(shocks) == 1:
            axes.set_title(name, y=1)
            axes.set_ylabel(unit)
            return
        if index < page.columns:
            axes.set_title(f"{wording.shock_label(result, shock)} shock", y=1)
        if index % page.columns == 0:
            axes.set_ylabel(f"{name}\n({unit})")

    count, height = len(page.paths), result.settings.figures.height
    return panels(result, count, page.columns, panel, heading, len(shocks) == 1, tall=height)


def panels(
    result: Results,
    count: int,
    columns: int,
    draw: Callable[[Axes, int], None],
    heading: str,
    titled: bool = True,
    axis_label: str | None = None,
    tall: float | None = None,
) -> Figure:
    """Panels against the horizon or `axis_label`, each with a zero line, above one legend.

    With `titled`, each panel has room for a title and a unit of its own, and a narrow figure gets
    fewer columns. Lengths are those for the default font size, and are enlarged at the end.
    """
    look, scale = result.settings.figures, enlargement(result.settings.figures)
    wide = look.width and look.width / scale
    while wide and titled and columns > 1 and wide / columns < _NARROW:
        columns -= 1
    figure, rows = Figure(), ceil(count / columns)
    every = [figure.add_axes((0, 0, 1, 1)) for _ in range(count)]
    legend: dict[str, Any] = {}
    for index, axes in enumerate(every):
        zero_line(axes)
        draw(axes, index)
        open_ends.fit_view(axes)
        legend |= {
            text: handle for handle, text in zip(*axes.get_legend_handles_labels(), strict=True)
        }

    # The room for a panel decides how its labels are broken, and they decide the margins.
    width, height = {1: (4.8, 2.6), 2: (2.7, 1.75), 3: (1.85, 1.4)}.get(columns, (1.5, 1.2))
    if wide:
        room = max(wide / columns - 0.75, _TOO_SMALL)
        width, height = room, max(height * room / width, 1.0)
    if tall:
        height = max((tall / scale - 0.7) / rows - 0.5, _TOO_SMALL)
    for index, axes in enumerate(every):
        axes.title.set_text(_refold(axes.get_title(), width))
        axes.set_ylabel(_refold(axes.get_ylabel(), height + 0.1))
        if index >= count - columns:
            axes.set_xlabel(_refold(axis_label or horizon_label(result), width), size=7.5 * scale)
        if width < 1.3:
            axes.locator_params("x", nbins=4)

    def lines(label: Callable[[Axes], str]) -> int:
        return max(label(axes).count("\n") + 1 for axes in every)

    left, above = 0.6 + 0.14 * lines(Axes.get_ylabel), 0.1 + _LINE * lines(Axes.get_title)
    below = 0.28 + 0.14 * lines(Axes.get_xlabel)
    across, down = (left, below + above) if titled else (0.5, 0.34)
    total_width = wide or left + columns * (width + across) - across + 0.15
    heading = textwrap.fill(heading, int(total_width * 15)) if look.titles else ""
    entries = [textwrap.fill(text, max(int((total_width - 0.6) / 0.062), 9)) for text in legend]
    longest = max(map(len, entries), default=1)
    legend_columns = max(min(int(total_width / (0.6 + 0.062 * longest)), len(legend)), 1)
    legend_lines = ceil(len(legend) / legend_columns) + "".join(entries).count("\n")
    top = above + (0.14 + _LINE * (heading.count("\n") + 1) if heading else 0)
    bottom = 0.2 + below + _LINE * legend_lines
    total_height = tall / scale if tall else top + rows * (height + down) - down + bottom
    width = (total_width - left - 0.15 + across) / columns - across
    height = (total_height - top - bottom + down) / rows - down
    if min(width, height) < _TOO_SMALL:
        key = "width" if width < _TOO_SMALL else "height"
        raise InputError(
            f"figures.{key} leaves no room for a grid of {rows} by {columns} and its labels. "
            "Raise it, lower font_size, or draw fewer shocks or responses."
        )
    figure.set_size_inches(total_width * scale, total_height * scale)
    for index, axes in enumerate(every):
        row, column = divmod(index, columns)
        x, y = left + column * (width + across), total_height - top - height - row * (height + down)
        axes.set_position(
            (x / total_width, y / total_height, width / total_width, height / total_height)
        )
        axes.yaxis.set_label_coords(-0.48 / width, 0.5)
    if heading:
        figure.suptitle(heading, y=1 - 0.07 / total_height)
    if legend:
        figure.legend(legend.values(), entries, loc="lower center", ncols=legend_columns)
    return figure


def zero_line(axes: Axes) -> None:
    """With ticks that suit horizons."""
    axes.axhline(0, color="0.35", linewidth=0.5, zorder=1.5)
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 4, 5, 6, 10]))
    axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))


def _refold(text: str, inches: float) -> str:
    """Each line, broken to overhang a panel of this length but little."""
    return "\n".join(wrap(line, int(15 * inches) + 5) for line in text.split("\n"))


def wrap(text: str, width: int) -> str:
    return textwrap.fill(text, width, max_lines=3, placeholder="…")
