"""The look of the figures, and grids of panels.

Grids are laid out in inches, not by a solver, which would take longer than the drawing.
"""

import textwrap
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from math import ceil
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from irfbands.rendering import wording
from irfbands.tables.results import Results

# Okabe and Ito's colours. Lines also differ in their dashes, and fills in lightness.
COLOURS = ("#D55E00", "#0072B2", "#009E73", "#CC79A7", "#E69F00", "#555555", "#56B4E9")
DASHES = ((4, 1.5), (1, 1.3), (6, 1.5, 1, 1.5), (1, 0), (2.2, 2.2), (4, 1.2, 1, 1.2, 1, 1.2))
FILL_LIGHT, FILL_DARK = "#CFE3F2", "#6FA8D2"

_STYLE: Any = {
    "font.size": 8,
    "axes.titlesize": 8.5,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.limits": (-4, 5),
    "axes.formatter.useoffset": False,
    "axes.xmargin": 0,
    "xtick.labelsize": 7,
    "ytick.labelsize": 7,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "legend.frameon": False,
    "legend.handlelength": 2.8,
    "lines.linewidth": 1.0,
    "pdf.fonttype": 42,
    "text.parse_math": False,  # a name such as $x$ stays as it is
    "text.usetex": False,
}
_MOST_IN_A_GRID = 6
_LINE = 0.17  # inches for a line of text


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


def style() -> AbstractContextManager[None]:
    return matplotlib.rc_context(_STYLE)


def line_style(index: int) -> dict[str, Any]:
    return {"color": COLOURS[index % len(COLOURS)], "dashes": DASHES[index % len(DASHES)]}


def pages(result: Results, shocks: Sequence[str] | None = None) -> Iterator[Page]:
    """A grid of responses by shocks; or, if that would be too small to read, one per shock."""
    responses = list(result.responses.response.unique())
    shocks = shocks or result.settings.figures.shocks or list(result.responses.shock.unique())
    if len(shocks) > 1 and len(responses) <= _MOST_IN_A_GRID:
        yield Page([(response, shock) for response in responses for shock in shocks], len(shocks))
        return
    columns = columns_for(len(responses))
    for shock in shocks:
        suffix = f"-{wording.file_name(shock)}" if len(shocks) > 1 else ""
        yield Page([(response, shock) for response in responses], columns, suffix)


def columns_for(count: int) -> int:
    return 2 if count == 4 else min(count, 3 if count <= 9 else 4)


def path_grid(
    result: Results,
    page: Page,
    draw: Callable[[Axes, tuple[str, str]], None],
    heading: str,
    figure: Figure | None = None,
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
            axes.set_title(wrap(name, 32), y=1)
            axes.set_ylabel(wrap(unit, 28))
            return
        if index < page.columns:
            axes.set_title(wrap(f"{wording.shock_label(result, shock)} shock", 26), y=1)
        if index % page.columns == 0:
            axes.set_ylabel(f"{wrap(name, 25)}\n{wrap(f'({unit})', 25)}")

    return panels(result, len(page.paths), page.columns, panel, heading, figure, len(shocks) == 1)


def panels(
    result: Results,
    count: int,
    columns: int,
    draw: Callable[[Axes, int], None],
    heading: str,
    figure: Figure | None = None,
    titled: bool = True,
    axis_label: str | None = None,
) -> Figure:
    """Panels against the horizon or `axis_label`, each with a zero line, above one legend.

    With `titled`, each panel has room for a title and a unit of its own.
    """
    figure, rows = figure or Figure(), ceil(count / columns)
    every = [figure.add_axes((0, 0, 1, 1)) for _ in range(count)]
    legend: dict[str, Any] = {}
    for index, axes in enumerate(every):
        axes.axhline(0, color="0.35", linewidth=0.5, zorder=1.5)
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 4, 5, 6, 10]))
        axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
        draw(axes, index)
        if index >= count - columns:
            axes.set_xlabel(axis_label or wording.horizon_label(result), fontsize=7.5)
        legend |= {
            text: handle for handle, text in zip(*axes.get_legend_handles_labels(), strict=True)
        }

    width, height = {1: (4.8, 2.6), 2: (2.7, 1.75), 3: (1.85, 1.4)}.get(columns, (1.5, 1.2))
    label_lines = max(axes.get_ylabel().count("\n") + 1 for axes in every)
    title_lines = max(axes.get_title().count("\n") + 1 for axes in every)
    left, above = 0.6 + 0.14 * label_lines, 0.1 + _LINE * title_lines
    across, down = (left, 0.42 + above) if titled else (0.5, 0.34)
    total_width = left + columns * (width + across) - across + 0.15
    heading = textwrap.fill(heading, int(total_width * 15))
    longest = max(map(len, legend), default=1)
    legend_columns = max(min(int(total_width / (0.6 + 0.062 * longest)), len(legend)), 1)
    top = 0.14 + _LINE * (heading.count("\n") + 1) + above
    bottom = 0.62 + _LINE * ceil(len(legend) / legend_columns)
    total_height = top + rows * (height + down) - down + bottom
    figure.set_size_inches(total_width, total_height)
    for index, axes in enumerate(every):
        row, column = divmod(index, columns)
        x, y = left + column * (width + across), total_height - top - height - row * (height + down)
        axes.set_position(
            (x / total_width, y / total_height, width / total_width, height / total_height)
        )
        axes.yaxis.set_label_coords(-0.48 / width, 0.5)
    figure.suptitle(heading, y=1 - 0.07 / total_height, fontsize=8.5)
    if legend:
        figure.legend(legend.values(), legend.keys(), loc="lower center", ncols=legend_columns)
    return figure


def wrap(text: str, width: int) -> str:
    return textwrap.fill(text, width, max_lines=3, placeholder="…")
