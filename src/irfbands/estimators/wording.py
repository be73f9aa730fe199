"""A model in words, whatever the estimator."""

from typing import Protocol

from irfbands.base.lookup import module_for
from irfbands.config.model import ModelSettings, Specification

_TRENDS = {"n": "no constant", "c": "a constant", "ct": "a constant and a trend"}


class WordingModule(Protocol):
    NAME: str

    def terms(self, model: ModelSettings) -> list[str]:
        """What it has beside the lags and the deterministic terms."""


def describe(specification: Specification, lags: int, exogenous: list[str]) -> str:
    own: WordingModule = module_for("irfbands.estimators.{}.wording", specification.kind.folder)
    model = specification.model
    terms = [_TRENDS[model.trend], *(["seasonal dummies"] if model.seasonal else [])]
    if specification.kind.single_equation and specification.identification.external:
        terms += ["one more lag to augment them"] * model.lag_augmented
    lagged = f" with {model.exogenous_lags} lag(s)" * (model.exogenous_lags > 0)
    terms += [*own.terms(model), *(f"exogenous {name}{lagged}" for name in exogenous)]
    return f"{own.NAME} with {lags} lag(s), {', '.join(terms)}"
