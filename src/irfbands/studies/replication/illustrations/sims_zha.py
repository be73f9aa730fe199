"""The figures of Sims and Zha (1994), on the bundled data."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from irfbands.bands.building import ResponseBands, response_bands
from irfbands.config.bands import BandSettings
from irfbands.config.draws import Sampling
from irfbands.estimators.draws import draw
from irfbands.estimators.estimate import Estimate
from irfbands.estimators.request import Request
from irfbands.studies.replication.experiments import ar1, macro
from irfbands.studies.replication.experiments.records import stream
from irfbands.studies.replication.experiments.sims_zha import LEVEL
from irfbands.studies.replication.illustrations import wrong
from irfbands.studies.replication.illustrations.marks import figure, mark, response_panel

_ONE_DEVIATION = BandSettings(levels=[LEVEL])


def figures(seed: int) -> Iterator[pd.DataFrame]:
    yield figure("sims_zha_1", _autoregression(seed))
    yield figure("sims_zha_2", _blanchard_quah(seed))
    yield figure("sims_zha_3", _output_money(seed))
    estimate = macro.six_variables()
    bands = _over_identified(estimate, seed)
    for shock, name in enumerate(("supply", "demand")):
        yield figure(f"sims_zha_4_{name}", _side_by_side(estimate, bands, [shock]))


def _request(method: str, estimate: Estimate, count: int, seed: int) -> Request:
    sampling = Sampling(n=count, posterior_df="sample")
    return Request(method, estimate, sampling, stream(seed, "sims_zha figures"))


def _right(method: str, estimate: Estimate, count: int, seed: int) -> ResponseBands:
    return response_bands(draw(_request(method, estimate, count, seed)), "mean_sd", _ONE_DEVIATION)


def _autoregression(seed: int) -> Iterator[pd.DataFrame]:
    limits = ar1.run(seed, range(100)).groupby(["interval", "limit"], observed=True).value.mean()
    horizons = np.arange(41)
    for name in ar1.INTERVALS:
        lower, upper = limits[name, "lower"], limits[name, "upper"]
        label = f"{name.replace('bayesian', 'Bayesian')} ({lower:.3f}, {upper:.3f})"
        yield mark("", label, "outline", horizons, lower**horizons, upper**horizons)
    yield mark("", "estimate", "line", horizons, ar1.ESTIMATE**horizons)


def _blanchard_quah(seed: int) -> Iterator[pd.DataFrame]:
    estimate = macro.blanchard_quah()
    request = _request("residual", estimate, 1000, seed)
    # Blanchard and Quah's equation 20 has no factor √2, which a level of 52.05% takes out again.
    unscaled = BandSettings(levels=[0.5205])
    bands = {
        "WRONG: Blanchard-Quah": response_bands(
            wrong.blanchard_quah_bootstrap(request), "one_sided_sd", unscaled
        ),
        "Correct bootstrap": response_bands(draw(request), "one_sided_sd", _ONE_DEVIATION),
        "Posterior": _right("posterior", estimate, 1000, seed),
    }
    return _side_by_side(estimate, bands, range(2))


def _output_money(seed: int) -> Iterator[pd.DataFrame]:
    estimate, methods = macro.output_money(), {"Bootstrap": "residual", "Posterior": "posterior"}
    bands = {name: _right(method, estimate, 1000, seed) for name, method in methods.items()}
    return _side_by_side(estimate, bands, range(2))


def _over_identified(estimate: Estimate, seed: int) -> dict[str, ResponseBands]:
    """The exact posterior is the Gibbs sampler's, since importance weights degenerate here."""
    mapped = wrong.mapped_unrestricted_posterior(_request("posterior", estimate, 3000, seed))
    return {
        "Exact posterior": _right("posterior", estimate, 3000, seed),
        "Gaussian posterior": _right("posterior_gaussian", estimate, 3000, seed),
        "WRONG: mapped draws": response_bands(mapped, "mean_sd", _ONE_DEVIATION),
        "Correct bootstrap": _right("residual", estimate, 3000, seed),
    }


def _kind_of_band(method: str) -> str:
    if method.startswith("WRONG"):
        return "WRONG band"
    return "credible band" if "posterior" in method.lower() else "bootstrap band"


def _side_by_side(
    estimate: Estimate, bands: Mapping[str, ResponseBands], shocks: Sequence[int]
) -> Iterator[pd.DataFrame]:
    """A row for each path and a column for each method: panels are named "row | column"."""
    for shock in shocks:
        for response, name in enumerate(estimate.design.names):
            row = (
                f"{name} to {estimate.structure.shock_names[shock]} shock"
                if len(shocks) > 1
                else name
            )
            for column, band in bands.items():
                label = _kind_of_band(column)
                lines = {"estimate": estimate.responses}
                yield from response_panel(
                    f"{row} | {column}", (response, shock), lines, {label: band}, "area"
                )
