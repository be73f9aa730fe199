"""Points on the unit circle at which a VAR's lag polynomial is taken.

Eigenvalue routines iterate and branch, so they cannot run on lanes. The kernels work instead with
q(z) = det(I - A_1 z - ... - A_p zᵖ), of degree n = K p. With K series in levels, q is as small as
1e-12 near z = 1, and neither its coefficients nor its values at evenly spaced points hold the roots
there. But f(z) = q(z) / (1 - a z)ᴷ is of even size, for a suitable `pole` a.

Such ratios are held, with no loss of digits, by their values at the N points where the Blaschke
product B(z) = zᴺ⁻ᴷ ((z - a) / (1 - a z))ᴷ is -1. These crowd towards z = 1 as the roots do. With
w_j the reciprocal of the slope of B's phase there (Clark's measure),

    f(x) = (1 + B(x)) Σ w_j f(z_j) / (1 - x / z_j).

The points come in conjugate pairs, and only the upper one of each is kept. In arrays for kernels,
the real and the imaginary part of a number follow one another.
"""

import math
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from irfbands.base.arrays import Floats

_SAMPLED, _MOST_HALVINGS = 5, 6


@dataclass(frozen=True)
class Circle:
    size: int
    lags: int
    pole: float

    @property
    def count(self) -> int:
        """N: even, so that 1 and -1 are not among the points, and over n + 1, to gauge errors."""
        return 2 * ((self.size * self.lags + 3) // 2)

    @cached_property
    def points(self) -> np.ndarray:
        """(N / 2,)"""
        return self.at_phases(np.arange(1, self.count, 2))

    @cached_property
    def weights(self) -> Floats:
        return 1 / self._slope(self.points)

    def at_phases(self, half_turns: np.ndarray) -> np.ndarray:
        """The points at which the phase of B is π times these."""
        angles = np.zeros(len(half_turns))
        for _ in range(100):  # the phase is concave, so Newton's steps rise to the answer
            warped = 2 * np.arctan(np.tan(angles / 2) * (1 + self.pole) / (1 - self.pole))
            phases = (self.count - self.size) * angles + self.size * warped
            steps = (np.pi * half_turns - phases) / self._slope(np.exp(1j * angles))
            angles += steps
            if (np.abs(steps) < 1e-14 * angles).all():
                break
        return np.exp(1j * angles)

    def powers(self, points: np.ndarray) -> np.ndarray:
        """(points, p + 1): zˡ / (1 - a z), which turn the lag matrices into one with det f(z)."""
        return points[:, None] ** np.arange(self.lags + 1) / (1 - self.pole * points[:, None])

    def _slope(self, points: np.ndarray) -> Floats:
        poisson = (1 - self.pole**2) / np.abs(1 - self.pole * points) ** 2
        return self.count - self.size + self.size * poisson


def circle_for(slopes: Floats) -> Circle:
    """With the pole that suits the first few draws. The others need only be roughly like them."""
    size, states = slopes.shape[1:]
    first = slopes[:_SAMPLED].reshape(-1, size, states // size, size)
    with np.errstate(all="ignore"):
        values = np.abs(np.linalg.det(np.eye(size) - _probe(states // size) @ first)).tolist()
    halvings = sorted(-math.log2(value) / size for value in values if 0 < value < math.inf)
    typical = round(halvings[len(halvings) // 2]) if halvings else 0
    return _circle(size, states // size, 1 - 0.5 ** min(max(typical, 0), _MOST_HALVINGS))


def as_rows(numbers: np.ndarray) -> Floats:
    """A row of real parts and one of imaginary parts, for each row of `numbers`."""
    return np.stack([numbers.real, numbers.imag], axis=1).reshape(-1, *numbers.shape[1:]).copy()


@cache
def _probe(lags: int) -> np.ndarray:
    """The powers of a point near one. It is off the real line, where a root may be."""
    return (0.99 * np.exp(0.02j)) ** np.arange(1, lags + 1)


_circle = cache(Circle)
