"""From draws of a VAR's parameters to draws of its responses."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from irfbands.base import notes
from irfbands.base.arrays import Flags, Floats, Integers
from irfbands.base.errors import InputError
from irfbands.estimators.request import Request
from irfbands.estimators.var.bias import is_stable
from irfbands.estimators.var.fit import VarFit, fit_var, moving_average, slope_units, standardized
from irfbands.estimators.var.parameters import Parameters
from irfbands.identification.instrument import instrument_moment, proxy_impact
from irfbands.identification.interface import identify
from irfbands.identification.structure import scale_impact, structural_responses
from irfbands.kernels.propagation import PathStore
from irfbands.uncertainty.covariance import var_rank_floor
from irfbands.uncertainty.draws import Draws

_MANY_EXPLOSIVE = 0.1


def standard_fit(request: Request, lags: int | None = None) -> VarFit:
    """The VAR for the centred series in units of their residuals, where all draws are made."""
    estimate, scale = request.estimate, request.estimate.fit.residual_sd
    if estimate.by_projection or lags not in (None, estimate.fit.lags):
        return fit_var(estimate.design.standardized(scale), lags or estimate.fit.lags)
    return standardized(estimate.fit)


def responses_of(request: Request, model: VarFit) -> Floats:
    """The reported responses of a model in the units of `standard_fit`."""
    estimate = request.estimate
    slopes = model.slopes * slope_units(estimate.fit.residual_sd, model.lags)
    reduced = moving_average(slopes, estimate.specification.horizon)
    moment = instrument_moment(model) if estimate.structure.scheme == "instrument" else None
    impact = _impact(request, model.slopes, model.factor, moment)
    return structural_responses(estimate.structure, reduced, impact)


def assemble(
    request: Request,
    parts: Sequence[Parameters],
    centre: Floats,
    *,
    identified: bool = False,
    damped: bool = False,
) -> Draws:
    """Identify and propagate the draws, given in the request's chunks.

    With `identified`, the factors are impact matrices already. With `damped`, the caller has
    bounded the roots, so explosive draws are no cause for a warning.
    """
    estimate, structure = request.estimate, request.estimate.structure
    scale, lags = estimate.fit.residual_sd, np.concatenate([part.lags for part in parts])
    count = len(lags)
    store = PathStore(count, estimate.specification.horizon, *estimate.impact.shape)

    def propagate(task: tuple[slice, Parameters]) -> Flags:
        chunk, part = task
        impact = (
            part.factor * scale[:, None]
            if identified
            else _impact(request, part.slopes, part.factor, part.moment)
        )
        units = slope_units(scale, part.slopes.shape[2] // len(scale))
        store.fill(
            chunk.start, part.slopes, units, scale_impact(structure, impact), structure.cumulated
        )
        return is_stable(part.slopes)

    stable = np.concatenate(
        request.map(propagate, list(zip(request.chunks(count), parts, strict=True)))
    )
    draws = Draws(
        method=request.method,
        response_names=estimate.design.names,
        shock_names=structure.shock_names,
        paths=store.paths,
        estimate=centre,
        effective=count,
        explosive=int(count - stable.sum()),
        lags=lags if request.sampling.reselect_lags else None,
        wald=_wald_scores(request, parts, lags),
        rank_floor=var_rank_floor(estimate.fit.periods),
    )
    _note_explosive(draws, damped)
    return draws


def without_failures(request: Request, draws: Draws) -> Draws:
    """Leave out, count and report the draws that could not be computed or that overflow."""
    finite = np.abs(draws.paths[:, -1]) < 1e100
    if not finite.all():
        usable = finite.all(axis=(1, 2))
        arrays = {
            key: getattr(draws, key) for key in ("paths", "weights", "lags", "wald", "clusters")
        }
        kept = {key: array[usable] for key, array in arrays.items() if array is not None}
        if "weights" in kept:
            kept["weights"] /= kept["weights"].sum()
        draws = replace(draws, effective=min(draws.effective, int(usable.sum())), **kept)
    failed = request.sampling.n - len(draws.paths)
    if unexplained := failed - draws.failed:
        require_enough(request, request.sampling.n - unexplained)
        notes.warn(
            f"{_failures(request, unexplained)}. They are left out, which may narrow the bands."
        )
    return replace(draws, failed=failed) if unexplained else draws


def require_enough(request: Request, usable: int) -> None:
    if usable < max(request.sampling.n / 2, 2):
        raise InputError(
            f"{_failures(request, request.sampling.n - usable)}. Use fewer lags, a longer sample "
            "or stationary series."
        )


def _failures(request: Request, count: int) -> str:
    return (
        f"{request.method}: {count} of {request.sampling.n} draws failed, since their sample was "
        "singular, their responses overflowed or their A0 did not converge"
    )


def _impact(request: Request, slopes: Floats, factor: Floats, moment: Floats | None) -> Floats:
    """In the units of the data, from a model in those of `standard_fit`."""
    estimate, scale = request.estimate, request.estimate.fit.residual_sd[:, None]
    if moment is not None:
        return proxy_impact(estimate.structure, moment, factor) * scale
    impact = identify(estimate.structure, slopes, factor, estimate.impact / scale)
    return impact if estimate.structure.scheme == "none" else impact * scale


def _wald_scores(request: Request, parts: Sequence[Parameters], lags: Integers) -> Floats | None:
    """Sum the parts on which each shock's responses depend.

    Draws of different lag orders are made comparable by Wilson and Hilferty's cube root.
    """
    if parts[0].wald_parts is None or parts[0].moment is not None:
        return None
    size, scheme = len(request.estimate.impact), request.estimate.structure.scheme
    uses = np.ones((1 + size, size + 1))  # parts × (shocks, all)
    if scheme == "cholesky":
        uses[1:, :size] = np.eye(size)
    elif scheme == "none":
        uses[1:] = 0
    distances = np.concatenate([part.wald_parts for part in parts]) @ uses
    if not request.sampling.reselect_lags:
        return distances
    df = size * size * lags[:, None] + np.arange(size, 0, -1) @ uses[1:]
    return (np.cbrt(distances / df) - 1 + 2 / (9 * df)) / np.sqrt(2 / (9 * df))


def _note_explosive(draws: Draws, damped: bool) -> None:
    if draws.explosive:
        many = not damped and draws.explosive > _MANY_EXPLOSIVE * len(draws.paths)
        (notes.warn if many else notes.inform)(
            f"{draws.method}: {draws.explosive} of {len(draws.paths)} draws are explosive. They "
            "are kept" + (", and widen the bands at long horizons." if many else ".")
        )
