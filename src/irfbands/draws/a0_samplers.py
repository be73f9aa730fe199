"""Samplers of p(A0) ∝ |A0|^ν exp(-tr(A0 S A0') / 2), equation 19 of Sims and Zha (1994)."""

from dataclasses import dataclass

import numpy as np

from irfbands import notes
from irfbands.arrays import Flags, Floats, Integers
from irfbands.draws.convergence import effective_size, split_r_hat
from irfbands.identification import a0
from irfbands.identification.impact import orientation
from irfbands.identification.structure import Structure

_CHAINS = 32
_FEWEST_STEPS = 20  # for each chain: the diagnostics need them
_PILOT_SWEEPS = 200
_MOST_THINNING = 200
_POOR_R_HAT = 1.05


@dataclass(frozen=True)
class Target:
    structure: Structure
    pattern: Flags
    factor: Floats
    """Of S / ν."""
    freedom: int
    peak: Floats

    def orientation(self, draws: Floats) -> Floats:
        return orientation(self.structure, draws, np.linalg.inv(self.peak))


@dataclass(frozen=True)
class Sampled:
    matrices: Floats
    effective: float
    log_weights: Floats | None = None
    chain: Integers | None = None


def gaussian(target: Target, count: int, generator: np.random.Generator) -> Sampled:
    """The second-order expansion about the peak. Draws with a wrong sign are discarded."""
    draws, _ = _propose(target, count, generator)
    return Sampled(draws, len(draws))


def importance(target: Target, count: int, generator: np.random.Generator) -> Sampled:
    """The paper's sampler: the Gaussian draws, weighted by the exact density over theirs."""
    draws, log_proposal = _propose(target, count, generator)
    if not len(draws):
        return Sampled(draws, 0)
    log_weights = target.freedom * a0.log_kernel(draws, target.factor) - log_proposal
    weights = np.exp(log_weights - log_weights.max())
    return Sampled(draws, weights.sum() ** 2 / (weights @ weights), log_weights)


def gibbs(target: Target, count: int, generator: np.random.Generator) -> Sampled:
    """Waggoner and Zha (2003), in parallel chains from dispersed starts.

    A pilot run measures the autocorrelation time, and the chains are thinned by it, so that `count`
    draws are worth nearly as many independent ones.
    """
    state = target.peak + 2 * _deviations(target, _CHAINS, generator)[0]
    _run(target, state, _PILOT_SWEEPS, 1, generator)
    pilot = _run(target, state, _PILOT_SWEEPS, 1, generator)
    time = _PILOT_SWEEPS * _CHAINS / effective_size(_monitored(target, pilot)).min()
    thinning = min(int(np.ceil(1.5 * time)), _MOST_THINNING)
    _run(target, state, 5, thinning, generator)  # a slow chain needs a longer start
    steps = max(-(-count // _CHAINS), _FEWEST_STEPS)
    chains = _run(target, state, steps, thinning, generator)
    monitored = _monitored(target, chains)
    effective = float(effective_size(monitored).min()) * count / (steps * _CHAINS)
    r_hat = split_r_hat(monitored).max()
    notes.inform(
        f"posterior: {_CHAINS} Gibbs chains for A0, thinned by {thinning}. Over the impact matrix, "
        f"the largest split R-hat is {r_hat:.3f} and the fewest effective draws are "
        f"{effective:.0f}."
    )
    if r_hat > _POOR_R_HAT + 1 / steps:
        notes.warn(
            f"posterior: the Gibbs chains disagree (R-hat {r_hat:.2f}). Use more draws; the "
            "posterior of A0 may have several peaks."
        )
    draws = chains.reshape(-1, *target.peak.shape)[:count]
    return Sampled(draws, effective, chain=np.arange(count) % _CHAINS)


def _deviations(
    target: Target, count: int, generator: np.random.Generator
) -> tuple[Floats, Floats]:
    """Gaussian deviations from the peak, and their log density up to a constant."""
    information = target.freedom * a0.information(target.peak, target.factor, target.pattern)
    normals = generator.standard_normal((count, len(information)))
    deviations = np.zeros((count, *target.peak.shape))
    deviations[:, target.pattern] = normals @ np.linalg.inv(np.linalg.cholesky(information))
    return deviations, -np.square(normals).sum(axis=1) / 2


def _propose(target: Target, count: int, generator: np.random.Generator) -> tuple[Floats, Floats]:
    deviations, log_density = _deviations(target, count, generator)
    draws = target.peak + deviations
    kept = (target.orientation(draws) > 0).all(axis=1)
    return draws[kept], log_density[kept]


def _run(
    target: Target, state: Floats, steps: int, thinning: int, generator: np.random.Generator
) -> Floats:
    """Advance `state` in place, and return every `thinning`-th sweep, signed (steps, chains, K, K).

    Given the other equations, |A0| is linear in this one's coefficients. In whitened coordinates
    they are therefore standard normal, except along one direction, where the square is χ²(ν + 1).
    """
    moments = target.freedom * target.factor @ target.factor.T
    equations = [np.flatnonzero(free) for free in target.pattern]
    roots = [np.linalg.inv(np.linalg.cholesky(moments[np.ix_(free, free)])) for free in equations]
    kept = np.empty((steps, *state.shape))
    for sweep in range(steps * thinning):
        inverse = np.linalg.inv(state)
        lengths = np.sqrt(generator.chisquare(target.freedom + 1, (len(equations), len(state))))
        for i, (free, root) in enumerate(zip(equations, roots, strict=True)):
            direction = inverse[:, free, i] @ root.T
            direction /= np.sqrt(np.vecdot(direction, direction))[:, None]
            white = generator.standard_normal(direction.shape)
            white += (lengths[i] - np.vecdot(white, direction))[:, None] * direction
            row = white @ root
            # Sherman-Morrison keeps the inverse current as one row changes.
            change = ((row - state[:, i, free])[:, None] @ inverse[:, free])[:, 0]
            inverse -= inverse[:, :, i, None] * (change / (1 + change[:, i, None]))[:, None]
            state[:, i, free] = row
        if (sweep + 1) % thinning == 0:
            kept[sweep // thinning] = a0.signed(state, target.orientation(state))
    return kept


def _monitored(target: Target, chains: Floats) -> Floats:
    return np.linalg.inv(chains)[..., a0.reach(target.pattern)]
