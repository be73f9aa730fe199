"""The share of the core's peak arithmetic rate that the default draws reach"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.cases import DRAWS, Case, standard_cases
from benchmarks.measuring import Row, race
from irfbands.base.arrays import Floats
from irfbands.kernels.compiling import kernel
from irfbands.kernels.lanes import LANES, as_lanes

_STEPS = 1_000_000


def run() -> Iterator[Row]:
    for case in standard_cases():
        peak = partial(multiply_add, np.ones(6 * LANES))
        times = race({"peak": peak, "draws": case.draw})
        peak_rate = 2 * 6 * LANES * _STEPS / times["peak"] / 1e9
        rate = 2 * _multiply_adds(case) * DRAWS / times["draws"] / 1e9
        yield {
            "Model": case.name,
            "Rate": f"{rate:.1f} GFlop/s",
            "Peak": f"{peak_rate:.1f} GFlop/s",
            "Share": f"{rate / peak_rate:.0%}",
        }


def _multiply_adds(case: Case) -> float:
    """What one draw needs, with the shift structure and no damping."""
    rows, size = case.series.shape
    states, periods = size * case.lags, rows - case.lags
    simulate, moments = periods * size * states, periods * size * (states + (size + 1) / 2)
    solve = (states + size) ** 3 / 6 + size * states**2 / 2
    propagate, points = case.horizon * size**2 * states, (states + 3) // 2
    stability = points * (2 * size * states + 4 * size**3 / 3 + 4 * points)
    studentize = 1.5 * size * states**2 + 1.5 * size**2 * states
    return simulate + moments + solve + studentize + propagate + stability


@kernel
def multiply_add(values: Floats) -> None:
    """Independent chains in registers."""
    lanes = as_lanes(values)
    a, b, c, d, e, f = lanes[0], lanes[1], lanes[2], lanes[3], lanes[4], lanes[5]
    for _ in range(_STEPS):
        a, b, c = a * 0.999 + 0.001, b * 0.999 + 0.001, c * 0.999 + 0.001
        d, e, f = d * 0.999 + 0.001, e * 0.999 + 0.001, f * 0.999 + 0.001
    lanes[0] = a + b + c + d + e + f
