"""Drawing sets that may be unbounded, or vastly wider than the estimate."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from irfbands.config.methods import BAND_METHODS

_MARK = "set that may be unbounded"
_FAR = 50  # a limit so many times the estimate and the gaps lies off any panel
_ROOM = 0.75  # beyond the panel's other marks, in units of their range


def may_be_open(rows: pd.DataFrame) -> bool:
    return "gap_lower" in rows and BAND_METHODS[rows["method"].iloc[0]].ratios


def remark(method: str) -> str:
    """For the caption of a figure that `fit_view` may have cut."""
    text = " A band that reaches the edge of a panel goes on beyond it; the tables have its limits."
    return text if BAND_METHODS[method].ratios else ""


def open_area(axes: Axes, rows: pd.DataFrame, label: str, colour: Any) -> None:
    """Each open horizon is a hatched column, or two rays with a gap between them."""
    horizon, lower, upper = (rows[column].to_numpy() for column in ("horizon", "lower", "upper"))
    closed = np.isfinite(lower) & np.isfinite(upper)
    beside = np.pad(closed, 1, mode="edge")
    # Each run of bounded horizons reaches half-way to its neighbours.
    shifts = np.column_stack([-0.5 * ~beside[:-2], 0.5 * ~beside[2:]])
    places, ends = (horizon[:, None] + shifts).ravel(), np.where(closed, [lower, upper], np.nan)
    area = axes.fill_between(
        places, *ends.repeat(2, axis=1), color=colour, linewidth=0, label=label
    )
    area.set_gid(_MARK)
    look = {"facecolor": colour, "edgecolor": "white", "hatch": "///", "linewidth": 0}
    far = _FAR * np.nanmax(np.abs(rows[["estimate", "gap_lower", "gap_upper"]].to_numpy()))
    first, last = horizon[[0, -1]] + np.array([-0.2, 0.2]) * (len(rows) == 1)
    for row in rows[~closed].itertuples():
        left, right = max(row.horizon - 0.5, first), min(row.horizon + 0.5, last)
        if np.isnan(row.gap_lower):
            axes.axvspan(left, right, **look, label="Unbounded")
            continue
        for start, stop in ((-far, row.gap_lower), (row.gap_upper, far)):
            ray = Rectangle((left, start), right - left, stop - start, **look, label="Unbounded")
            axes.add_artist(ray)  # as a patch, it would stretch the axis


def fit_view(axes: Axes) -> None:
    """Let such sets run off the panel, rather than flatten all else."""
    if not any(each.get_gid() == _MARK for each in axes.get_children()):
        return
    lines = [np.asarray(line.get_ydata(), float) for line in axes.lines]
    if sum(np.isfinite(line).any() for line in lines) <= 2:  # only zero and the estimate
        return
    values = np.ma.masked_invalid(np.concatenate(lines))
    low, high = values.min(), values.max()
    (bottom, top), room = axes.get_ylim(), _ROOM * (high - low)
    if room:
        axes.set_ylim(max(bottom, low - room), min(top, high + room))
