"""An HDR band beside NumPy with BLAS, on one thread"""

from collections.abc import Iterator
from functools import partial

import numpy as np

import irfbands as ib
from benchmarks.cases import standard_cases
from benchmarks.measuring import Row, milliseconds, peak_megabytes, race
from irfbands.arrays import Floats


def run() -> Iterator[Row]:
    small, medium, _ = standard_cases()
    for case, count in ((small, 2000), (medium, 2000), (medium, 20_000)):
        paths = case.draw("residual", count).paths[:, :, 1, 0]
        ours = partial(ib.band, paths, "hdr", 0.9)
        # The plain version would need over 3 GB for each matrix of 20,000 paths.
        plain = {"plain": partial(_with_numpy, paths), "tiled": partial(_with_numpy, paths, 64)}
        times = race(
            {"ours": ours, **plain} if count == 2000 else {"ours": ours, "tiled": plain["tiled"]}
        )
        assert np.array_equal(ours().lower, plain["tiled"]()[0])
        row: Row = {
            "Paths, cells": f"{count:,}, {paths.shape[1]}",
            "irfbands": milliseconds(times["ours"]),
        }
        for name, label in (("plain", "NumPy"), ("tiled", "NumPy, in tiles")):
            row[label] = milliseconds(times[name]) if name in times else ""
            row[f"Ratio to {label}"] = f"{times[name] / times['ours']:.1f}" if name in times else ""
        yield row | {"Peak memory": f"{peak_megabytes(ours):.0f} MB"}


def _with_numpy(paths: Floats, tile: int | None = None) -> tuple[Floats, Floats]:
    """Tuned: in place, with one matrix product for all distances or one for each tile of rows."""
    count, cells = paths.shape
    bandwidth = np.sqrt(paths.var(axis=0, ddof=1).mean()) * count ** (-1 / (cells + 4))
    points = (paths - paths.mean(axis=0)) / np.sqrt(bandwidth)
    halves, density = np.square(points).sum(axis=1) / 2, np.empty(count)
    for first in range(0, count, tile or count):
        rows = slice(first, first + (tile or count))
        kernel = points[rows] @ points.T
        kernel -= halves
        kernel -= halves[rows, None]
        np.exp(kernel, out=kernel)
        np.fill_diagonal(kernel[:, first:], 0)
        density[rows] = kernel.sum(axis=1)
    kept = paths[np.argsort(density)[count // 10 :]]
    return kept.min(axis=0), kept.max(axis=0)
