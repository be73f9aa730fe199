"""A user's fitted model, taken as the truth."""

from dataclasses import replace

import numpy as np

from irfbands.base.arrays import Floats
from irfbands.estimators.design import Design
from irfbands.estimators.request import Request
from irfbands.estimators.shock_projections.draws import implied_responses
from irfbands.estimators.var.assembly import responses_of, standard_fit
from irfbands.estimators.var.bias import bias_corrected
from irfbands.estimators.var.samples import Sampler, sampler_for
from irfbands.kernels.sampling import simulate
from irfbands.studies.worlds import World


def fitted_world(request: Request) -> World:
    """Samples of the user's length from the bias-corrected VAR, with its residuals resampled.

    Trends, dummies and exogenous series stay as they are. Projections get the VAR of their order.
    """
    estimate = request.estimate
    if estimate.specification.design == "shock_lp":
        return _system_world(request)
    model, design, scale = (
        bias_corrected(standard_fit(request)),
        estimate.design,
        estimate.fit.residual_sd,
    )
    sampler = sampler_for(request, model, scale)

    def sample(generator: np.random.Generator) -> Design:
        values, instrument = _one_sample(sampler, generator)
        if instrument is not None:
            instrument = np.concatenate([np.full(model.lags, np.nan), instrument])
        return replace(design, values=values * scale, external=instrument)

    return World(sample, responses_of(request, model))


def _system_world(request: Request) -> World:
    estimate = request.estimate
    model = bias_corrected(estimate.fit)
    sampler, controls = sampler_for(request, model), model.design.controls

    def sample(generator: np.random.Generator) -> Design:
        system, _ = _one_sample(sampler, generator)
        if not estimate.specification.model.long_differences:
            return replace(
                estimate.design, values=system[:, 1:], external=system[:, 0], controls=controls
            )
        # The levels have one more period, of which nothing but the level is used.
        system, padded = np.vstack([system[:1], system]), np.vstack([controls[:1], controls])
        levels = system[:, 1:].cumsum(axis=0)
        return replace(estimate.design, values=levels, external=system[:, 0], controls=padded)

    return World(sample, implied_responses(estimate, model))


def _one_sample(sampler: Sampler, generator: np.random.Generator) -> tuple[Floats, Floats | None]:
    seed = np.random.SeedSequence(generator.integers(2**32, size=4))
    words = replace(sampler, seed=seed).words(slice(0, 1))
    instrument = None if sampler.instrument is None else sampler.instruments(words)[0]
    return np.ascontiguousarray(simulate(sampler.process, words)[0]), instrument
