"""Where in a file the observations stand, for messages."""

from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Places:
    numbers: np.ndarray
    unit: str = "row"
    """Or "column", where the dates run across."""

    def __getitem__(self, at: Any) -> "Places":
        return Places(self.numbers[at], self.unit)

    def of(self, at: int | np.integer) -> str:
        return f"{self.unit} {self.numbers[at]}"


def counted(count: int) -> Places:
    return Places(np.arange(1, count + 1))
