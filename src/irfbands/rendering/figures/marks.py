"""Drawing a path, a band and a fan on one panel."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb

from irfbands.rendering.figures.layout import FILL_DARK, FILL_LIGHT
from irfbands.rendering.figures.open_ends import may_be_open, open_area


def curve(axes: Axes, rows: pd.DataFrame, column: str, label: str, **look: Any) -> None:
    look = {"color": "black", "linewidth": 1.3, "marker": _dot(rows), "zorder": 3, **look}
    axes.plot(rows["horizon"].to_numpy(), rows[column].to_numpy(), label=label, **look)


def outline(axes: Axes, rows: pd.DataFrame, label: str, prefix: str = "", **look: Any) -> None:
    """A band as two lines. `prefix` picks other columns than `lower` and `upper`."""
    curve(axes, rows, f"{prefix}lower", label, linewidth=1.0, zorder=2.5, **look)
    curve(axes, rows, f"{prefix}upper", "_", linewidth=1.0, zorder=2.5, **look)


def area(axes: Axes, rows: pd.DataFrame, label: str, colour: Any = FILL_LIGHT) -> None:
    if may_be_open(rows):
        open_area(axes, rows, label, colour)
        return
    horizon, lower, upper = (rows[column].to_numpy() for column in ("horizon", "lower", "upper"))
    if len(rows) == 1:  # an area over one horizon would have no width
        horizon = horizon + np.array([-0.2, 0.2])
    axes.fill_between(horizon, lower, upper, color=colour, linewidth=0, label=label)


def fan(axes: Axes, rows: pd.DataFrame, labels: Mapping[float, str]) -> None:
    """The band at each level, darker towards the middle."""
    shades = np.linspace(to_rgb(FILL_LIGHT), to_rgb(FILL_DARK), len(labels))
    for level, shade in zip(sorted(labels, reverse=True), shades, strict=True):
        area(axes, rows[rows["level"] == level], labels[level], tuple(shade))


def _dot(rows: pd.DataFrame) -> str | None:
    return "o" if len(rows) == 1 else None
