"""From draws of a VAR's parameters to draws of its responses."""

from dataclasses import dataclass, fields, replace

import numpy as np

from irfbands import notes
from irfbands.arrays import Flags, Floats, Integers
from irfbands.covariance.result import var_rank_floor
from irfbands.draws.request import Request
from irfbands.draws.result import Draws
from irfbands.errors import InputError
from irfbands.identification.impact import identify
from irfbands.identification.structure import scale_impact, structural_responses
from irfbands.kernels.propagation import PathStore
from irfbands.models.bias import is_stable
from irfbands.models.var import VarFit, fit_var, moving_average, slope_units, standardized

_MANY_EXPLOSIVE = 0.1


@dataclass(frozen=True)
class Models:
    """Draws of a VAR's parameters, for the series in the units of `standard_fit`."""

    slopes: Floats
    """Padded with zeros to the highest order among the draws."""
    factor: Floats
    """Of the residual covariance; or the impact matrix itself, if that is what was drawn."""
    lags: Integers
    wald_parts: Floats | None = None
    correction_share: Floats | None = None

    def take(self, draws: Integers | Flags) -> "Models":
        arrays = (getattr(self, field.name) for field in fields(self))
        return Models(*(None if array is None else array[draws] for array in arrays))  # type: ignore[arg-type]


def standard_fit(request: Request, lags: int | None = None) -> VarFit:
    """The VAR for the centred series in units of their residuals, where all draws are made."""
    estimate, scale = request.estimate, request.estimate.fit.residual_sd
    if estimate.by_projection or lags not in (None, estimate.fit.lags):
        return fit_var(estimate.design.standardized(scale), lags or estimate.fit.lags)
    return standardized(estimate.fit)


def responses_of(request: Request, model: VarFit) -> Floats:
    """The reported responses of a model in the units of `standard_fit`."""
    estimate = request.estimate
    slopes, factor = _in_data_units(request, model.slopes, model.factor)
    impact = identify(estimate.structure, slopes, factor, estimate.impact)
    reduced = moving_average(slopes, estimate.specification.horizon)
    return structural_responses(estimate.structure, reduced, impact)


def assemble(
    request: Request, models: Models, centre: Floats, *, identified: bool = False
) -> Draws:
    """Identify and propagate each draw. With `identified`, the factors are impact matrices."""
    estimate, structure, count = request.estimate, request.estimate.structure, len(models.lags)
    store = PathStore(count, estimate.specification.horizon, *estimate.impact.shape)

    def propagate(chunk: slice) -> Flags:
        slopes, impact = _in_data_units(request, models.slopes[chunk], models.factor[chunk])
        if not identified:
            impact = identify(structure, slopes, impact, estimate.impact)
        store.fill(chunk.start, slopes, scale_impact(structure, impact), structure.cumulated)
        return is_stable(models.slopes[chunk])

    stable = np.concatenate(request.map(propagate, request.chunks(count)))
    draws = Draws(
        method=request.method,
        response_names=estimate.design.names,
        shock_names=structure.shock_names,
        paths=store.paths,
        estimate=centre,
        effective=count,
        explosive=int(count - stable.sum()),
        lags=models.lags if request.sampling.reselect_lags else None,
        wald=_wald_scores(request, models),
        rank_floor=var_rank_floor(estimate.fit.periods),
    )
    _note_explosive(draws)
    return draws


def without_failures(request: Request, draws: Draws) -> Draws:
    """Leave out, count and report the draws that could not be computed or that overflow."""
    usable = (np.abs(draws.paths[:, -1]) < 1e100).all(axis=(1, 2))
    if not usable.all():
        arrays = {
            key: getattr(draws, key) for key in ("paths", "weights", "lags", "wald", "clusters")
        }
        kept = {key: array[usable] for key, array in arrays.items() if array is not None}
        if "weights" in kept:
            kept["weights"] /= kept["weights"].sum()
        draws = replace(draws, effective=min(draws.effective, int(usable.sum())), **kept)
    failed = request.sampling.n - len(draws.paths)
    if unexplained := failed - draws.failed:
        text = (
            f"{draws.method}: {unexplained} of {request.sampling.n} draws failed, since their "
            "sample was singular, their responses overflowed or their A0 did not converge"
        )
        if unexplained > request.sampling.n / 2:
            raise InputError(f"{text}. Use fewer lags, a longer sample or stationary series.")
        notes.warn(f"{text}. They are left out, which may narrow the bands.")
    return replace(draws, failed=failed)


def _in_data_units(request: Request, slopes: Floats, factor: Floats) -> tuple[Floats, Floats]:
    scale = request.estimate.fit.residual_sd
    units = slope_units(scale, slopes.shape[-1] // len(scale))
    return slopes * units, factor * scale[:, None]


def _wald_scores(request: Request, models: Models) -> Floats | None:
    """Sum the parts on which each shock's responses depend.

    Draws of different lag orders are made comparable by Wilson and Hilferty's cube root.
    """
    if models.wald_parts is None:
        return None
    size, scheme = len(request.estimate.impact), request.estimate.structure.scheme
    uses = np.ones((1 + size, size + 1))  # parts × (shocks, all)
    if scheme == "cholesky":
        uses[1:, :size] = np.eye(size)
    elif scheme == "none":
        uses[1:] = 0
    distances = models.wald_parts @ uses
    if not request.sampling.reselect_lags:
        return distances
    df = size * size * models.lags[:, None] + np.arange(size, 0, -1) @ uses[1:]
    return (np.cbrt(distances / df) - 1 + 2 / (9 * df)) / np.sqrt(2 / (9 * df))


def _note_explosive(draws: Draws) -> None:
    if draws.explosive:
        many = draws.explosive > _MANY_EXPLOSIVE * len(draws.paths)
        (notes.warn if many else notes.inform)(
            f"{draws.method}: {draws.explosive} of {len(draws.paths)} draws are explosive. They "
            "are kept" + (", and widen the bands at long horizons." if many else ".")
        )
