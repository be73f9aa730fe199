"""One analysis of a project, as the report shows it."""

from dataclasses import dataclass
from pathlib import Path

from irfbands.config.data import DataSettings
from irfbands.tables.results import Results


@dataclass(frozen=True)
class Chapter:
    name: str
    result: Results
    data: DataSettings | None
    figures: Path
