"""Figures of the data and the model: the series, and the variance decomposition."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import AutoLocator

from irfbands.data.placing import runs_of
from irfbands.rendering import marks, wording
from irfbands.rendering.layout import COLOURS, Picture, columns_for, line_style, panels, wrap
from irfbands.rendering.selection import by_path
from irfbands.tables.results import Results

_MOST_LINES = 7  # beyond that, colours repeat


def model_pictures(result: Results) -> Iterator[Picture]:
    if len(result.tables.get("variance_shares", ())):
        caption = "The share of each variable's forecast error variance that is due to each shock."
        caption = f"{caption} {wording.variance_note(result)}".strip()
        yield Picture("variance_shares", caption, _variance_shares(result))
    if result.series is not None:
        yield Picture(
            "series", "The series as they enter the model.", _series(result, result.series)
        )


def _series(result: Results, frame: pd.DataFrame) -> Figure:
    time, label = frame.index.to_numpy(), "Row"
    if isinstance(frame.index, pd.PeriodIndex):  # in years, which every calendar can be drawn in
        days = frame.index.asfreq("D", "start").asi8
        time, label = 1970 + days / 365.2425, "Year"
    half = np.diff(time).min() / 2

    def draw(axes: Axes, index: int) -> None:
        name, values = frame.columns[index], frame.iloc[:, index].to_numpy()
        axes.plot(time, values, color="black", linewidth=0.7)
        for first, last in runs_of(np.isin(np.arange(len(frame)), result.excluded)):
            ends = time[first] - half, time[last] + half
            axes.axvspan(*ends, color=COLOURS[4], alpha=0.45, linewidth=0, label="Excluded")
        margin = 0.05 * (np.nanmax(values) - np.nanmin(values))
        axes.set_ylim(np.nanmin(values) - margin, np.nanmax(values) + margin)
        axes.xaxis.set_major_locator(AutoLocator())
        axes.locator_params("x", nbins=4)
        axes.set_title(wrap(wording.variable_label(result, name), 32), y=1)
        axes.set_ylabel(wrap(wording.series_unit(result, name), 28))

    count = frame.shape[1]
    return panels(result, count, columns_for(count), draw, "The series", axis_label=label)


def _variance_shares(result: Results) -> Figure:
    table = result.tables["variance_shares"]
    shares = by_path(table.assign(percent=100 * table.share))
    responses, shocks = table.response.unique(), list(table.shock.unique())
    drawn = (result.settings.figures.shocks or shocks) if len(shocks) > _MOST_LINES else shocks

    def draw(axes: Axes, index: int) -> None:
        for number, shock in enumerate(drawn):
            label = wrap(f"{wording.shock_label(result, shock)} shock", 60)
            marks.curve(
                axes, shares[responses[index], shock], "percent", label, **line_style(number)
            )
        axes.set_title(wrap(wording.variable_label(result, responses[index]), 32), y=1)
        axes.set(ylabel="% of the variance", ylim=(0, 102))

    heading = "Forecast error variance decomposition"
    return panels(result, len(responses), columns_for(len(responses)), draw, heading)
