"""The sources of uncertainty of an analysis, in the form that later stages need."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from irfbands.base.arrays import Floats
from irfbands.config.methods import SOURCES
from irfbands.uncertainty.covariance import Covariance
from irfbands.uncertainty.draws import Draws
from irfbands.uncertainty.moments import sample_covariance


@dataclass(frozen=True)
class Source:
    content: Covariance | Draws
    pivot: Covariance | None = None
    """For percentile-t draws: the asymptotic covariance, whose statistics they calibrate."""

    @property
    def name(self) -> str:
        return self.content.method if isinstance(self.content, Draws) else self.content.source

    def covariance(self) -> Covariance:
        if isinstance(self.content, Covariance):
            return self.content
        if self.pivot is not None:
            return replace(self.pivot, source=self.name)
        return sample_covariance(self.content)

    def pivot_errors(self) -> Floats | None:
        if self.pivot is None or not isinstance(self.content, Draws):
            return None
        return self.content.paths - self.content.estimate


def sources_of(contents: Iterable[Covariance | Draws]) -> Iterator[Source]:
    """One at a time, so that a stage need not hold all draws. The covariance comes first."""
    asymptotic = None
    for content in contents:
        if isinstance(content, Covariance):
            asymptotic = content
            yield Source(content)
        else:
            pivotal = SOURCES[content.method].pivotal
            yield Source(content, asymptotic if pivotal else None)
