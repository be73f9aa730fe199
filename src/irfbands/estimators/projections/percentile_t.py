"""The percentile-t bootstrap for projections of one series on a single shock.

After Montiel Olea and Plagborg-Møller (2021): samples come from a bias-corrected VAR of the series
and the variables, and each t-ratio is centred on that VAR's response, not on the estimate.
Every second ratio is reversed, which makes the bands symmetric: the ratios' skewness is estimated
too poorly to be of use, and symmetric bands covered better in simulations.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from irfbands.base.arrays import Floats
from irfbands.estimators.design import Design
from irfbands.estimators.estimate import Estimate
from irfbands.estimators.projections.covariance import bandwidth
from irfbands.estimators.projections.fit import plan_of, rows_used
from irfbands.estimators.projections.strength import has_ratio
from irfbands.estimators.projections.system import system_span
from irfbands.estimators.projections.wild_t import wild_t
from irfbands.estimators.request import Request
from irfbands.estimators.var.assembly import around
from irfbands.estimators.var.bootstrap.samples import (
    Sampler,
    inflated_residuals,
    process_of,
    requested_resampling,
)
from irfbands.estimators.var.dynamics import moving_average
from irfbands.estimators.var.fits.bias import bias_corrected
from irfbands.estimators.var.fits.fit import VarFit
from irfbands.estimators.var.fits.least_squares import with_slopes
from irfbands.estimators.world import World
from irfbands.identification.structure import cumulate
from irfbands.kernels.shock_projections import project_samples
from irfbands.uncertainty.draws import Draws
from irfbands.uncertainty.innovations import NEARBY, nearby_by_shock, wild_by_shock
from irfbands.uncertainty.streams import Stream


def percentile_t(request: Request) -> Draws:
    estimate = request.estimate
    model, project = generating_model(request), projector(request)
    sampler, truth = system_sampler(request, model), implied_responses(estimate, model)
    _, se = project(estimate.fit.design.values[None])

    def ratios(chunk: slice) -> Floats:
        responses, own = project(sampler.samples(chunk))
        return np.divide(responses - truth, own, out=np.zeros_like(own), where=se > 0)

    pivots = np.concatenate(request.map(ratios, request.chunks(request.sampling.n)))
    pivots[1::2] *= -1
    draws = replace(around(request, estimate.responses, -pivots * se), cellwise=True)
    if not has_ratio(estimate):
        return draws
    # These samples have only the first stage of the data, which says little if that is weak.
    nearby = request.sampling.model_copy(update={"innovations": "nearby"})
    return replace(draws, ratio=wild_t(replace(request, sampling=nearby)).ratio)


def world(request: Request) -> World:
    estimate = request.estimate
    differenced = estimate.specification.model.long_differences
    model = generating_model(request)
    sampler = system_sampler(request, model)
    span = system_span(estimate.design, estimate.specification)
    # Levels have one period more than their differences, of which only the level is used.
    design = estimate.design.rows(slice(span.start - differenced, span.stop))
    assert design.external is not None
    missing = np.isnan(design.external)

    def sample(generator: np.random.Generator) -> Design:
        system = sampler.one_sample(generator)[0]
        system = np.vstack([system[:differenced], system])
        external, values, others = np.split(system, [1, 1 + len(design.names)], axis=1)
        return replace(
            design,
            values=values.cumsum(axis=0) if differenced else values,
            external=np.where(missing, np.nan, external[:, 0]),
            others=design.others and replace(design.others, values=others),
        )

    return World(sample, implied_responses(estimate, model))


def generating_model(request: Request) -> VarFit:
    """The bias-corrected VAR of the system.

    For `nearby` innovations, a series that BIC finds unpredictable is its own innovation. Fitted
    lags would otherwise fill a sparse series' zeros with noise, and hide how few its events are.
    """
    fit = request.estimate.fit
    model = bias_corrected(fit)
    explained = np.square(fit.slopes[0] @ fit.lag_factor).sum() / (
        fit.freedom * fit.factor[0, 0] ** 2
    )
    predictable = fit.periods * np.log1p(explained) > fit.slopes.shape[1] * np.log(fit.periods)
    if predictable or request.sampling.innovations != "nearby":
        return model
    loadings = model.factor[:, :1] / model.factor[0, 0]
    return with_slopes(model, model.slopes - loadings * model.slopes[0])


def system_sampler(request: Request, model: VarFit) -> Sampler:
    residuals = inflated_residuals(model, request.sampling.innovations)
    if request.sampling.innovations == "wild":
        resampling = wild_by_shock(residuals)
    elif request.sampling.innovations == "nearby":
        resampling = nearby_by_shock(residuals, NEARBY)
    else:
        resampling = requested_resampling(request, residuals)
    return Sampler(process_of(request, model, resampling), request.stream(Stream.SAMPLES))


def implied_responses(estimate: Estimate, model: VarFit) -> Floats:
    """What the projections estimate, if `model` generates the system."""
    (equation,), structure = plan_of(estimate).equations, estimate.structure
    factor, held = model.factor, model.factor[equation.current].T
    shock = factor[0] - held @ np.linalg.lstsq(held, factor[0])[0]  # net of the current controls
    paths = moving_average(model.slopes, estimate.horizon) @ factor @ shock[:, None]
    paths[0, equation.current] = 0
    paths = paths / paths[0, equation.regressor]
    if estimate.specification.model.long_differences:
        paths = paths.cumsum(axis=0)
    return cumulate(structure, paths[:, 1 : 1 + len(structure.cumulated)] * structure.directions)


def projector(request: Request) -> Callable[[Floats], tuple[Floats, Floats]]:
    """From samples of the system to their estimates and standard errors, (draws, H + 1, K, 1)."""
    estimate, plan = request.estimate, plan_of(request.estimate)
    (equation,), structure, model = plan.equations, estimate.structure, plan.specification.model
    span = system_span(estimate.design, estimate.specification)
    kept = rows_used(plan)[:, span.start + equation.lags : span.stop]

    def project(samples: Floats) -> tuple[Floats, Floats]:
        responses, errors = project_samples(
            samples,
            estimate.fit.design.controls[equation.lags :],
            kept,
            equation.regressor,
            equation.current,
            common=model.sample == "common",
            differenced=model.long_differences,
            cumulated=structure.cumulated,
            bandwidth=bandwidth(estimate, request.covariance),
        )
        exact = np.isin(1 + np.arange(errors.shape[-1]), [equation.regressor, *equation.current])
        errors[:, 0, exact] = 0  # these move by one or by zero: what is left is rounding
        return responses[..., None] * structure.directions, errors[..., None]

    return project
