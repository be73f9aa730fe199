"""A coverage study of the user's own."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from irfbands.base.errors import InputError
from irfbands.config.analysis import Analysis, part_of
from irfbands.config.bands import BandSettings
from irfbands.config.draws import DrawSettings
from irfbands.config.model import CovarianceSettings, Specification
from irfbands.config.replication import Sharding
from irfbands.config.section import Section, Whole

Matrix = Annotated[list[list[float]], Field(min_length=1)]


class ProcessSettings(Section):
    """The true VAR. It has no intercept, and its variables are called y1, y2 and so on."""

    lag_matrices: Annotated[list[Matrix], Field(min_length=1)]
    """One matrix for each lag, with a row for each equation."""
    covariance: Matrix
    """Of the innovations."""
    errors: Literal["gaussian", "fat_tailed", "skewed", "bimodal", "garch"] = "gaussian"

    @model_validator(mode="after")
    def _require_one_size(self) -> Self:
        size = len(self.covariance)
        for matrix in (self.covariance, *self.lag_matrices):
            if len(matrix) != size or any(len(row) != size for row in matrix):
                raise InputError(
                    f"the covariance has {size} rows, so it and each lag matrix must be "
                    f"{size} by {size}."
                )
        return self

    @property
    def variables(self) -> tuple[str, ...]:
        return tuple(f"y{number + 1}" for number in range(len(self.covariance)))


class Study(Sharding, Specification):
    """Samples from a known VAR, each analysed as the keys of an analysis say."""

    process: ProcessSettings
    periods: Annotated[Whole, Field(ge=5, le=100_000)]
    """The length of each sample, the presample included."""
    covariance: CovarianceSettings = CovarianceSettings()
    draws: DrawSettings = DrawSettings()
    bands: BandSettings = BandSettings()

    def analysis(self) -> Analysis:
        """What is done with each sample. It has an analysis's defaults and refusals."""
        return part_of(self, Analysis, variables=list(self.process.variables))

    @model_validator(mode="after")
    def _refuse_invalid_combinations(self) -> Self:
        if self.model.seasonal:
            raise InputError("model.seasonal: the simulated samples have no seasons.")
        if self.identification.traits.set_identified:
            raise InputError(
                "identification.scheme: a set-identified model has no one true response to cover. "
                "Use another scheme."
            )
        self.analysis()
        return self
