"""Responses as ratios to a first stage, for bands that hold with a weak instrument."""

from dataclasses import dataclass

from irfbands.base.arrays import Floats

WEAK, STRONG = 10, 23.1
"""Staiger and Stock's rule of thumb, and Montiel Olea and Pflueger's F for a bias of 10%."""


@dataclass(frozen=True)
class Ratio:
    """The arrays are over the estimated denominator, and broadcast to (rows, H + 1, K, 1)."""

    strength: float
    """The lowest robust first-stage F."""
    denominators: Floats
    """Their draws; or, beside a covariance, their errors along the rows of its root."""
    numerators: Floats | None = None
    """Their draws."""
