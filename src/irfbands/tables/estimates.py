"""The tables of the estimate stage."""

import numpy as np
import pandas as pd

from irfbands.estimators.estimate import Estimate
from irfbands.identification.structure import cumulate
from irfbands.tables.cells import CELL, cell_table, numeric, stacked


def estimate_tables(estimate: Estimate) -> dict[str, pd.DataFrame]:
    names = estimate.design.names, estimate.structure.shock_names
    return {
        "responses": cell_table(*names, estimate=estimate.responses),
        "coefficients": _coefficients(estimate),
        "variance_shares": _variance_shares(estimate),
    }


def _coefficients(estimate: Estimate) -> pd.DataFrame:
    fit, names = estimate.fit, estimate.fit.design.names
    lagged = [f"{name} (-{lag})" for lag in range(1, fit.lags + 1) for name in names]
    blocks = {
        "slopes": (names, lagged, fit.slopes),
        "controls": (names, fit.design.control_names, fit.control_coefficients.T),
        "residual_covariance": (names, names, fit.factor @ fit.factor.T),
        "impact": (estimate.design.names, estimate.structure.shock_names, estimate.impact),
    }
    if (pattern := estimate.structure.pattern) is not None:
        a0 = np.where(pattern, np.linalg.inv(estimate.impact), 0.0)
        blocks["a0"] = (estimate.structure.shock_names, names, a0)
    rows = [
        (block, row_names[i], column_names[j], value)
        for block, (row_names, column_names, matrix) in blocks.items()
        for (i, j), value in np.ndenumerate(matrix)
    ]
    return pd.DataFrame(rows, columns=["matrix", "row", "column", "value"])


def _variance_shares(estimate: Estimate) -> pd.DataFrame:
    """At horizon h, of the error in forecasting h + 1 periods ahead. Needs orthogonal shocks."""
    structure, columns = estimate.structure, CELL | numeric("share")
    if structure.scheme == "none" or estimate.specification.design == "shock_lp":
        return stacked([], columns)
    every = estimate.fit.factor if structure.scheme == "instrument" else estimate.impact
    own, total = (
        np.square(cumulate(structure, estimate.reduced @ impact)).cumsum(axis=0)
        for impact in (estimate.impact, every)
    )
    share = own / total.sum(axis=2, keepdims=True)
    return cell_table(estimate.design.names, structure.shock_names, share=share)
