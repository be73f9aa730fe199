"""2,000 draws, and a 90% sup-t band for every response, on one thread"""

from collections.abc import Iterator
from functools import partial

import numpy as np
import tsecon
from statsmodels.tsa.api import VAR

import irfbands as ib
from benchmarks.cases import DRAWS, Case, standard_cases
from benchmarks.measuring import Row, milliseconds, race


def run() -> Iterator[Row]:
    for case in standard_cases():
        for corrected, methods in (
            (False, ["residual"]),
            (True, ["bias_corrected", "bootstrap_after_bootstrap"]),
        ):
            contenders = {"tsecon": partial(_tsecon, case, corrected)}
            if not corrected:
                contenders["statsmodels"] = partial(_statsmodels, case)
            for method in methods:
                contenders[method] = partial(case.draw, method)
                contenders[f"{method} bands"] = partial(_with_bands, case, method)
            times = race(contenders)
            for method in methods:
                draws, bands = times[method], times[f"{method} bands"]
                yield {
                    "Variables, lags, T, H": case,
                    "Method": f"`{method}`",
                    "Draws": milliseconds(draws),
                    "With bands": milliseconds(bands),
                    "tsecon": milliseconds(times["tsecon"]),
                    "Ratio, draws": f"{times['tsecon'] / draws:.1f}",
                    "Ratio, with bands": f"{times['tsecon'] / bands:.1f}",
                    "statsmodels": "" if corrected else milliseconds(times["statsmodels"]),
                }


def _with_bands(case: Case, method: str) -> list[ib.Band]:
    paths = case.draw(method).paths
    return [ib.band(paths[:, :, i, j], "sup_t", 0.9) for i, j in np.ndindex(paths.shape[2:])]


def _tsecon(case: Case, corrected: bool) -> object:
    return tsecon.var_irf_bands(
        case.series,
        lags=case.lags,
        horizon=case.horizon,
        method="bootstrap",
        n_boot=DRAWS,
        bias_correct=corrected,
        band="sup-t",
    )


def _statsmodels(case: Case) -> object:
    """Its nearest: Gaussian Monte Carlo draws, with pointwise bands only."""
    return VAR(case.series).fit(case.lags).irf_errband_mc(orth=True, repl=DRAWS, steps=case.horizon)
