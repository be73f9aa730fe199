"""Warnings that the errors of projections depend on one another in a way that the bands ignore."""

import numpy as np

from irfbands.base import notes
from irfbands.base.arrays import Floats
from irfbands.config.model import CovarianceSettings
from irfbands.estimators.estimate import Estimate
from irfbands.estimators.projections.covariance import bandwidth
from irfbands.estimators.projections.fit import Regression

_FEWEST_UNITS, _FEWEST_BLOCKS, _FEWEST_PERIODS = 10, 6, 20
_SHARED = 3  # the variance of a period's sum over the units, beside that of independent units
_FACTOR = 2  # the variance of the shock's first principal component, likewise
_PREDICTABLE, _SURE = 0.3, 3  # the shock's autocorrelation; and the same in standard errors


def warn_of_unfit_errors(
    estimate: Estimate, errors: CovarianceSettings, ends: list[Regression]
) -> None:
    """`ends` has each shock's regression at the last horizon."""
    names = estimate.structure.shock_names[:: len(estimate.structure.shock_names) // len(ends)]
    for name, last in zip(names, ends, strict=True):
        if errors.cluster == "unit":
            _check_units(name, last)
        elif errors.method == "hac":
            _check_blocks(last, bandwidth(estimate, errors))
        else:
            _check_periods(name, last)
            if estimate.horizon:
                _check_innovation(name, last.influence[..., 0])


def _check_units(name: str, last: Regression) -> None:
    if (count := len(last.weights)) < _FEWEST_UNITS:
        notes.warn(
            f"There are only {count} units to cluster by, and bands from fewer than "
            f"{_FEWEST_UNITS} are unreliable. Set covariance.cluster to time."
        )
    if _is_shared(last):
        notes.warn(
            f"The units share much of the shock '{name}', and clusters by unit take them for "
            "independent. The bands can be far too narrow. Set covariance.cluster to time."
        )


def _is_shared(last: Regression) -> bool:
    """Time effects take out a common mean, but not a common shock with unequal exposures.

    That shows as a singular value far beyond those of independent units, whose largest is known
    (Marchenko and Pastur). Units and periods are counted by their shares of the variance.
    """
    shock = last.influence[..., 0]
    squares = np.square(shock)
    if np.square(shock.sum(axis=0)).sum() > _SHARED * squares.sum():
        return True
    largest = sum(np.linalg.norm(squares.sum(axis=x)) for x in (0, 1)) / np.sqrt(squares.sum())
    return bool(np.linalg.norm(shock, 2) ** 2 > _FACTOR * largest**2)


def _check_periods(name: str, last: Regression) -> None:
    if (periods := last.weights.any(axis=(0, 2)).sum()) < _FEWEST_PERIODS and _is_shared(last):
        notes.warn(
            f"The units share much of the shock '{name}', so the last horizon rests on only "
            f"{periods} periods, however many units there are. Bands from fewer than "
            f"{_FEWEST_PERIODS} are unreliable. Use fewer lags, or a shorter horizon."
        )


def _check_blocks(last: Regression, width: int) -> None:
    periods = last.weights.any(axis=(0, 2)).sum()
    if periods < _FEWEST_BLOCKS * (width + 1):
        notes.warn(
            f"With hac, the {periods} periods of the last horizon make only "
            f"{periods / (width + 1):.1f} blocks of {width + 1}, and bands from fewer than "
            f"{_FEWEST_BLOCKS} are unreliable. Leave covariance.method out, or lower its bandwidth."
        )


def _check_innovation(name: str, shock: Floats) -> None:
    """Errors without a bandwidth need a shock that its own past does not predict."""
    products = (shock[:, 1:] * shock[:, :-1]).sum(axis=0)
    correlation = products.sum() / np.square(shock).sum()
    if abs(correlation) > _PREDICTABLE and abs(products.sum()) > _SURE * np.linalg.norm(products):
        notes.warn(
            f"Net of the controls, the shock '{name}' has an autocorrelation of {correlation:.2f}, "
            "which the bands do not allow for. They can be far too narrow. Raise model.lags by "
            "one, or leave it to a criterion."
        )
