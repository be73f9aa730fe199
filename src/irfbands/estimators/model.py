"""The estimate stage, whatever the estimator."""

from typing import Protocol

import numpy as np

from irfbands.base import limits, notes
from irfbands.base.arrays import NEGLIGIBLE, Floats
from irfbands.base.errors import InputError
from irfbands.base.lookup import module_for
from irfbands.config.model import Specification
from irfbands.data.sample import Sample
from irfbands.estimators.design import Design, build_design
from irfbands.estimators.estimate import Estimate
from irfbands.estimators.var.lag_order import LagRule
from irfbands.identification.scheme import build_structure
from irfbands.identification.structure import Structure


class ModelModule(Protocol):
    def estimate(
        self, design: Design, structure: Structure, specification: Specification
    ) -> Estimate: ...

    def lag_design(self, estimate: Estimate) -> Design:
        """The data on which the lag order is chosen."""

    def review(self, estimate: Estimate) -> None:
        """Note what a reader should know about the fit."""

    def variance_shares(self, estimate: Estimate) -> Floats | None:
        """(H + 1, K, S): at horizon h, of the error in forecasting h + 1 periods ahead."""


def estimator(folder: str) -> ModelModule:
    return module_for("irfbands.estimators.{}.model", folder)


def estimate_sample(sample: Sample, specification: Specification) -> Estimate:
    """The estimate stage."""
    model = specification.model
    design = build_design(sample, model.trend, model.seasonal, model.exogenous_lags)
    estimate = estimate_model(design, specification)
    review(estimate)
    return estimate


def estimate_model(design: Design, specification: Specification) -> Estimate:
    """Least-squares responses, without bias correction."""
    limits.check_states(len(design.names), LagRule.of(specification.model).longest(design))
    structure = structure_for(specification, design.names, design.external_name, design.exogenous)
    estimate = estimator(specification.kind.folder).estimate(design, structure, specification)
    if not np.all(np.abs(estimate.responses) < 1e100):
        raise InputError(
            f"The responses overflow by horizon {estimate.horizon}: the model is explosive. Use a "
            "shorter horizon, or transform the series with log or dlog."
        )
    estimate.responses[np.abs(estimate.responses) < NEGLIGIBLE] = 0
    return estimate


def structure_for(
    specification: Specification,
    variables: tuple[str, ...],
    external: str | None = None,
    exogenous: tuple[str, ...] = (),
) -> Structure:
    shocks = specification.shock_names(variables, external, exogenous)
    return build_structure(specification.identification, variables, shocks, specification.cumulate)


def review(estimate: Estimate) -> None:
    fit, rule, own = estimate.fit, estimate.lag_rule, estimator(estimate.folder)
    if not isinstance(rule.lags, int):
        longest = rule.highest(own.lag_design(estimate))
        notes.inform(f"{rule.lags.upper()} chose {fit.lags} lag(s), out of 1 to {longest}.")
        if fit.lags == longest > 1:
            notes.inform(f"The lag order is the highest allowed, {longest}: see model.max_lags.")
    if fit.freedom < fit.periods / 2:
        notes.warn(
            f"Each equation has {fit.periods - fit.freedom} coefficients for {fit.periods} "
            "periods. Bands from so few periods for each coefficient can cover badly."
        )
    own.review(estimate)
