"""The responses of a VAR."""

import numpy as np

from irfbands.base import notes
from irfbands.base.arrays import Floats
from irfbands.config.model import Specification
from irfbands.estimators.design import Design
from irfbands.estimators.estimate import Estimate
from irfbands.estimators.var.fit import VarFit, fit_var, moving_average, roots
from irfbands.estimators.var.lag_order import LagRule
from irfbands.estimators.var.minnesota import fit_minnesota
from irfbands.estimators.var.proxy import reduced_form_of
from irfbands.identification.scheme import scheme_of
from irfbands.identification.structure import Structure, cumulate, structural_responses

# T (root - 1) of a unit root is below this in all but a few samples in a thousand.
_BEYOND_A_UNIT_ROOT = 3


def estimate(design: Design, structure: Structure, specification: Specification) -> Estimate:
    lags, prior = LagRule.of(specification.model).choose(design), specification.model.prior
    fit = fit_var(design, lags) if prior is None else fit_minnesota(design, lags, prior)
    reduced = moving_average(fit.slopes, specification.horizon)
    return Estimate(
        specification, design, structure, fit, reduced, *identified(structure, fit, reduced)
    )


def identified(structure: Structure, fit: VarFit, reduced: Floats) -> tuple[Floats, Floats]:
    """The impact, and the responses as reported."""
    impact = np.array(scheme_of(structure).impact(reduced_form_of(fit)))
    return impact, structural_responses(structure, reduced, impact)


def lag_design(estimate: Estimate) -> Design:
    return estimate.design


def review(estimate: Estimate) -> None:
    eigenvalues = roots(estimate.fit.slopes)
    largest = np.abs(eigenvalues).max()
    if estimate.fit.periods * (largest - 1) > _BEYOND_A_UNIT_ROOT:
        notes.warn(
            f"The estimated VAR is explosive: its largest root is {largest:.4f}, more than a unit "
            "root would give. Bands at long horizons are unreliable. Transform a growing series "
            "with log or dlog."
        )
    elif largest >= 1 and not estimate.specification.kind.posterior_only:
        notes.inform(
            f"The largest root is {largest:.4f}, as a unit root can give. Responses do not die "
            "out, and bias correction is skipped."
        )
    estimate.scheme.review(eigenvalues, estimate.fit.periods)


def variance_shares(estimate: Estimate) -> Floats | None:
    if estimate.scheme.variance_note is None:
        return None
    restricted = estimate.scheme.restricted_factor(reduced_form_of(estimate.fit), estimate.impact)
    own, total = (
        np.square(cumulate(estimate.structure, estimate.reduced @ impact)).cumsum(axis=0)
        for impact in (estimate.impact, estimate.fit.factor if restricted is None else restricted)
    )
    return own / total.sum(axis=2, keepdims=True)
