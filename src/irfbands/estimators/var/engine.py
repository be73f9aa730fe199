"""The VAR bootstrap: steps 1 to 11 of Algorithm 1 in Grabowski et al. (2018).

The methods differ in a `Corrector`, and in what they do with the refitted models.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from irfbands.base import notes
from irfbands.base.arrays import Floats, Integers
from irfbands.estimators.design import Design, control_basis
from irfbands.estimators.failures import require_enough
from irfbands.estimators.request import Request
from irfbands.estimators.var.assembly import standard_fit
from irfbands.estimators.var.bias import Correction
from irfbands.estimators.var.fit import VarFit, with_slopes
from irfbands.estimators.var.lag_order import criterion_values
from irfbands.estimators.var.parameters import Parameters, join, split
from irfbands.estimators.var.proxy import moment_weights
from irfbands.estimators.var.samples import Sampler, restricted_factor, sampler_for
from irfbands.kernels.bootstrap import Controls, Fits, refit, residual_determinants
from irfbands.kernels.deviations import moved_factor, wald_parts
from irfbands.kernels.sampling import Words, simulate
from irfbands.uncertainty.streams import substream

Correct = Callable[[Floats, Floats], Correction]
"""Takes the slopes and factors of draws."""
Corrector = Callable[[Request, VarFit], Correct]
"""Sets a correction up for the lag order of a least-squares fit."""


@dataclass(frozen=True)
class Order:
    """What the draws of one lag order are compared with."""

    fit: VarFit
    """Least squares on the data."""
    centre: VarFit
    """The same, corrected if the method corrects."""
    truth: VarFit
    """What generates the samples: this centre, or that of the order that the data chose."""
    correct: Correct | None
    controls: Controls


Treatment = Callable[[Fits, Order, Floats | None], Parameters]
"""Also takes a proxy VAR's `Parameters.moment`."""


@dataclass(frozen=True)
class Resampled:
    parts: list[Parameters]
    orders: dict[int, Order]
    generating: VarFit


def corrected_fits(fits: Fits, order: Order, moment: Floats | None) -> Parameters:
    """Correct each draw as the estimate was corrected, and measure its Wald distance."""
    slopes, factor, share = fits.slopes, fits.factor, None
    if order.correct is not None:
        correction = order.correct(slopes, factor)
        slopes, share = slopes + correction.change, correction.share
        factor = moved_factor(correction.change, factor, fits.lag_factor, order.fit.freedom)
    centre = order.centre
    parts = wald_parts(
        slopes, factor, fits.lag_factor, (centre.slopes, centre.factor), centre.periods
    )
    return Parameters(slopes, factor, np.full(len(slopes), centre.lags), parts, share, moment)


def resample(
    request: Request, corrector: Corrector | None = None, treat: Treatment = corrected_fits
) -> Resampled:
    """Refit the VAR to samples from the corrected estimate. Singular fits are left out."""
    lags, count = request.estimate.fit.lags, request.sampling.n
    orders = {lags: _order(request, lags, corrector)}
    sampler = sampler_for(request, orders[lags].centre, request.estimate.fit.residual_sd)

    def fit(words: Words, order: Order, sampler: Sampler = sampler) -> Parameters:
        fits = refit(sampler.process, words, order.fit.lags, order.controls)
        proxy = sampler.instrument is not None
        return treat(
            fits, order, _instrument_moments(sampler, words, fits, order) if proxy else None
        )

    def from_own_samples(order: Order, sampler: Sampler, count: int) -> list[Parameters]:
        chunks = request.chunks(count)
        return request.map(lambda chunk: fit(sampler.words(chunk), order, sampler), chunks)

    if request.sampling.reselect_lags == "weights":
        parts = []
        for other, share in _shares_of_orders(request).items():
            own = sampler
            if other != lags:
                orders[other] = _order(request, other, corrector)
                own = sampler_for(request, orders[other].centre, request.estimate.fit.residual_sd)
                own = replace(own, seed=substream(own.seed, other))
            parts += from_own_samples(orders[other], own, share)
        parts = split(request, join(parts))
    elif request.sampling.reselect_lags:
        words, chosen = _choose_orders(request, sampler, orders[lags].fit.design)
        groups = []
        for other in np.unique(chosen).tolist():
            if other not in orders:
                orders[other] = _order(request, other, corrector, orders[lags].truth)
            rows = np.flatnonzero(chosen == other)
            groups += [(rows[chunk], orders[other]) for chunk in request.chunks(len(rows))]
        parts = request.map(lambda group: fit(Words.of_draws(words[group[0]]), group[1]), groups)
        parts = split(
            request, join(parts).take(np.argsort(np.concatenate([rows for rows, _ in groups])))
        )
    else:
        parts = from_own_samples(orders[lags], sampler, count)
    usable = np.concatenate([np.isfinite(part.factor[:, -1, -1]) for part in parts])
    if not usable.all():
        require_enough(request, int(usable.sum()))
        parts = split(request, join(parts).take(usable))
    _note_shrinkage(request, parts)
    return Resampled(parts, orders, orders[lags].centre)


def controls_of(design: Design, lags: int) -> Controls:
    constant, dropped = design.trend_terms > 0, np.flatnonzero(~design.kept(lags))
    if len(dropped):
        return Controls(False, control_basis(design, lags).T, dropped)
    if design.controls.shape[1] == constant:  # nothing to orthogonalise
        return Controls(constant, np.empty((0, len(design.values) - lags)))
    return Controls(constant, control_basis(design, lags).T[int(constant) :])


def _order(
    request: Request, lags: int, corrector: Corrector | None, truth: VarFit | None = None
) -> Order:
    chosen = lags == request.estimate.fit.lags
    fit = centre = standard_fit(request, None if chosen else lags)
    correct = None if corrector is None else corrector(request, fit)
    if correct is not None:
        correction = correct(fit.slopes[None], fit.factor[None])
        centre = with_slopes(fit, fit.slopes + correction.change[0])
        if correction.share[0] < 1 and chosen:
            notes.inform(
                f"{request.method}: {correction.share[0]:.0%} of the estimate's bias is removed, "
                "since the VAR would not be stable with more."
            )
    if truth is None:
        factor = restricted_factor(request, centre, request.estimate.fit.residual_sd)
        truth = centre if factor is None else replace(centre, factor=factor)
    return Order(fit, centre, truth, correct, controls_of(fit.design, lags))


def _instrument_moments(sampler: Sampler, words: Words, fits: Fits, order: Order) -> Floats:
    """Each draw's residuals times its own instrument, without forming the residuals."""
    samples, lags = simulate(sampler.process, words), order.fit.lags
    basis, weights = (
        control_basis(order.fit.design, lags),
        moment_weights(np.where(order.fit.kept, sampler.instruments(words), np.nan)),
    )
    weights -= weights @ basis @ basis.T
    periods = samples.shape[1]
    current, *past = (
        np.einsum("nt,ntk->nk", weights, samples[:, lags - lag : periods - lag])[..., None]
        for lag in range(lags + 1)
    )
    return current - fits.slopes @ np.concatenate(past, axis=1)


def _choose_orders(request: Request, sampler: Sampler, design: Design) -> tuple[Integers, Integers]:
    rule = request.estimate.lag_rule
    criterion, longest = rule.lags, rule.highest(design)
    assert not isinstance(criterion, int)
    controls = controls_of(design, longest)

    def choose(chunk: slice) -> tuple[Integers, Integers]:
        words = sampler.words(chunk)
        determinants = residual_determinants(sampler.process, words, longest, controls)
        values = criterion_values(np.log(determinants), design, criterion)
        # A sample that is singular at the highest order is given that order, and fails there.
        return words.by_draw(), np.where(
            np.isnan(values).any(axis=1), longest, values.argmin(axis=1) + 1
        )

    words, chosen = zip(*request.map(choose, request.chunks(request.sampling.n)), strict=True)
    return np.concatenate(words), np.concatenate(chosen)


def _shares_of_orders(request: Request) -> dict[int, int]:
    """How many draws each lag order gets, of those that get any."""
    weights, count = request.estimate.lag_rule.weights(request.estimate.design), request.sampling.n
    counts = np.diff(np.round(weights.cumsum() * count), prepend=0).astype(int)
    shares = {int(index) + 1: int(counts[index]) for index in np.flatnonzero(counts)}
    listed = ", ".join(
        f"{lags} ({share / count:.0%})" for lags, share in shares.items() if share >= count / 100
    )
    notes.inform(
        f"{request.method}: the criterion's weights share the draws among the lag orders {listed}."
    )
    return shares


def _note_shrinkage(request: Request, parts: list[Parameters]) -> None:
    shares = [part.correction_share for part in parts if part.correction_share is not None]
    if shrunk := sum(int((share < 1).sum()) for share in shares):
        notes.inform(
            f"{request.method}: the bias correction is shrunk or skipped in {shrunk} of "
            f"{sum(map(len, shares))} draws, by Kilian's rule for stability."
        )
