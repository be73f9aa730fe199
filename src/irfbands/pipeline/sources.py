"""Reading back the covariance and the draws of an analysis."""

from collections.abc import Iterator
from typing import Any

from irfbands.artifacts.records import read_record
from irfbands.uncertainty.covariance import Covariance
from irfbands.uncertainty.draws import Draws


def read_sources(inputs: Any) -> Iterator[Covariance | Draws]:
    """One at a time, from a rule's inputs `covariance` and `draws`."""
    for path in inputs.covariance:
        yield read_record(path, Covariance)
    for path in inputs.draws:
        yield read_record(path, Draws)
