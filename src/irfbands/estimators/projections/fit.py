"""Local projections on one common sample (Jordà 2009, equation 4.2)."""

from dataclasses import dataclass

import numpy as np

from irfbands.base.arrays import Floats
from irfbands.estimators.design import Design, control_basis, lagged


@dataclass(frozen=True)
class Projections:
    reduced: Floats
    """(..., H + 1, K, K): the reduced-form responses."""
    slopes: Floats
    """Of the first projection, which is a VAR on the common sample."""
    factor: Floats
    """Of the first projection's residual covariance, equation 4.4: no correction for freedom."""


def common_sample(design: Design, horizon: int) -> Design:
    """The periods that start a projection at every horizon, with their lags."""
    return design.rows(slice(len(design.values) - max(horizon - 1, 0)))


def project(values: Floats, design: Design, lags: int, horizon: int) -> Projections:
    """Project `values` (..., periods, K) on their p latest values and the design's controls."""
    size, steps = values.shape[-1], max(horizon, 1)
    common = common_sample(design, horizon)
    end = len(common.values)
    basis = control_basis(common, lags)
    regressors = lagged(values[..., :end, :], lags)
    leads = np.concatenate([values[..., lags + h : end + h, :] for h in range(steps)], axis=-1)
    regressors, leads = (block - basis @ (basis.T @ block) for block in (regressors, leads))
    orthonormal, upper = np.linalg.qr(regressors)
    coefficients = np.linalg.solve(upper, orthonormal.mT @ leads).mT
    slopes = coefficients[..., :size, :]
    residuals = leads[..., :size] - regressors @ slopes.mT
    # QR, unlike Cholesky, raises no error on a singular draw.
    lower = np.asarray(np.linalg.qr(residuals, mode="r")).mT / np.sqrt(end - lags)
    factor = lower * np.sign(np.diagonal(lower, axis1=-2, axis2=-1))[..., None, :]
    later = coefficients[..., :size].reshape(*values.shape[:-2], steps, size, size)
    on_impact = np.broadcast_to(np.eye(size), later[..., :1, :, :].shape)
    reduced = np.concatenate([on_impact, later], axis=-3)[..., : horizon + 1, :, :]
    return Projections(reduced, slopes, factor)
