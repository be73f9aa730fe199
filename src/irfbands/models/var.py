"""The vector autoregression, by least squares."""

from dataclasses import dataclass, replace

import numpy as np

from irfbands.arrays import Floats, triangle
from irfbands.errors import InputError
from irfbands.models.design import Design, lagged

# A regressor whose part that the others do not explain is below this share of it adds nothing that
# survives in a moment matrix.
_COLLINEAR = 1e-6


@dataclass(frozen=True)
class VarFit:
    design: Design
    slopes: Floats
    control_coefficients: Floats
    """(d, K)"""
    residuals: Floats
    """(periods - p, K)"""
    factor: Floats
    """Of the residual covariance, with the degrees-of-freedom correction."""
    lag_factor: Floats
    """(K p, K p): lower factor of the lags' cross-product, net of the controls."""

    @property
    def lags(self) -> int:
        return self.slopes.shape[1] // self.slopes.shape[0]

    @property
    def periods(self) -> int:
        return len(self.residuals)

    @property
    def freedom(self) -> int:
        return self.periods - self.slopes.shape[1] - len(self.control_coefficients)

    @property
    def residual_sd(self) -> Floats:
        return np.linalg.norm(self.factor, axis=1)


def fit_var(design: Design, lags: int) -> VarFit:
    """Least squares, by QR. Refuses a sample that is too short or collinear."""
    controls, size = design.controls.shape[1], len(design.names)
    lower = moment_factor(design, lags)[controls:, controls:]
    lag_factor, cross = lower[:-size, :-size], lower[-size:, :-size]
    slopes = np.linalg.solve(lag_factor.T, cross.T).T
    coefficients, residuals = _fit_controls(design, slopes)
    freedom = len(residuals) - size * lags - controls
    factor = lower[-size:, -size:] / np.sqrt(freedom)
    return VarFit(design, slopes, coefficients, residuals, factor, lag_factor)


def with_slopes(fit: VarFit, slopes: Floats) -> VarFit:
    """The model with other slopes, and the controls and residuals that go with them."""
    coefficients, residuals = _fit_controls(fit.design, slopes)
    factor = np.linalg.cholesky(residuals.T @ residuals / fit.freedom)
    return replace(
        fit, slopes=slopes, control_coefficients=coefficients, residuals=residuals, factor=factor
    )


def moment_factor(design: Design, lags: int) -> Floats:
    """Lower factor of the cross-product of [controls, lag 1 ... lag p, current values]."""
    require_rows(design, lags)
    values = design.values - design.values.mean(axis=0) if design.trend_terms else design.values
    columns = np.hstack([design.controls[lags:], lagged(values, lags), values[lags:]])
    upper = triangle(columns)
    redundant = np.abs(np.diag(upper)) <= _COLLINEAR * np.linalg.norm(columns, axis=0)
    if redundant.any():
        raise InputError(_describe_collinearity(design, lags, upper, int(redundant.argmax())))
    return upper.T * np.sign(np.diag(upper))


def require_rows(design: Design, lags: int, leads: int = 0) -> None:
    """The residual covariance needs more degrees of freedom than there are variables."""
    rows, size = design.values.shape
    needed = lags + leads + size * lags + design.controls.shape[1] + size + 1
    if rows < needed:
        ahead = f" projected to horizon {leads + 1}" if leads else ""
        raise InputError(
            f"Too few rows: the sample has {rows}, and {size} variable(s) with {lags} lag(s)"
            f"{ahead} need at least {needed}. Use fewer lags or variables, or a longer sample."
        )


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


def level_matrix(slopes: Floats) -> Floats:
    """Π = I - A_1 - ... - A_p, whose inverse is the reduced form's long-run response."""
    size = slopes.shape[-2]
    return np.eye(size) - slopes.reshape(*slopes.shape[:-1], -1, size).sum(axis=-2)


def moving_average(slopes: Floats, horizon: int) -> Floats:
    """The reduced-form responses of one VAR."""
    size = len(slopes)
    responses = np.empty((horizon + 1, size, size))
    state = np.eye(slopes.shape[1], size)
    for h in range(horizon + 1):
        responses[h] = state[:size]
        state = np.concatenate([slopes @ state, state[:-size]])
    return responses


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


def _fit_controls(design: Design, slopes: Floats) -> tuple[Floats, Floats]:
    lags = slopes.shape[1] // slopes.shape[0]
    rest = design.values[lags:] - lagged(design.values, lags) @ slopes.T
    basis, upper = np.linalg.qr(design.controls[lags:])
    loadings = basis.T @ rest
    return np.linalg.solve(upper, loadings), rest - basis @ loadings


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
        f"{', '.join(partners)}. Leave one of them out."
    )
