"""The posterior under sign, zero and narrative restrictions.

Each reduced form gets the same number of rotations, and every pair that passes is kept. So a
reduced form counts in proportion to its share of admissible rotations, just as if each pair were
drawn anew. Drawing rotations until one passes would give another distribution.
"""

from dataclasses import dataclass, replace
from math import ceil

import numpy as np

from irfbands.base import notes
from irfbands.base.arrays import Floats, Integers
from irfbands.base.errors import InputError
from irfbands.estimators.request import Request
from irfbands.estimators.var.assembly import assemble
from irfbands.estimators.var.bayesian.candidates import Proposal
from irfbands.estimators.var.bayesian.identified_set import response_bounds
from irfbands.estimators.var.fits.fit import slope_units
from irfbands.estimators.var.parameters import Parameters, split
from irfbands.identification.sign.weights import narrative_weights, zero_weights
from irfbands.uncertainty.draws import Draws
from irfbands.uncertainty.search import Search, absolute_risk
from irfbands.uncertainty.streams import Stream, substream

_PILOT_MODELS, _PILOT_TRIES, _PILOT_PASSES = 512, (16, 256, 4096, 32768), 100
_LEAST_RATE = 1e-6
_SIBLINGS = 0.2  # other draws that an accepted one shares its reduced form with, on average
_FEW_EFFECTIVE = 0.1  # of the draws


@dataclass(frozen=True)
class _Accepted:
    coefficients: Floats
    factor: Floats
    rotations: Floats
    log_weights: Floats
    models: Integers
    """Labels of the reduced forms."""


def restricted_posterior(request: Request, freedom: int) -> Draws:
    """Its estimate is the draw of least risk."""
    estimate, count = request.estimate, request.sampling.n
    proposal = Proposal(estimate, freedom)
    constraints, (size, shocks) = proposal.constraints, estimate.impact.shape
    tries, rate = _pilot(request, proposal)
    accepted, rate = _sample(request, proposal, tries, rate)
    columns = np.concatenate([constraints.places, np.arange(shocks, size)])
    impacts = accepted.factor @ accepted.rotations[:, columns].mT
    impacts[..., :shocks][:, estimate.scheme.fixed_cells()] = 0
    scale, lags = estimate.fit.residual_sd, estimate.fit.lags
    slopes = proposal.slopes(accepted.coefficients) / slope_units(scale, lags)
    models = Parameters(slopes, impacts / scale[:, None], np.full(count, lags))
    draws = assemble(request, split(request, models), estimate.responses, identified=True)
    bounds = response_bounds(request, proposal, tries) if request.complete else None
    zeros = [cell for cell in constraints.zeros(size) if cell[0] <= constraints.horizon]
    for horizon, variable, shock in zeros:  # which rounding leaves near zero
        for cells in (draws.paths,) if bounds is None else (draws.paths, bounds):
            cells[..., horizon, variable, constraints.places == shock] = 0
    weights = np.exp(accepted.log_weights - accepted.log_weights.max())
    weights /= weights.sum()
    risk, clusters = absolute_risk(draws.paths, weights), np.unique_inverse(accepted.models)[1]
    effective, best = 1 / np.square(np.bincount(clusters, weights)).sum(), risk.argmin()
    _note(rate, effective, count)
    central = accepted.coefficients[best], accepted.factor[best], impacts[best, :, :shocks]
    return replace(
        draws,
        estimate=draws.paths[best].copy(),
        effective=effective,
        weights=weights if accepted.log_weights.any() else None,
        clusters=clusters,
        search=Search(rate, risk, *central, bounds),
    )


def _pilot(request: Request, proposal: Proposal) -> tuple[int, float]:
    """The rotations to try for each reduced form, and the share that pass. Refuses too few."""
    seed, batches = request.stream(Stream.PILOT), range(ceil(_PILOT_MODELS / proposal.batch))
    for tries in _PILOT_TRIES:
        found = [proposal.attempt(substream(seed, tries, k), tries, tries)[1] for k in batches]
        passes = np.concatenate([np.bincount(each.models) for each in found])
        if passes.sum() >= _PILOT_PASSES:
            break
    tried = len(batches) * proposal.batch * tries
    if (rate := passes.sum() / tried) < _LEAST_RATE:
        stopped = np.sum([each.stopped for each in found], axis=0)
        source, reached, passed = proposal.constraints.binding(stopped, tried)
        raise InputError(
            f"The restrictions {'hardly ever' if rate else 'never'} hold: {passes.sum()} of "
            f"{tried:,} rotations met them all. The one that binds is {source}: of the {reached:,} "
            f"that met those checked before it, {passed:,} met it. Loosen or remove it, or one "
            "that conflicts with it."
        )
    # The chance that a further rotation passes, in a reduced form in which one has.
    again = max(passes @ (passes - 1) / passes.sum() / (tries - 1), rate)
    return 1 + int(_SIBLINGS / again), rate


def _sample(
    request: Request, proposal: Proposal, tries: int, rate: float
) -> tuple[_Accepted, float]:
    """The first n pairs that pass, and the share of all that did."""
    seed, count, constraints = (
        request.stream(Stream.ROTATIONS),
        request.sampling.n,
        proposal.constraints,
    )

    def batch(number: int) -> _Accepted:
        models, found = proposal.attempt(substream(seed, number), tries, tries)
        generator = np.random.default_rng(substream(seed, number, 1))
        weights = narrative_weights(constraints, models.rows, found.rotations, generator)
        if len(weights) and constraints.zeros(len(cumulated := proposal.cumulated)):
            slopes, never = proposal.slopes(models.coefficients), np.zeros_like(cumulated)
            plain = proposal.responses(slopes, models.factor, never)
            weights += zero_weights(
                constraints, models.rows, found.rotations, plain, cumulated, proposal.fit.lags
            )
        labels = number * proposal.batch + found.models
        return _Accepted(models.coefficients, models.factor, found.rotations, weights, labels)

    parts: list[_Accepted] = []
    passes = 0
    while passes < count:
        more = ceil((count - passes) / (rate * tries * proposal.batch))
        parts += request.map(batch, range(len(parts), len(parts) + more))
        passes = sum(len(part.models) for part in parts)
        rate = max(passes, 1) / (len(parts) * proposal.batch * tries)
    arrays = zip(*(vars(part).values() for part in parts), strict=True)
    return _Accepted(*(np.concatenate(each)[:count] for each in arrays)), rate


def _note(rate: float, effective: float, count: int) -> None:
    notes.inform(
        f"{100 * rate:.3g}% of the rotations met the restrictions. The {count:,} draws are worth "
        f"{effective:,.0f} independent ones."
    )
    if effective < _FEW_EFFECTIVE * count:
        notes.warn(
            f"A few of the {count:,} draws carry most of the importance weight, so that they are "
            f"worth only {effective:,.0f}. Raise draws.n, or use fewer zeros or contributions."
        )
