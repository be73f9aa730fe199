"""Figures of the data and the model: the series, and the variance decomposition."""

from collections.abc import Iterator
from dataclasses import asdict

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import AutoLocator

from irfbands.data.placing import periods_of, runs_of
from irfbands.rendering import selection
from irfbands.rendering.figures import marks
from irfbands.rendering.figures.history import history_pictures, time_axis
from irfbands.rendering.figures.identified_set import set_pictures
from irfbands.rendering.figures.layout import (
    COLOURS,
    Picture,
    columns_for,
    line_style,
    panels,
    wrap,
)
from irfbands.rendering.selection import by_path
from irfbands.rendering.text import wording
from irfbands.tables.results import Results

_MOST_LINES = 7  # with more lines, colours would repeat
_MOST_BANDS = 3  # more bands would hide each other


def model_pictures(result: Results) -> Iterator[Picture]:
    """Also the figures that only some models have."""
    yield from set_pictures(result)
    yield from history_pictures(result)
    if len(result.tables.get("variance_shares", ())):
        caption = "The share of each variable's forecast error variance that is due to each shock."
        caption = f"{caption} {wording.variance_note(result)}".strip()
        yield Picture("variance_shares", caption, _variance_shares(result))
    if result.series is not None:
        yield Picture(
            "series", "The series as they enter the model.", _series(result, result.series)
        )


def _series(result: Results, frame: pd.DataFrame) -> Figure:
    time, label = time_axis(periods_of(frame.index))
    half = np.diff(time).min() / 2

    def draw(axes: Axes, index: int) -> None:
        name, values = frame.columns[index], frame.iloc[:, index].to_numpy()
        units = values.reshape(-1, len(time))  # a panel's units share one plot
        axes.plot(time, units.T, color="black", linewidth=0.7, alpha=max(len(units) ** -0.5, 0.05))
        for first, last in runs_of(np.isin(np.arange(len(time)), result.excluded)):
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
    heading, bands = "Forecast error variance decomposition", {}
    if len(drawn) <= _MOST_BANDS and (choice := selection.share_band(result)):
        limits = result.tables["share_bands"]
        percent = limits.assign(lower=100 * limits.lower, upper=100 * limits.upper)
        bands = by_path(percent, **asdict(choice))
        heading += f". Shaded: the {wording.band_label(result, **asdict(choice))} of each share."

    def draw(axes: Axes, index: int) -> None:
        for number, shock in enumerate(drawn):
            label = wrap(f"{wording.shock_label(result, shock)} shock", 60)
            marks.curve(
                axes, shares[responses[index], shock], "percent", label, **line_style(number)
            )
            if bands:
                colour = line_style(number)["color"], 0.16
                marks.area(axes, bands[responses[index], shock], "_", colour)
        axes.set_title(wrap(wording.variable_label(result, responses[index]), 32), y=1)
        axes.set(ylabel="% of the variance", ylim=(0, 102))

    return panels(result, len(responses), columns_for(len(responses)), draw, heading)
