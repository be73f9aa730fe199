"""One tidy layout for every figure: a row for each point of each mark.

A `line` or `points` has x and y. An `outline` or `area` runs from y up to `upper` along x.
"""

from collections.abc import Iterable, Iterator, Mapping

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from irfbands.bands.building import ResponseBands
from irfbands.base.arrays import Floats


def mark(
    panel: str, label: str, kind: str, x: ArrayLike, y: ArrayLike, upper: ArrayLike = np.nan
) -> pd.DataFrame:
    table = pd.DataFrame({"x": x, "y": y, "upper": upper}, dtype=float)
    return table.assign(panel=panel, label=label, kind=kind)


def response_panel(
    panel: str,
    path: tuple[int, int],
    lines: Mapping[str, Floats],
    bands: Mapping[str, ResponseBands],
    kind: str = "outline",
) -> Iterator[pd.DataFrame]:
    """One path of responses (H + 1, K, S), and of bands at a single level."""
    for label, band in bands.items():
        lower, upper = band.lower[0, :, *path], band.upper[0, :, *path]
        yield mark(panel, label, kind, np.arange(len(lower)), lower, upper)
    for label, responses in lines.items():
        yield mark(panel, label, "line", np.arange(len(responses)), responses[:, *path])


def figure(name: str, marks: Iterable[pd.DataFrame]) -> pd.DataFrame:
    table = pd.concat(marks, ignore_index=True).assign(figure=name)
    return table[["figure", "panel", "label", "kind", "x", "y", "upper"]]
