"""One analysis, and the slice of it that each stage reads."""

from typing import Self, TypeVar

from pydantic import model_validator

from irfbands.config import validity
from irfbands.config.bands import BandSettings
from irfbands.config.draws import DrawSettings
from irfbands.config.figures import FigureSettings
from irfbands.config.model import CovarianceSettings, Specification
from irfbands.config.restrictions import Inference
from irfbands.config.section import Section
from irfbands.config.series import Selection
from irfbands.draws.registry import RECOMMENDED

Part = TypeVar("Part", bound=Section)


class Analysis(Inference, Specification, Selection):
    """Everything but where the data come from."""

    title: str | None = None
    """The heading in the report."""
    covariance: CovarianceSettings = CovarianceSettings()
    draws: DrawSettings = DrawSettings()
    bands: BandSettings = BandSettings()
    figures: FigureSettings = FigureSettings()

    @property
    def draw_methods(self) -> list[str]:
        return [RECOMMENDED] if self.draws.methods is None else self.draws.methods

    @model_validator(mode="after")
    def _refuse_invalid_combinations(self) -> Self:
        validity.check_covariance(self, self.covariance)
        for method in self.draw_methods:
            validity.check_draws(self, self.covariance, method, self.draws)
        validity.check_bands(self, self.draw_methods, self.bands)
        if self.variables is not None:
            self.check_variables(tuple(self.variables))
        return self

    def check_variables(self, names: tuple[str, ...]) -> None:
        """The checks that need the variables, which a config may leave to the data."""
        shocks = validity.check_names(self, self, self.figures, names)
        count = self.draws.n if self.draw_methods else None
        validity.check_sizes(self, len(names), len(shocks), count, self.bands)


def part_of(settings: Section, kind: type[Part], **others: object) -> Part:
    """The keys of `settings` that belong to `kind`."""
    keys = [key for key in kind.model_fields if key in type(settings).model_fields]
    return kind.parse({key: getattr(settings, key) for key in keys} | others)
