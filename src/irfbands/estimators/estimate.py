"""The point estimate: a reduced form, identified and propagated."""

from dataclasses import dataclass, replace

import numpy as np

from irfbands.base import limits, notes
from irfbands.base.arrays import Floats
from irfbands.base.errors import InputError
from irfbands.config.model import Specification
from irfbands.data.sample import Sample
from irfbands.estimators.design import Design, build_design
from irfbands.estimators.projections.fit import common_sample, project
from irfbands.estimators.shock_projections import fit as shock_projections
from irfbands.estimators.var.fit import VarFit, fit_var, moving_average, require_rows, roots
from irfbands.estimators.var.lag_order import choose_lags, highest_order
from irfbands.identification import instrument as proxy
from irfbands.identification.interface import identify
from irfbands.identification.structure import (
    Structure,
    build_structure,
    cumulate,
    structural_responses,
)

# T |1 - root| below this is well inside the Dickey-Fuller test's acceptance region.
_NEAR_UNIT_ROOT = 10


@dataclass(frozen=True)
class Estimate:
    specification: Specification
    design: Design
    structure: Structure
    fit: VarFit
    """The VAR, or the first of the projections. For projections on an external series, the VAR of
    `shock_projections.system`, which chooses the lags and generates bootstrap samples."""
    reduced: Floats
    """(H + 1, K, K): the responses to the residuals."""
    impact: Floats
    """Of shocks of one standard deviation; for projections on an external series, of one unit."""
    responses: Floats
    """As reported: scaled and cumulated."""

    @property
    def by_projection(self) -> bool:
        return self.specification.model.estimator == "lp"

    @property
    def lag_design(self) -> Design:
        """The data on which the lag order is chosen."""
        return self.fit.design if self.specification.design == "shock_lp" else self.design


def estimate_sample(sample: Sample, specification: Specification) -> Estimate:
    """The estimate stage."""
    estimate = estimate_model(build_design(sample, specification.model), specification)
    review(estimate)
    return estimate


def estimate_model(design: Design, specification: Specification) -> Estimate:
    """Least-squares responses, without bias correction."""
    model, horizon, size = specification.model, specification.horizon, len(design.names)
    longest = model.lags if isinstance(model.lags, int) else highest_order(design, model)
    limits.check_states(size, longest)
    structure = build_structure(design.names, specification, design.external_name)
    if specification.design == "shock_lp":
        system = shock_projections.system(design, model)
        fit = fit_var(system, choose_lags(system, model))
        plan = shock_projections.plan_for(fit, specification, structure)
        paths = shock_projections.project_on_shock(system.values, plan).responses
        reduced, impact = moving_average(fit.slopes, horizon), paths[0]
        responses = cumulate(structure, paths * structure.directions)
    else:
        fit, reduced = _reduced_form(design, specification)
        if specification.design == "proxy_var":
            impact = proxy.proxy_impact(structure, proxy.instrument_moment(fit), fit.factor)
        else:
            impact = np.array(identify(structure, fit.slopes, fit.factor))
        responses = structural_responses(structure, reduced, impact)
    if not np.all(np.abs(responses) < 1e100):
        raise InputError(
            f"The responses overflow by horizon {horizon}: the model is explosive. Use a shorter "
            "horizon, or transform the series with log or dlog."
        )
    return Estimate(specification, design, structure, fit, reduced, impact, responses)


def _reduced_form(design: Design, specification: Specification) -> tuple[VarFit, Floats]:
    lags, horizon = choose_lags(design, specification.model), specification.horizon
    if specification.model.estimator == "var":
        fit = fit_var(design, lags)
        return fit, moving_average(fit.slopes, horizon)
    require_rows(design, lags, leads=max(horizon - 1, 0))
    fit = fit_var(common_sample(design, horizon), lags)
    projections = project(design.values, design, lags, horizon)
    return replace(fit, factor=projections.factor), projections.reduced


def review(estimate: Estimate) -> None:
    """Note what a reader should know about the fit."""
    fit, model = estimate.fit, estimate.specification.model
    if not isinstance(model.lags, int):
        longest = highest_order(estimate.lag_design, model)
        notes.inform(f"{model.lags.upper()} chose {fit.lags} lag(s), out of 1 to {longest}.")
        if fit.lags == longest > 1:
            notes.warn(f"The lag order is the highest allowed, {longest}: see model.max_lags.")
    if fit.freedom < fit.periods / 2:
        notes.warn(
            f"Each equation has {fit.periods - fit.freedom} coefficients for {fit.periods} "
            "periods. Bands from so few periods for each coefficient can cover badly."
        )
    if estimate.specification.design == "shock_lp":
        return
    eigenvalues = roots(fit.slopes)
    if (largest := np.abs(eigenvalues).max()) >= 1:
        notes.warn(
            f"The estimated VAR is not stable: its largest root is {largest:.4f}. Responses do not "
            "die out, bias correction is skipped, and bands at long horizons are unreliable."
        )
    gap = np.abs(1 - eigenvalues).min()
    if estimate.structure.scheme == "long_run" and fit.periods * gap < _NEAR_UNIT_ROOT:
        notes.warn(
            f"The long-run matrix is nearly singular: a root lies only {gap:.3f} from one. The "
            "long-run restrictions then say little about the shocks. Difference or detrend the "
            "persistent series."
        )
