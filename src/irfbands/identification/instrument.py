"""Identifying one shock of a VAR with an external instrument (Mertens and Ravn 2013)."""

import numpy as np

from irfbands.base.arrays import Floats
from irfbands.base.errors import InputError
from irfbands.estimators.var.fit import VarFit
from irfbands.identification.structure import Structure, own_impact

_FEWEST_PERIODS = 10


def fitted_instrument(fit: VarFit) -> Floats:
    """The instrument over the periods fitted, NaN where it has no value."""
    assert fit.design.external is not None
    instrument = fit.design.external[fit.lags :]
    values = instrument[~np.isnan(instrument)]
    if len(values) < _FEWEST_PERIODS or not np.ptp(values):
        raise InputError(
            f"'{fit.design.external_name}' has {len(values)} value(s) in the periods fitted, and "
            f"an instrument needs at least {_FEWEST_PERIODS}, not all the same."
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


def proxy_impact(structure: Structure, moment: Floats, factor: Floats) -> Floats:
    """(..., K, 1): the impact of one standard deviation, which raises the policy variable."""
    length = np.linalg.norm(np.linalg.solve(factor, moment), axis=-2, keepdims=True)
    return moment * np.sign(own_impact(structure, moment)) / length
