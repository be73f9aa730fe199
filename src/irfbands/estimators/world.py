"""A known truth to draw samples from."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from irfbands.base.arrays import Floats
from irfbands.estimators.design import Design


@dataclass(frozen=True)
class World:
    sample: Callable[[np.random.Generator], Design]
    responses: Floats
    """The true ones, as the analysis reports them."""
