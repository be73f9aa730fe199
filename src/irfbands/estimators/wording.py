"""A model in words, whatever the estimator."""

from typing import Protocol

from irfbands.base.lookup import module_for
from irfbands.base.prose import counted, listed
from irfbands.config.model import ModelSettings, Specification

_TRENDS = {"n": "no constant", "c": "a constant", "ct": "a constant and a trend"}


class WordingModule(Protocol):
    NAME: str

    def terms(self, model: ModelSettings) -> list[str]:
        """What it has beside the lags and the deterministic terms."""

    def manners(self, model: ModelSettings) -> list[str]:
        """How it is fitted, such as "in levels"."""


def describe(specification: Specification, lags: int, exogenous: list[str]) -> str:
    own: WordingModule = module_for("irfbands.estimators.{}.wording", specification.kind.folder)
    model = specification.model
    terms = [counted(lags, "lag"), _TRENDS[model.trend], *["seasonal dummies"] * model.seasonal]
    if specification.kind.single_equation and specification.identification.external:
        terms += ["one more lag to augment them"] * model.lag_augmented
    lagged = f" with {counted(model.exogenous_lags, 'lag')}" * (model.exogenous_lags > 0)
    terms += [*own.terms(model), *(f"exogenous {name}{lagged}" for name in exogenous)]
    parts = [listed(part) for part in (terms, own.manners(model)) if part]
    return f"{own.NAME} with {', '.join(parts)}"
