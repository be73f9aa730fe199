"""The pooled VAR of all series, which chooses the lags and serves as the truth in an audit."""

from dataclasses import replace

import numpy as np

from irfbands.base.arrays import Integers
from irfbands.base.errors import InputError
from irfbands.config.model import Specification
from irfbands.estimators.applied_projections.effects import absorbed
from irfbands.estimators.applied_projections.series import Series, is_common, system_names
from irfbands.estimators.design import Design


def sources_of(series: Series) -> Integers:
    """For each column of the system, itself; or the variable of which an instrument is a copy."""
    system, count = series.system, series.externals.shape[-1]
    sources = np.arange(system.shape[-1])
    for j, k in np.ndindex(count, series.variables.shape[-1]):
        if np.array_equal(system[..., j], system[..., count + k], equal_nan=True):
            sources[j] = count + k
    return sources


def system_design(design: Design, series: Series, specification: Specification) -> Design:
    """Without such copies, and net of a panel's effects. Incomplete periods are excluded."""
    own, by_time = np.unique(sources_of(series)), specification.model.effects == "unit_and_time"
    names = tuple(system_names(design)[number] for number in own)
    values = np.concatenate([series.system[..., own], series.fixed], axis=-1)
    complete = np.isfinite(values).all(axis=-1, keepdims=True)
    constant = design.trend_terms > 0
    for number, name in enumerate((*names, *design.control_names[constant:]) if by_time else ()):
        if is_common(values[..., number]):
            raise InputError(
                f"'{name}' is the same in all units, so time effects would absorb it and leave "
                "nothing to estimate. Set model.effects to unit, or interact it with an exposure "
                "that differs among the units."
            )
    if not complete.any():
        raise InputError("There is no period in which all the series have a value.")
    if design.units:
        values = absorbed(np.where(complete, values, 0), complete.astype(float), by_time)[0]
    values, fixed = np.split(values.reshape(complete.size, -1), [len(own)], axis=1)
    controls = np.hstack([design.controls[:, :constant], fixed])
    plain = Design(values, names, controls, design.control_names, design.trend_terms)
    return replace(plain, labels=design.labels, units=design.units).without(~complete.ravel())
