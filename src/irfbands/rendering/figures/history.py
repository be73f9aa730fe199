"""The historical decomposition, as stacked bars."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from irfbands.data.placing import labels_of
from irfbands.rendering.figures.layout import COLOURS, Picture, panels, wrap
from irfbands.rendering.text import wording
from irfbands.tables.results import Results

_MOST_STACKED = 6
_FILLS = (*COLOURS[:5], COLOURS[6])  # no dark grey, which would hide the line


def history_pictures(result: Results) -> Iterator[Picture]:
    if result.series is not None and len(result.tables.get("history", ())):
        caption = (
            "What the shocks up to each period have added to each series. The baseline, which is "
            "not drawn, holds the rest: initial values, deterministic and exogenous terms, and any "
            "shocks that are not identified."
        )
        caption = f"{caption} {wording.central_model_note(result)}".strip()
        yield Picture("history", caption, _history(result, result.series.index))


def time_axis(index: pd.Index) -> tuple[np.ndarray, str]:
    """With its label. Dates are in years, which every calendar can be drawn in."""
    if isinstance(index, pd.PeriodIndex):
        return 1970 + index.asfreq("D", "start").asi8 / 365.2425, "Year"
    return index.to_numpy(), "Row"


def _history(result: Results, index: pd.Index) -> Figure:
    table, (time, label) = result.tables["history"], time_axis(index)
    responses, shocks = table.response.unique(), list(result.responses.shock.unique())
    periods = list(labels_of(index))
    first = periods.index(table.period.iloc[0])
    edges = np.append(time[first:], 2 * time[-1] - time[-2]).repeat(2)[1:-1]  # each bar has two

    def draw(axes: Axes, number: int) -> None:
        own = table[table.response == responses[number]]
        parts = own.pivot(index="period", columns="shock", values="contribution")
        parts = parts.reindex(np.repeat(periods[first:], 2))[shocks]
        above, below = np.zeros((2, len(edges)))
        for name, values, colour in _layers(result, parts):
            look: dict[str, Any] = {"color": colour, "linewidth": 0}
            top, bottom = above + values.clip(min=0), below + values.clip(max=0)
            axes.fill_between(edges, above, top, label=name, **look)
            axes.fill_between(edges, bottom, below, **look)
            above, below = top, bottom
        if len(shocks) > 1:
            total = "Series less baseline"
            axes.plot(edges, above + below, "k", linewidth=0.4, label=total)
        axes.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
        axes.set_title(wrap(wording.variable_label(result, responses[number]), 32), y=1)
        axes.set_ylabel(wrap(wording.change_unit(result, responses[number]), 28))

    several = result.settings.identification.traits.set_identified
    heading = f"Historical decomposition{' in the central model' if several else ''}"
    columns = 1 if len(responses) <= 3 else 2 if len(responses) <= 10 else 4
    return panels(result, len(responses), columns, draw, heading, axis_label=label)


def _layers(result: Results, parts: pd.DataFrame) -> Iterator[tuple[str, np.ndarray, str]]:
    """Of more shocks than there are colours, the first under `figures.shocks`, and the others."""
    shown = list(parts.columns)
    if len(shown) > _MOST_STACKED:
        shown = (result.settings.figures.shocks or shown)[:_MOST_STACKED]
    for shock, colour in zip(shown, _FILLS, strict=False):
        yield (
            wrap(f"{wording.shock_label(result, shock)} shock", 60),
            parts[shock].to_numpy(),
            colour,
        )
    if len(shown) < parts.shape[1]:
        yield "Other shocks", parts.drop(columns=shown).to_numpy().sum(axis=1), "0.75"
