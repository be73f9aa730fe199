"""The tables of the estimate stage."""

from dataclasses import asdict

import numpy as np
import pandas as pd

from irfbands.estimation import Estimate
from irfbands.identification.a0 import likelihood_ratio
from irfbands.models.var import roots
from irfbands.tables.cells import cell_table, numeric


def estimate_tables(estimate: Estimate) -> dict[str, pd.DataFrame]:
    names = estimate.design.names, estimate.structure.shock_names
    return {
        "responses": cell_table(*names, estimate=estimate.responses),
        "coefficients": _coefficients(estimate),
        "diagnostics": _diagnostics(estimate),
    }


def _coefficients(estimate: Estimate) -> pd.DataFrame:
    fit, names = estimate.fit, estimate.design.names
    lagged = [f"{name} (-{lag})" for lag in range(1, fit.lags + 1) for name in names]
    blocks = {
        "slopes": (names, lagged, fit.slopes),
        "controls": (names, fit.design.control_names, fit.control_coefficients.T),
        "residual_covariance": (names, names, fit.factor @ fit.factor.T),
        "impact": (names, estimate.structure.shock_names, estimate.impact),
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


def _diagnostics(estimate: Estimate) -> pd.DataFrame:
    fit = estimate.fit
    facts = {"lags": fit.lags, "periods": fit.periods, "largest_root": abs(roots(fit.slopes)).max()}
    rows = [{"check": name, "statistic": value} for name, value in facts.items()]
    if (pattern := estimate.structure.pattern) is not None:
        test = likelihood_ratio(np.linalg.inv(estimate.impact), fit.factor, pattern, fit.periods)
        if test.df:
            rows.append({"check": "over_identification", **asdict(test)})
    columns = {"check": "str", **numeric("statistic", "df", "p_value")}
    return pd.DataFrame(rows, columns=list(columns)).astype(columns)
