"""The percentile-t bootstrap for projections on an external series.

After Montiel Olea and Plagborg-Møller (2021): samples come from a bias-corrected VAR of the series
and the variables, and each t-ratio is centred on that VAR's response, not on the estimate.
Every second ratio is reversed, which makes the bands symmetric: the ratios' skewness is estimated
too poorly to be of use, and symmetric bands covered better in simulations.
"""

from dataclasses import replace

import numpy as np

from irfbands.base.arrays import Floats
from irfbands.estimators.applied_projections.covariance import bandwidth
from irfbands.estimators.applied_projections.draws import wild_t, wild_t_corrected
from irfbands.estimators.applied_projections.strength import has_ratio
from irfbands.estimators.design import Design
from irfbands.estimators.estimate import Estimate
from irfbands.estimators.request import Request
from irfbands.estimators.shock_projections.model import plan_of
from irfbands.estimators.shock_projections.system import Plan, system_span
from irfbands.estimators.var.assembly import around
from irfbands.estimators.var.bias import bias_corrected
from irfbands.estimators.var.fit import VarFit, moving_average, with_slopes
from irfbands.estimators.var.samples import (
    Sampler,
    inflated_residuals,
    process_of,
    requested_resampling,
)
from irfbands.estimators.world import World
from irfbands.identification.structure import cumulate
from irfbands.kernels.shock_projections import project_samples
from irfbands.uncertainty.draws import Draws
from irfbands.uncertainty.innovations import NEARBY, nearby_by_shock, wild_by_shock
from irfbands.uncertainty.streams import Stream

__all__ = ["percentile_t", "wild_t", "wild_t_corrected", "world"]


def percentile_t(request: Request) -> Draws:
    estimate = request.estimate
    plan = plan_of(estimate)
    model = generating_model(request)
    sampler, truth = system_sampler(request, model), implied_responses(estimate, model)
    _, se = _estimates_and_errors(request, plan, estimate.fit.design.values[None])

    def ratios(chunk: slice) -> Floats:
        responses, own = _estimates_and_errors(request, plan, sampler.samples(chunk))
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
    estimate, plan = request.estimate, plan_of(request.estimate)
    model = generating_model(request)
    sampler = system_sampler(request, model)
    span = system_span(estimate.design, plan.differenced, plan.horizon)
    # Levels have one period more than their differences, of which only the level is used.
    design = estimate.design.rows(slice(span.start - plan.differenced, span.stop))
    assert design.external is not None
    missing = np.isnan(design.external)

    def sample(generator: np.random.Generator) -> Design:
        system = sampler.one_sample(generator)[0]
        system = np.vstack([system[: plan.differenced], system])
        external, values, others = np.split(system, [1, 1 + len(design.names)], axis=1)
        return replace(
            design,
            values=values.cumsum(axis=0) if plan.differenced else values,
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
    plan, structure = plan_of(estimate), estimate.structure
    factor, held = model.factor, model.factor[plan.current].T
    shock = factor[0] - held @ np.linalg.lstsq(held, factor[0])[0]  # net of the current controls
    paths = moving_average(model.slopes, plan.horizon) @ factor @ shock[:, None]
    paths[0, plan.current] = 0
    paths = paths / paths[0, plan.regressor]
    if plan.differenced:
        paths = paths.cumsum(axis=0)
    return cumulate(structure, paths[:, 1 : 1 + len(structure.cumulated)] * structure.directions)


def _estimates_and_errors(request: Request, plan: Plan, samples: Floats) -> tuple[Floats, Floats]:
    """Each (draws, H + 1, K, 1), as reported."""
    structure = request.estimate.structure
    responses, errors = project_samples(
        samples,
        plan.controls[plan.lags :],
        plan.kept,
        plan.regressor,
        plan.current,
        common=plan.common,
        differenced=plan.differenced,
        cumulated=structure.cumulated,
        bandwidth=bandwidth(request.estimate, request.covariance),
    )
    exact = np.isin(1 + np.arange(errors.shape[-1]), [plan.regressor, *plan.current])
    errors[:, 0, exact] = 0  # these move by one or by zero: what is left is rounding
    return responses[..., None] * structure.directions, errors[..., None]
