"""An HDR band beside NumPy with BLAS, on one thread"""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

import irfbands as ib
from benchmarks.cases import standard_cases
from benchmarks.measuring import Row, milliseconds, peak_megabytes, race
from irfbands.base.arrays import Floats


def run() -> Iterator[Row]:
    small, medium, _ = standard_cases()
    for case, count in ((small, 2000), (medium, 2000), (medium, 20_000)):
        paths = case.draw("residual", count).paths[:, :, 1, 0]
        ours = partial(ib.band, paths, "hdr", 0.9)
        rivals = {"NumPy, tuned": partial(_band, paths, _in_tiles)}
        if count == 2000:  # one matrix for 20,000 paths would take over 3 GB
            rivals["NumPy"] = partial(_band, paths, _at_once)
        assert all(np.array_equal(ours().lower, rival()[0]) for rival in rivals.values())
        times = race({"ours": ours, **rivals})
        row: Row = {
            "Paths, cells": f"{count:,}, {paths.shape[1]}",
            "irfbands": milliseconds(times["ours"]),
        }
        for name in ("NumPy", "NumPy, tuned"):
            row[f"Ratio to {name}"] = f"{times[name] / times['ours']:.1f}" if name in times else ""
        yield row | {"Peak memory": f"{peak_megabytes(ours):.0f} MB"}


def _band(paths: Floats, densities: Callable[[Floats, Floats], Floats]) -> tuple[Floats, Floats]:
    count, cells = paths.shape
    bandwidth = np.sqrt(paths.var(axis=0, ddof=1).mean()) * count ** (-1 / (cells + 4))
    points = (paths - paths.mean(axis=0)) / np.sqrt(bandwidth)
    kept = paths[np.argsort(densities(points, np.square(points).sum(axis=1) / 2))[count // 10 :]]
    return kept.min(axis=0), kept.max(axis=0)


def _at_once(points: Floats, halves: Floats) -> Floats:
    kernel = np.exp(points @ points.T - halves - halves[:, None])
    np.fill_diagonal(kernel, 0)
    return kernel.sum(axis=1)


def _in_tiles(points: Floats, halves: Floats) -> Floats:
    """In place, and 64 rows at a time, which stay in cache."""
    density = np.empty(len(points))
    for first in range(0, len(points), 64):
        rows = slice(first, first + 64)
        kernel = points[rows] @ points.T
        kernel -= halves
        kernel -= halves[rows, None]
        np.exp(kernel, out=kernel)
        np.fill_diagonal(kernel[:, first:], 0)
        density[rows] = kernel.sum(axis=1)
    return density
