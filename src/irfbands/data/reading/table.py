"""A plain CSV file with its dates in the first column."""

import os
from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from irfbands.config.data import ReadingOptions
from irfbands.data.periods import with_periods
from irfbands.errors import InputError, suggest


@dataclass(frozen=True)
class Table:
    source: str
    series: pd.DataFrame
    names: list[str]
    dating: bool = True

    def frame(self, columns: Sequence[str] | None) -> pd.DataFrame:
        for name in columns or []:
            if name not in self.names:
                hint = suggest(name, self.names)
                raise InputError(f"{self.source}: there is no column '{name}'. {hint}")
        return self.series[list(columns or self.names)].astype(float)


def open_table(path: str | os.PathLike[str], options: ReadingOptions) -> Table:
    frame = pd.read_csv(path, na_values=".")
    if not pd.api.types.is_numeric_dtype(frame.iloc[:, 0]):
        frame = with_periods(frame.set_index(frame.columns[0]))
    return Table(str(path), frame, list(frame.columns))
