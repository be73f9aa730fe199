"""The vector autoregression, by least squares."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from irfbands.base.arrays import Flags, Floats
from irfbands.base.errors import InputError
from irfbands.estimators.design import Design, control_basis, lag_rows, lagged
from irfbands.identification.reduced_form import level_matrix

# A regressor whose part that the others do not explain is below this share of it adds nothing that
# survives in a moment matrix.
_COLLINEAR = 1e-6


@dataclass(frozen=True)
class Prior:
    """A conjugate prior, as observations that are added to the sample, with what chose it."""

    rows: Floats
    """(rows, d + K p + K): controls, lags and current values, in the units of the data."""
    freedom: int
    """What they add to the degrees of freedom of the residual covariance."""
    volatility: Floats
    """(periods - p,): what each row of the sample is divided by."""
    names: tuple[str, ...]
    values: Floats
    """Of the hyperparameters, and of the log marginal likelihood, by `names`."""


@dataclass(frozen=True)
class VarFit:
    design: Design
    slopes: Floats
    control_coefficients: Floats
    """(d, K)"""
    residuals: Floats
    """(periods - p, K), with zeros in the rows that are not `kept`."""
    factor: Floats
    """Of the residual covariance, with the degrees-of-freedom correction."""
    lag_factor: Floats
    """(K p, K p): lower factor of the lags' cross-product, net of the controls."""
    prior: Prior | None = None
    """With one, the fit is that to the sample and the prior's rows: the posterior mean."""

    @property
    def lags(self) -> int:
        return self.slopes.shape[1] // self.slopes.shape[0]

    @cached_property
    def kept(self) -> Flags:
        return self.design.kept(self.lags)

    @cached_property
    def periods(self) -> int:
        """The number of rows that are fitted."""
        return int(self.kept.sum())

    @property
    def freedom(self) -> int:
        if self.prior is not None:
            return self.periods + self.prior.freedom
        return self.periods - self.slopes.shape[1] - len(self.control_coefficients)

    @cached_property
    def residual_sd(self) -> Floats:
        return np.sqrt(np.vecdot(self.factor, self.factor))

    @cached_property
    def inverse_lag_factor(self) -> Floats:
        return np.linalg.inv(self.lag_factor)


def fit_var(design: Design, lags: int) -> VarFit:
    """Least squares, by QR. Refuses a sample that is too short or collinear."""
    size, controls = len(design.names), design.controls.shape[1]
    columns, lower = moment_factor(design, lags)
    estimates = np.linalg.solve(lower[:-size, :-size].T, lower[-size:, :-size].T)
    residuals = columns[:, -size:] - columns[:, :-size] @ estimates
    coefficients, slopes = estimates[:controls], np.ascontiguousarray(estimates[controls:].T)
    if design.trend_terms:  # the columns are centred
        coefficients[0] += level_matrix(slopes) @ (design.values[-1] - design.centred[-1])
    factor = lower[-size:, -size:] / np.sqrt(design.kept(lags).sum() - len(estimates))
    lag_factor = lower[controls:-size, controls:-size]
    return VarFit(design, slopes, coefficients, residuals, factor, lag_factor)


def with_slopes(fit: VarFit, slopes: Floats) -> VarFit:
    """The model with other slopes, and the controls and residuals that go with them."""
    rest = fit.design.values[fit.lags :] - lagged(fit.design.values, fit.lags) @ slopes.T
    rest[~fit.kept] = 0
    controls = fit.design.controls[fit.lags :] * fit.kept[:, None]
    lengths = np.sqrt(np.vecdot(controls.T, controls.T))
    coefficients = np.linalg.lstsq(controls / lengths, rest)[0] / lengths[:, None]
    residuals = rest - controls @ coefficients
    factor = np.linalg.cholesky(residuals.T @ residuals / fit.freedom)
    return replace(
        fit, slopes=slopes, control_coefficients=coefficients, residuals=residuals, factor=factor
    )


def standardized(fit: VarFit) -> VarFit:
    """The same fit for the design standardised by the residuals' standard deviations."""
    scale, design = fit.residual_sd, fit.design.standardized(fit.residual_sd)
    slopes, coefficients = (
        fit.slopes / slope_units(scale, fit.lags),
        fit.control_coefficients / scale,
    )
    if design.trend_terms:
        coefficients[0] -= level_matrix(slopes) @ (fit.design.values[0] / scale - design.values[0])
    lag_factor = fit.lag_factor / np.concatenate([scale] * fit.lags)[:, None]
    factor = fit.factor / scale[:, None]
    return VarFit(
        design, slopes, coefficients, fit.residuals / scale, factor, lag_factor, fit.prior
    )


def slope_units(scale: Floats, lags: int) -> Floats:
    """What the slopes are multiplied by when the series are multiplied by `scale`."""
    return scale[:, None] / np.concatenate([scale] * lags)


def moment_factor(design: Design, lags: int) -> tuple[Floats, Floats]:
    """The columns [controls, lag 1 ... lag p, current], and their cross-product's lower factor."""
    require_rows(design, lags)
    values = design.centred
    columns = np.concatenate([design.controls[lags:], lagged(values, lags), values[lags:]], axis=1)
    columns[~design.kept(lags)] = 0
    upper = np.asarray(np.linalg.qr(columns, mode="r"))
    redundant = upper.diagonal() ** 2 <= _COLLINEAR**2 * np.vecdot(upper.T, upper.T)
    if redundant.any():
        raise InputError(_describe_collinearity(design, lags, upper, int(redundant.argmax())))
    return columns, upper.T * np.sign(upper.diagonal())


def rows_needed(design: Design, lags: int) -> int:
    """To be fitted. The residual covariance needs more freedom than there are variables."""
    return len(design.names) * (lags + 1) + design.controls.shape[1] + 1


def require_rows(design: Design, lags: int) -> None:
    (rows, size), needed = design.values.shape, rows_needed(design, lags)
    if (kept := design.kept(lags).sum()) < needed:
        lost = max(rows - lags - kept, 0)
        less = f", less {lost} that need an excluded or missing period" if lost else ""
        raise InputError(
            f"Too few rows: the sample has {rows}{less}, and {size} variable(s) with {lags} lag(s) "
            f"need at least {needed + lags}. Use fewer lags or variables, or a longer sample."
        )


def require_horizon(design: Design, lags: int, horizon: int, rows: Callable[[int], int]) -> None:
    """For projections, whose fewest `rows` at any step depend on the last horizon."""
    require_rows(design, lags)
    needed = rows_needed(design, lags)
    if rows(horizon) < needed:
        longest = bisect_left(range(horizon), True, key=lambda last: rows(last) < needed) - 1
        raise InputError(
            f"horizon: {horizon} is too long for projections with {lags} lag(s) on "
            f"{len(design.values)} periods. The longest that fits is {longest}, and bands are "
            "reliable only well short of that."
        )


def influence_of(fit: VarFit) -> Floats:
    """(periods, K p): X (X'X)⁻¹, for the lags net of the controls."""
    return _orthonormal_regressors(fit)[1] @ fit.inverse_lag_factor


def leverage_of(fit: VarFit) -> Floats:
    """(periods - p,): the diagonal of the hat matrix."""
    controls, lags = _orthonormal_regressors(fit)
    return np.vecdot(controls, controls) + np.vecdot(lags, lags)


def _orthonormal_regressors(fit: VarFit) -> tuple[Floats, Floats]:
    """Columns that span the controls, and the lags net of those."""
    basis, regressors = control_basis(fit.design, fit.lags), lag_rows(fit.design, fit.lags)
    return basis, (regressors - basis @ (basis.T @ regressors)) @ fit.inverse_lag_factor.T


def unshrunk(residuals: Floats, leverage: Floats) -> Floats:
    """Residuals with the sizes that least squares took from them, and their own covariance.

    A period after a large shock has a high leverage and too small a residual, just where the
    slopes' error is made. So each is divided by one less its leverage, as in HC3.
    """
    scaled = residuals / np.maximum(1 - leverage, 0.01)[:, None]
    own, wanted = (np.linalg.cholesky(each.T @ each) for each in (scaled, residuals))
    return scaled @ np.linalg.solve(own.T, wanted.T)


def companion(slopes: Floats) -> Floats:
    """(..., K p, K p): the VAR written with one lag."""
    size, states = slopes.shape[-2:]
    matrix = np.zeros((*slopes.shape[:-2], states, states))
    matrix[..., :size, :] = slopes
    matrix[..., size:, :-size] = np.eye(states - size)
    return matrix


def roots(slopes: Floats) -> np.ndarray:
    """Eigenvalues of the companion matrix. The VAR is stable if all lie inside the unit circle."""
    return np.linalg.eigvals(companion(slopes))


def moving_average(slopes: Floats, horizon: int) -> Floats:
    """The reduced-form responses of one VAR."""
    size = len(slopes)
    history = np.zeros(((horizon + 1) * size + slopes.shape[1], size))  # the latest horizon first
    history[horizon * size : (horizon + 1) * size] = np.eye(size)
    for row in range(horizon * size, 0, -size):
        history[row - size : row] = slopes @ history[row : row + slopes.shape[1]]
    return history.reshape(-1, size, size)[horizon::-1].copy()


def state_covariance(slopes: Floats, factor: Floats) -> Floats:
    """(..., K p, K p): the covariance of the lags of a stable VAR, by doubling its series."""
    power, size = companion(slopes), slopes.shape[-2]
    total = np.zeros_like(power)
    total[..., :size, :size] = factor @ factor.mT
    for _ in range(64):
        total += power @ total @ power.mT
        power = power @ power
        if np.abs(power).max() < 1e-9:
            break
    return total


def _describe_collinearity(design: Design, lags: int, upper: Floats, column: int) -> str:
    names = [*design.control_names, *design.names * (lags + 1)]
    weights = np.linalg.solve(upper[:column, :column], upper[:column, column])
    sizes = np.linalg.norm(upper[:, : column + 1], axis=0)
    involved = np.flatnonzero(np.abs(weights) * sizes[:-1] > 1e-4 * sizes[-1])
    partners = dict.fromkeys(
        "its own lags" if names[i] == names[column] else f"'{names[i]}'" for i in involved
    )
    if not partners:
        return f"'{names[column]}' is constant over the periods fitted. Leave it out."
    return (
        f"The series are collinear: '{names[column]}' follows exactly from "
        f"{', '.join(partners)}. Leave one of them out, or what it was computed from."
    )
