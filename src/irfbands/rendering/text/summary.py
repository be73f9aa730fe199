"""A short table for readers, as text. The report, the LaTeX files and a printed result show it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

import pandas as pd

from irfbands.rendering.text import wording
from irfbands.tables.findings import Path
from irfbands.tables.results import Results


@dataclass(frozen=True)
class Summary:
    name: str
    title: str
    note: str
    table: pd.DataFrame
    text_columns: int
    """The leading columns that are set flush left."""
    panels: Sequence[str] = ()
    """If the rows are grouped under headings: the heading of each row."""

    def groups(self) -> Iterator[tuple[str, list[list[str]]]]:
        """The rows under their headings. Without panels there is one group, with no heading."""
        rows = self.table.to_numpy().tolist()
        headed = zip(self.panels or [""] * len(rows), rows, strict=True)
        for heading, group in groupby(headed, key=lambda pair: pair[0]):
            yield heading, [row for _, row in group]


def path_names(result: Results, paths: Sequence[Path]) -> list[list[str]]:
    """The labels of each path's shock and response."""
    responses = {name: wording.variable_label(result, name) for name in dict(paths)}
    shocks = {name: wording.shock_label(result, name) for name in {shock for _, shock in paths}}
    return [[shocks[shock], responses[name]] for name, shock in paths]
