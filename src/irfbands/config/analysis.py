"""One analysis, and the slice of it that each stage reads."""

from typing import Any, Self, TypeVar

from pydantic import model_validator

from irfbands.base.errors import InputError
from irfbands.config import applied, bayesian, validity
from irfbands.config.audit import AuditedProcedure, AuditSettings
from irfbands.config.bands import BandSettings
from irfbands.config.draws import DrawSettings, Sampling
from irfbands.config.figures import FigureSettings
from irfbands.config.imported import ImportSettings
from irfbands.config.model import CovarianceSettings, Specification
from irfbands.config.restrictions import Inference
from irfbands.config.section import Section
from irfbands.config.series import Selection
from irfbands.config.signs import need_weights

_ABOUT_THE_MODEL = (
    *Specification.model_fields,
    "exogenous",
    "external",
    "controls",
    "covariance",
    "draws",
    "audit",
)

Part = TypeVar("Part", bound=Section)


class Analysis(Inference, Specification, Selection):
    """Everything but where the series come from."""

    title: str | None = None
    """The heading in the report."""
    imported: ImportSettings | None = None
    """Results from other software, in place of `data` and a model."""
    covariance: CovarianceSettings = CovarianceSettings()
    draws: DrawSettings = DrawSettings()
    bands: BandSettings = BandSettings()
    audit: AuditSettings | None = None
    figures: FigureSettings = FigureSettings()

    @property
    def draw_methods(self) -> list[str]:
        if self.imported is not None:
            return self.imported.methods
        return [self.kind.recommended] if self.draws.methods is None else self.draws.methods

    def audited(self, seed: int) -> AuditedProcedure:
        sampling = part_of(self.draws, Sampling)
        others = {
            "methods": self.draw_methods,
            "innovations": self.audit and self.audit.innovations,
        }
        return part_of(self, AuditedProcedure, seed=seed, sampling=sampling, **others)

    @model_validator(mode="before")
    @classmethod
    def _note_further_series(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        external = given.get("external")
        several = isinstance(external, dict | list | tuple) and len(external) > 1
        present = {"controls": given.get("controls"), "instruments": several}
        return given | {"further_series": tuple(name for name, held in present.items() if held)}

    @model_validator(mode="after")
    def _refuse_invalid_combinations(self) -> Self:
        if self.imported is not None:
            for key in _ABOUT_THE_MODEL:
                if getattr(self, key) != Analysis.model_fields[key].default:
                    raise InputError(f"{key} does not apply to imported results. Leave it out.")
            applied.check_bands(self, self, self.bands)
            validity.check_bands(None, self.draw_methods, self.bands)
            return self
        if self.kind.posterior_only:
            self._settle_posterior()
        validity.check_covariance(self.kind, self.covariance)
        applied.check_roles(self, self, self.covariance)
        applied.check_bands(self, self, self.bands)
        for method in self.draw_methods:
            validity.check_draws(self, self.covariance, method, self.draws)
        if self.audit is not None:
            validity.check_innovations(self.kind, self.audit.innovations, "audit")
        weighted = need_weights(self.identification.restrictions or {})
        validity.check_bands(self.kind, self.draw_methods, self.bands, weighted)
        if self.variables is not None:
            self.check_variables(tuple(self.variables))
        return self

    def _settle_posterior(self) -> None:
        """Refuse what needs another source, and tell the prior of the transforms."""
        idle = {
            "covariance": self.covariance != CovarianceSettings(),
            "audit": self.audit,
            "draws.methods: an empty list": not self.draw_methods,
            "anchors": self.anchors and self.identification.traits.set_identified,
        }
        bayesian.refuse(self, [key for key, given in idle.items() if given])
        if self.model.prior:
            prior = self.model.prior.centred_for(self.variables or {})
            object.__setattr__(self, "model", self.model.model_copy(update={"prior": prior}))

    def check_variables(self, names: tuple[str, ...]) -> None:
        """Refuse early what the stages would refuse later, once the variables are known."""
        external, exogenous = next(iter(self.external), None), tuple(self.exogenous)
        shocks = self.by_state(self.shock_names(names, external, exogenous))
        applied.check_current(self, names, tuple(self.controls))
        self.check_paths(names, shocks, self.horizon)
        self.figures.check_paths(names, shocks)
        count = self.draws.n if self.draw_methods else None
        validity.check_sizes(self, len(names), len(shocks), count, self.bands)


def part_of(settings: Section, kind: type[Part], **others: object) -> Part:
    """The keys of `settings` that belong to `kind`."""
    keys = [key for key in kind.model_fields if key in type(settings).model_fields]
    return kind.parse({key: getattr(settings, key) for key in keys} | others)
