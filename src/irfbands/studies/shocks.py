"""Shocks for simulated samples. Each kind has mean zero and unit variance."""

from collections.abc import Callable

import numpy as np

from irfbands.base.arrays import Floats

Shocks = Callable[[np.random.Generator, tuple[int, int]], Floats]
"""Takes the shape (periods, K). The columns are independent."""


def _fat_tailed(generator: np.random.Generator, shape: tuple[int, int]) -> Floats:
    """Student's t with 5 degrees of freedom."""
    return generator.standard_t(5, shape) * np.sqrt(3 / 5)


def _skewed(generator: np.random.Generator, shape: tuple[int, int]) -> Floats:
    """χ² with 4 degrees of freedom."""
    return (generator.chisquare(4, shape) - 4) / np.sqrt(8)


def _bimodal(generator: np.random.Generator, shape: tuple[int, int]) -> Floats:
    """An equal mixture of N(-2, 1) and N(2, 1)."""
    return (generator.choice([-2, 2], shape) + generator.standard_normal(shape)) / np.sqrt(5)


def _garch(arch: float, persistence: float) -> Shocks:
    """Gaussian GARCH(1, 1). All that are used here have finite fourth moments."""

    def draw(generator: np.random.Generator, shape: tuple[int, int]) -> Floats:
        shocks, variance = generator.standard_normal(shape), np.ones(shape[1])
        for shock in shocks:
            shock *= np.sqrt(variance)
            variance = 1 - arch - persistence + arch * shock**2 + persistence * variance
        return shocks

    return draw


SHOCKS: dict[str, Shocks] = {
    "gaussian": lambda generator, shape: generator.standard_normal(shape),
    "fat_tailed": _fat_tailed,
    "skewed": _skewed,
    "bimodal": _bimodal,
    "garch": _garch(0.1, 0.85),
    "garch_volatile": _garch(0.18, 0.67),
    "garch_persistent": _garch(0.07, 0.9),
}
