"""The data of a model as arrays: the series, and the regressors beside their lags."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from irfbands.base.arrays import Floats
from irfbands.base.errors import InputError
from irfbands.data.sample import Sample


@dataclass(frozen=True)
class Design:
    values: Floats
    """(periods, K), the presample included."""
    names: tuple[str, ...]
    controls: Floats
    """(periods, d): the constant if there is one, then trend, seasonal dummies, exogenous."""
    control_names: tuple[str, ...]
    trend_terms: int
    """0 without a constant, 1 with one, 2 with a linear trend as well."""
    external: Floats | None = None
    """(periods,): an observed shock or an instrument, NaN before it begins and after it ends."""
    external_name: str | None = None

    @property
    def centred(self) -> Floats:
        """The values less their means, if a constant absorbs that."""
        if not self.trend_terms:
            return self.values
        return self.values - np.ones(len(self.values)) @ self.values / len(self.values)

    def rows(self, periods: slice) -> "Design":
        external = None if self.external is None else self.external[periods]
        values, controls = self.values[periods], self.controls[periods]
        return replace(self, values=values, controls=controls, external=external)

    def standardized(self, scale: Floats) -> "Design":
        """The same model for the series in units of `scale`, centred if a constant absorbs that."""
        return replace(self, values=self.centred / scale)


def build_design(sample: Sample, trend: str, seasonal: bool | int = False) -> Design:
    frame = sample.frame
    extra = _seasonal_dummies(frame.index, seasonal)
    extra += [(name, frame[name].to_numpy()) for name in sample.exogenous]
    values = frame[list(sample.variables)].to_numpy()
    design = design_from_arrays(values, sample.variables, trend, extra)
    for name in sample.external:
        design = replace(design, external=frame[name].to_numpy(), external_name=name)
    return design


def design_from_arrays(
    values: Floats,
    names: tuple[str, ...],
    trend: str,
    extra: list[tuple[str, Floats]] | None = None,
) -> Design:
    periods, trend_terms = len(values), ("n", "c", "ct").index(trend)
    terms = [("constant", np.ones(periods)), ("trend", np.arange(1.0, periods + 1))]
    terms = terms[:trend_terms] + (extra or [])
    controls = np.empty((periods, len(terms)))
    for number, (_, column) in enumerate(terms):
        controls[:, number] = column
    values = np.ascontiguousarray(values, dtype=float)
    return Design(values, names, controls, tuple(name for name, _ in terms), trend_terms)


def lagged(values: Floats, lags: int) -> Floats:
    """(..., periods - p, K p): row t holds the values of lags 1 to p."""
    periods = values.shape[-2]
    return np.concatenate([values[..., lags - j : periods - j, :] for j in range(1, lags + 1)], -1)


def control_basis(design: Design, lags: int) -> Floats:
    """(periods - p, d): orthonormal columns that span the controls. The constant's is first."""
    return np.linalg.qr(design.controls[lags:])[0]


def _seasonal_dummies(index: pd.Index, seasonal: bool | int) -> list[tuple[str, Floats]]:
    if not seasonal:
        return []
    dated = isinstance(index, pd.PeriodIndex)
    in_a_year = {"Q": 4, "M": 12}.get(index.freqstr[0]) if dated else None
    seasons = in_a_year if seasonal is True else seasonal
    if seasons is None:
        raise InputError(
            "model.seasonal: the data are neither quarterly nor monthly, so give the number of "
            "seasons instead of true."
        )
    position = (index.asi8 if seasons == in_a_year else np.arange(len(index))) % seasons
    return [(f"season {s + 1}", (position == s).astype(float)) for s in range(1, seasons)]
