"""One column of observations."""

import re
from dataclasses import dataclass
from functools import cached_property

from irfbands.data.reading.grid import Cell, as_text
from irfbands.data.reading.kinds import Kind, kind_of
from irfbands.data.reading.labels import date_role

_ZERO_DECIMALS = re.compile(r"^(\d+)[.,]0+$")


@dataclass(frozen=True, eq=False)
class Column:
    position: int
    name: str
    """As in the file; "" if it has none."""
    cells: list[Cell]
    rows: list[int]
    """The number in the file of each cell's row."""

    @property
    def label(self) -> str:
        return self.name or f"column {self.position + 1}"

    @property
    def role(self) -> str | None:
        return date_role(self.name)

    @cached_property
    def texts(self) -> list[str]:
        """With whole numbers written as such: 1990.0 is 1990."""
        return [_ZERO_DECIMALS.sub(r"\1", as_text(cell)) for cell in self.cells]

    def is_mostly(self, kind: Kind) -> bool:
        sample = self.cells[:: len(self.cells) // 25 + 1]
        return 2 * sum(kind_of(cell) == kind for cell in sample) > len(sample)

    def counts_rows(self) -> bool:
        """Whether it holds consecutive whole numbers, in either direction, that are not years."""
        if not all(text.isdecimal() and len(text) < 9 for text in self.texts):
            return False
        numbers = [int(text) for text in self.texts]
        run = list(range(min(numbers), min(numbers) + len(numbers)))
        return run[0] < 1600 and numbers in (run, run[::-1])
