"""What an identification scheme answers.

A scheme is a module of this package, with a subclass of `Scheme` named `SCHEME`, and a line in
`config.methods.SCHEMES`. It must give its wording, its impact matrix and the derivative of that.
The other answers have defaults that suit an exactly identified model.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from irfbands.base.arrays import Flags, Floats, Integers
from irfbands.base.lookup import module_for
from irfbands.config.methods import SCHEMES
from irfbands.config.model import IdentificationSettings
from irfbands.identification.reduced_form import Change, ReducedForm
from irfbands.identification.structure import Structure
from irfbands.uncertainty.diagnostic import Diagnostic


@dataclass(frozen=True)
class PosteriorTask:
    """Draws of the impact, for a scheme under which Σ does not have its usual posterior."""

    method: str
    factor: Floats
    """Of the residual cross-product over `freedom`."""
    freedom: int
    peak: Floats
    """The impact at the posterior's peak."""
    count: int
    generator: np.random.Generator
    share: float = 1.0
    """Of a band's draws."""


@dataclass(frozen=True)
class Sampled:
    matrices: Floats
    effective: float
    log_weights: Floats | None = None
    chain: Integers | None = None


@dataclass(frozen=True)
class Scheme(ABC):
    structure: Structure

    wording: ClassVar[str]
    """For the report. It may hold {external}, {instruments} and {policy}."""
    shock_wording: ClassVar[str | None] = None
    """What a shock is the size of, if that needs saying."""
    centre_wording: ClassVar[str] = "Estimate"
    """What the central line is."""
    orthogonal: ClassVar[bool] = True
    """Whether the shocks are uncorrelated, so that the series can be split among them."""
    variance_note: ClassVar[str | None] = ""
    """What a reader of the variance shares must know. None if the shocks have no shares."""
    raises_own: ClassVar[bool] = True
    """Whether each shock raises its own variable on impact by construction."""
    uses_level: ClassVar[bool] = False
    """Whether the impact depends on the slopes, through the `level_matrix`."""
    reduced_form: ClassVar[bool] = False
    """Whether its shocks are the residuals themselves, so that the impact needs no estimate."""

    @property
    def instrumented(self) -> bool:
        return SCHEMES[self.structure.scheme].instrumented

    @abstractmethod
    def impact(self, reduced: ReducedForm, near: Floats | None = None) -> Floats:
        """(..., K, S), for shocks of one standard deviation. `near` is the estimate, for draws."""

    @abstractmethod
    def derivative(self, reduced: ReducedForm, impact: Floats, change: Change) -> Floats:
        """(m, K, S): of the impact, along each change."""

    def fixed_cells(self) -> Flags:
        """(K, S): where the impact is zero, whatever the data."""
        return np.zeros((len(self.structure.cumulated), len(self.structure.own)), bool)

    def signed_cells(self) -> Flags:
        """(K, S): where it is positive, whatever the data."""
        own = np.arange(len(self.structure.cumulated))[:, None] == self.structure.own
        return own & self.raises_own

    @classmethod
    def resolve(
        cls, settings: IdentificationSettings, variables: tuple[str, ...]
    ) -> tuple[Integers, Flags | None]:
        """The structure's `own` and `pattern`."""
        return np.arange(len(variables)), None

    def restricted_factor(self, reduced: ReducedForm, near: Floats) -> Floats | None:
        """Of the covariance that over-identifying restrictions imply, if there can be any."""
        return None

    def factor_columns(self) -> Flags:
        """(K, S): the columns of the residual factor on which each shock's responses depend."""
        return np.ones_like(self.fixed_cells())

    def sample_posterior(self, task: PosteriorTask) -> Sampled | None:
        """Impact matrices. None says that draws of Σ are to be identified one by one."""
        return None

    def reported_impact(self, impact: Floats) -> Floats:
        """For the table of coefficients."""
        return impact

    def matrices(self, impact: Floats) -> dict[str, Floats]:
        """(S, K) each: further coefficients to report."""
        return {}

    def review(self, roots: np.ndarray, periods: int) -> None:
        """Note any doubt that the VAR's roots cast on the identification."""
        return None

    def checks(
        self, impact: Floats, factor: Floats, residuals: Floats, freedom: int
    ) -> Iterable[Diagnostic]:
        """Tests of its restrictions. The residuals have so many degrees of `freedom`."""
        return ()


def scheme_named(name: str) -> type[Scheme]:
    return module_for("irfbands.identification.{}", name).SCHEME


def scheme_of(structure: Structure) -> Scheme:
    return scheme_named(structure.scheme)(structure)


def build_structure(
    settings: IdentificationSettings,
    variables: tuple[str, ...],
    shocks: tuple[str, ...],
    cumulated: list[str],
) -> Structure:
    own, pattern = scheme_named(settings.scheme).resolve(settings, variables)
    return Structure(
        scheme=settings.scheme,
        shock_names=shocks,
        own=own,
        unit=settings.unit,
        directions=np.where([name in settings.flip for name in shocks], -1.0, 1.0)
        * settings.multiple,
        cumulated=np.array([name in cumulated for name in variables]),
        pattern=pattern,
        signs=settings.signs,
    )
