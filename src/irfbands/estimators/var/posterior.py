"""Draws from the flat-prior posterior (Sims and Zha 1994, section 4)."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from irfbands.base import notes
from irfbands.base.arrays import Floats
from irfbands.base.errors import InputError
from irfbands.estimators.request import Request, Stream
from irfbands.estimators.var.assembly import assemble, standard_fit
from irfbands.estimators.var.fit import VarFit
from irfbands.estimators.var.parameters import Parameters, split
from irfbands.identification import a0_likelihood as a0
from irfbands.identification import a0_samplers
from irfbands.identification.a0_samplers import Sampled, Target
from irfbands.uncertainty.draws import Draws

FEWEST_EFFECTIVE = 100


def posterior(request: Request) -> Draws:
    if request.estimate.structure.pattern is not None:
        return _over_identified(request, a0_samplers.gibbs)
    return unrestricted_posterior(request)


def posterior_importance(request: Request) -> Draws:
    return _over_identified(request, a0_samplers.importance)


def posterior_gaussian(request: Request) -> Draws:
    return _over_identified(request, a0_samplers.gaussian)


def unrestricted_posterior(request: Request) -> Draws:
    """The Normal-inverse-Wishart posterior of the reduced form, identified draw by draw."""
    fit = standard_fit(request)
    generator = request.generator(Stream.COVARIANCE)
    factors = _inverse_wishart_factors(fit, _freedom(request, fit), _count(request), generator)
    models, origin = _with_slopes(request, fit, factors)
    draws = assemble(request, split(request, models), request.estimate.responses)
    clusters = origin if request.sampling.antithetic else None
    return replace(draws, effective=len(factors), clusters=clusters)


def _over_identified(
    request: Request, sampler: Callable[[Target, int, np.random.Generator], Sampled]
) -> Draws:
    estimate, fit, count = request.estimate, standard_fit(request), _count(request)
    pattern, freedom = estimate.structure.pattern, _freedom(request, fit)
    assert pattern is not None
    shrinkage = np.sqrt(fit.freedom / freedom)
    peak = np.linalg.inv(estimate.impact / estimate.fit.residual_sd[:, None]) * pattern / shrinkage
    target = Target(estimate.structure, pattern, fit.factor * shrinkage, freedom, peak)
    sampled = sampler(target, count, request.generator(Stream.COVARIANCE))
    if sampled.chain is None:
        notes.inform(
            f"{request.method}: {count - len(sampled.matrices)} of {count} draws of A0 are "
            f"discarded for a wrong sign, and the rest are worth {sampled.effective:.0f} "
            "independent ones."
        )
    if sampled.effective < FEWEST_EFFECTIVE:
        raise InputError(
            f"{request.method}: {count} draws of A0 are worth only {sampled.effective:.0f} "
            f"independent ones, and a band needs at least {FEWEST_EFFECTIVE}. Raise draws.n"
            + ("." if sampled.chain is not None else ", or use the method posterior.")
        )
    models, origin = _with_slopes(request, fit, a0.invert(sampled.matrices, pattern))
    weights = None
    if sampled.log_weights is not None:
        weights = np.exp(sampled.log_weights - sampled.log_weights.max())[origin]
        weights /= weights.sum()
    return replace(
        assemble(request, split(request, models), estimate.responses, identified=True),
        effective=sampled.effective,
        failed=request.sampling.n - len(origin),
        weights=weights,
        clusters=origin if sampled.chain is None else sampled.chain[origin],
    )


def _freedom(request: Request, fit: VarFit) -> int:
    return fit.freedom if request.sampling.posterior_df == "residual" else fit.periods


def _count(request: Request) -> int:
    """The draws of Σ or A0. An antithetic pair shares one."""
    return (request.sampling.n + 1) // 2 if request.sampling.antithetic else request.sampling.n


def _inverse_wishart_factors(
    fit: VarFit, freedom: int, count: int, generator: np.random.Generator
) -> Floats:
    """Equation 13. Bartlett's triangle is taken upper, so that the factor of Σ comes out lower."""
    size = len(fit.factor)
    upper = np.triu(generator.standard_normal((count, size, size)), 1)
    diagonal = generator.chisquare(freedom - size + 1 + np.arange(size), (count, size))
    upper[:, np.arange(size), np.arange(size)] = np.sqrt(diagonal)
    return np.tril(np.sqrt(fit.freedom) * fit.factor @ np.linalg.inv(upper).mT)


def _with_slopes(request: Request, fit: VarFit, roots: Floats) -> tuple[Parameters, np.ndarray]:
    """Normal slopes, given each root of Σ. Also the root from which each draw comes."""
    normals = request.generator(Stream.SLOPES).standard_normal((len(roots), *fit.slopes.shape))
    deviations = roots @ normals @ np.linalg.inv(fit.lag_factor)
    origin = np.arange(len(roots))
    if request.sampling.antithetic:
        origin = np.repeat(origin, 2)[: request.sampling.n]
        deviations = deviations[origin]
        deviations[1::2] *= -1
    return Parameters(
        fit.slopes + deviations, roots[origin], np.full(len(origin), fit.lags)
    ), origin
