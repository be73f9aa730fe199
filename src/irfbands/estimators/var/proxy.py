"""The moment of a VAR's residuals with an instrument, and its sampling error."""

import numpy as np

from irfbands.base.arrays import Floats
from irfbands.base.errors import InputError
from irfbands.base.prose import counted
from irfbands.estimators.design import control_basis, lagged
from irfbands.estimators.var.fits.fit import VarFit
from irfbands.estimators.var.fits.least_squares import influence_of
from irfbands.identification.reduced_form import ReducedForm

_FEWEST_PERIODS = 10


def fitted_instrument(fit: VarFit) -> Floats:
    """The instrument over the periods fitted, NaN where it has no value."""
    assert fit.design.external is not None
    instrument = np.where(fit.kept, fit.design.external[fit.lags :], np.nan)
    values = instrument[~np.isnan(instrument)]
    if len(values) < _FEWEST_PERIODS or not np.ptp(values):
        raise InputError(
            f"'{fit.design.external_name}' has {counted(len(values), 'value')} in the periods "
            f"fitted, and an instrument needs at least {_FEWEST_PERIODS}, not all the same."
        )
    return instrument


def moment_weights(instrument: Floats) -> Floats:
    """(..., periods): w such that Σ w_t u_t is the covariance of u with the instrument."""
    covered = ~np.isnan(instrument)
    values, count = np.where(covered, instrument, 0), covered.sum(axis=-1, keepdims=True)
    with np.errstate(invalid="ignore"):  # a draw with no covered period fails
        return (values - values.sum(axis=-1, keepdims=True) / count) * covered / count


def instrument_moment(fit: VarFit) -> Floats:
    """(K, 1): the residuals' covariance with the instrument, a multiple of the shock's impact."""
    return (moment_weights(fitted_instrument(fit)) @ fit.residuals)[:, None]


def reduced_form_of(fit: VarFit) -> ReducedForm:
    """With the moment, if the fit has an instrument."""
    moment = None if fit.design.external is None else instrument_moment(fit)
    return ReducedForm(fit.slopes, fit.factor, moment, fit.rank)


def net_weights(fit: VarFit) -> Floats:
    """The residuals are estimates, so what the regressors explain of the instrument is lost."""
    weights = moment_weights(fitted_instrument(fit))
    basis = control_basis(fit.design, fit.lags)
    net = weights - basis @ (basis.T @ weights)
    return net - influence_of(fit) @ (lagged(fit.design.values, fit.lags).T @ net)


def moment_scores(fit: VarFit) -> Floats:
    """(periods, K, 1): each period's share in the error of the moment."""
    instrument = fitted_instrument(fit)
    weights, covered = moment_weights(instrument), ~np.isnan(instrument)
    scores = net_weights(fit)[:, None] * fit.residuals - weights[:, None] * fit.residuals[
        covered
    ].mean(axis=0)
    return scores[..., None] - covered[:, None, None] * instrument_moment(fit) / covered.sum()
