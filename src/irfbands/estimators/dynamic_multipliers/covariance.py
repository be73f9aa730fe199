"""The delta method for dynamic multipliers."""

import numpy as np

from irfbands.config.model import CovarianceSettings
from irfbands.estimators.dynamic_multipliers.model import layout_of, reported
from irfbands.estimators.estimate import Estimate
from irfbands.uncertainty.covariance import Roots, var_rank_floor


def covariance(estimate: Estimate, settings: CovarianceSettings) -> Roots:
    """Each row of the root changes the coefficients by the product of a `left` and a `right`."""
    fit, layout = estimate.fit, layout_of(estimate)
    basis, upper = np.linalg.qr(layout.columns(fit)(fit.design.centred)[:, : -layout.size])
    inverse = np.linalg.inv(upper).T
    if settings.method == "robust":
        left, right = fit.residuals, basis @ inverse
    else:
        left, right = fit.factor.T.repeat(len(inverse), axis=0), np.tile(inverse, (layout.size, 1))
    regressors = layout.paths(layout.coefficients(fit), estimate.horizon)[1]
    pushes, echoes = (
        np.einsum("mn,hnj->mhj", right, regressors),
        np.einsum("hik,mk->mih", estimate.reduced, left),
    )
    steps = [echoes[:, :, h::-1] @ pushes[:, : h + 1] for h in range(estimate.horizon + 1)]
    return Roots(reported(estimate.structure, np.stack(steps, axis=1)), var_rank_floor(fit.periods))
