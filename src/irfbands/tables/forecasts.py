"""The tables of the forecast stage."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from irfbands.bands.building import response_bands
from irfbands.base import notes
from irfbands.base.arrays import Floats
from irfbands.base.errors import InputError, about
from irfbands.base.prose import listed
from irfbands.config.bands import BandSettings
from irfbands.config.forecasts import BASELINE, ForecastSettings, Scenario
from irfbands.config.methods import BAND_METHODS, RECOMMENDED_BAND
from irfbands.data.placing import labels_of
from irfbands.data.sample import Sample
from irfbands.estimators.estimate import Estimate
from irfbands.estimators.model import estimate_again
from irfbands.forecasting.checks import ScenarioShocks, scenario_shocks, warn_of_weak_control
from irfbands.forecasting.levels import Level, level_of
from irfbands.forecasting.origin import Origin, origin_of
from irfbands.forecasting.paths import Futures, point_forecast, simulated_futures
from irfbands.forecasting.scenarios import Solver, solver_for
from irfbands.tables.cells import numeric, stacked
from irfbands.uncertainty.covariance import Covariance
from irfbands.uncertainty.draws import Draws
from irfbands.uncertainty.models import Models
from irfbands.uncertainty.streams import Stream, substream

_CELL = {"scenario": "str", "variable": "str", "horizon": "int64", "period": "str"}
_BANDS = {
    **_CELL,
    **{"estimate": "float64", "source": "str", "method": "str"},
    **numeric("level", "lower", "upper"),
    "joint": "bool",
}
_CHECKS = {
    "scenario": "str",
    "conditions": "int64",
    **numeric("statistic", "p_value", "normal_p_value", "largest_shock"),
}
_PERIODS_SHOWN = 12  # before the origin, at least


class _Source(NamedTuple):
    chosen: Models
    """For the futures. These need no longer model, since what the chosen one leaves out is in its
    residuals. Some of its draws serve twice instead."""
    every: Models
    """For a scenario's difference, which is a response, and has no future shocks to widen it."""
    weights: Floats | None


@dataclass(frozen=True)
class _Forecaster:
    estimate: Estimate
    origin: Origin
    levels: dict[int, Level]

    def shown(self, paths: Floats) -> Floats:
        """(..., horizon, K), with levels in the place of their differences."""
        shown = paths.copy(order="K") if self.levels else paths
        for variable, level in self.levels.items():
            shown[..., variable] = level.ahead(paths[..., variable])
        return shown

    def solver(self, scenario: Scenario, models: Models) -> Solver:
        moving = [self.estimate.structure.shock_names.index(name) for name in scenario.by]
        impacts = models.impacts[..., moving] if moving else models.roots
        return solver_for(scenario, self.estimate.design.names, models.slopes, impacts)

    def table(self, estimates: dict[str, Floats], copies: int = 1, **columns: Any) -> pd.DataFrame:
        """So many `copies` of the rows for each scenario, variable and horizon."""
        names, ahead = self.estimate.design.names, self.origin.ahead
        shape = copies, len(estimates), len(names), len(ahead)
        _, scenario, variable, step = np.indices(shape).reshape(4, -1)
        cells = {
            "scenario": pd.Index(list(estimates)).take(scenario),
            "variable": pd.Index(names).take(variable),
            "horizon": step + 1,
            "period": pd.Index(ahead).take(step),
            "estimate": np.array(list(estimates.values()))[scenario, step, variable],
        }
        return pd.DataFrame(cells | columns, copy=False)


def forecast_tables(
    given: tuple[Sample, Estimate, Iterable[Covariance | Draws]],
    settings: ForecastSettings,
    bands: BandSettings,
    seed: int,
) -> dict[str, pd.DataFrame]:
    sample, estimate, contents = given
    structural = _as_models(estimate)
    if estimate.specification.identification.traits.set_identified:
        estimate = estimate_again(estimate)  # the stored one is a single draw
    sources = {x.method: _source(x) for x in contents if isinstance(x, Draws) and x.models}
    lags = max(int(x.chosen.lags.max()) for x in sources.values())
    origin = origin_of(sample, estimate, settings, max(lags, estimate.fit.lags))
    shown = settings.shown_as_levels(estimate.specification.cumulate)
    levels = {sample.variables.index(x): level_of(sample, x, origin.known) for x in shown}
    forecaster, plain = _Forecaster(estimate, origin, levels), point_forecast(estimate, origin)
    points, solvers = {BASELINE: _finite(forecaster.shown(plain))}, {}
    for name, scenario in settings.scenarios.items():
        with about(f"forecast.scenarios.{name}"):
            model = structural if scenario.by else _as_models(estimate)
            solvers[name] = forecaster.solver(scenario, model)
            points[name] = _finite(forecaster.shown(solvers[name].met(plain[None])[0]))
    needed = {name: float(x.largest_shock(plain[None])[0]) for name, x in solvers.items()}
    effects: dict[str, Floats] = {name: points[name] - points[BASELINE] for name in solvers}
    if unsuited := [name for name in bands.methods if name not in _band_methods(bands)]:
        notes.inform(
            f"Forecasts get no {listed(unsuited)} band, which has no meaning for a future."
        )
    limits, differences = [], []
    checks: list[ScenarioShocks] = []
    for source, (chosen, every, weights) in sources.items():
        generator = np.random.default_rng(substream(np.random.SeedSequence(seed), Stream.FUTURE))
        futures = simulated_futures(estimate, origin, chosen, generator)
        paths, changes = _drawn_paths(forecaster, futures, every, settings, needed)
        limits.append(_bands(forecaster, source, points, paths, weights, bands))
        if solvers:
            differences.append(_bands(forecaster, source, effects, changes, weights, bands))
            checks = checks or [
                scenario_shocks(name, solver, plain, estimate.fit.factor, futures, weights)
                for name, solver in solvers.items()
            ]
    return {
        "forecasts": forecaster.table(points),
        "forecast_bands": stacked(limits, _BANDS),
        "forecast_data": _data(sample, forecaster),
        "scenario_differences": stacked(differences, _BANDS),
        "scenario_shocks": stacked([pd.DataFrame(checks)] if checks else [], _CHECKS),
    }


def _as_models(estimate: Estimate) -> Models:
    fit = estimate.fit
    return Models(fit.slopes[None], fit.factor[None], estimate.impact[None], np.array([fit.lags]))


def _source(draws: Draws) -> _Source:
    assert draws.models is not None
    rows = np.arange(len(draws.paths)) % (len(draws.paths) - draws.longer_draws)
    chosen = draws.models.take(rows) if draws.longer_draws else draws.models
    return _Source(chosen, draws.models, draws.weights)


def _finite(paths: Floats) -> Floats:
    if not np.all(np.abs(paths) < 1e100):
        raise InputError(
            "The forecasts overflow. Use a shorter forecast.horizon, and give any scenario's paths "
            "in the units in which the series enter the model."
        )
    return paths


def _drawn_paths(
    forecaster: _Forecaster,
    futures: Futures,
    every: Models,
    settings: ForecastSettings,
    needed: dict[str, float],
) -> tuple[list[Floats], list[Floats]]:
    """The futures under each scenario; and its effect on each draw's forecast without shocks.

    `needed` is the largest shock that each scenario takes in the estimate.
    """
    baseline = futures.paths(futures.innovations)
    changes: list[Floats] = []
    paths, calm = [forecaster.shown(baseline)], futures.paths(0) if settings.scenarios else baseline
    for name, scenario in settings.scenarios.items():
        own = forecaster.solver(scenario, futures.models)
        pooled = own if every is futures.models else forecaster.solver(scenario, every)
        if scenario.by:
            largest = np.maximum(own.largest_shock(baseline), pooled.largest_shock(calm))
            warn_of_weak_control(name, largest, needed[name], futures)
        paths.append(forecaster.shown(own.met(baseline)))
        changes.append(forecaster.shown(pooled.met(calm)) - forecaster.shown(calm))
    return paths, changes


def _band_methods(settings: BandSettings) -> list[str]:
    """A band that mirrors a sampling error, or ranks parameters, means nothing for a future."""
    traits = {name: BAND_METHODS[name] for name in settings.methods_for(draws=True)}
    suited = [name for name, x in traits.items() if not (x.centred or x.parametric or x.ratios)]
    return suited or [RECOMMENDED_BAND]


def _bands(
    forecaster: _Forecaster,
    source: str,
    points: dict[str, Floats],
    paths: Sequence[Floats],
    weights: Floats | None,
    settings: BandSettings,
) -> pd.DataFrame:
    """Each scenario takes the place of a shock, and no family spans two."""
    stack = np.array([each.transpose(2, 1, 0) for each in paths]).transpose(3, 2, 1, 0)
    centres, names = np.dstack(list(points.values())), forecaster.estimate.design.names
    draws = Draws(
        source, names, tuple(points), np.nan_to_num(stack), centres, len(stack), weights=weights
    )
    family = "path" if settings.family == "path" else "shock"
    own, methods = (
        settings.model_copy(update={"horizons": None, "family": family}),
        _band_methods(settings),
    )
    with about("forecast"):
        found = [response_bands(draws, method, own) for method in methods]
    lower, upper = np.array([(x.lower, x.upper) for x in found]).transpose(1, 0, 2, 5, 4, 3)
    method, level, _ = np.indices((*lower.shape[:2], centres.size)).reshape(3, -1)
    return forecaster.table(
        points,
        len(methods) * len(own.levels),
        source=source,
        method=pd.Index(methods).take(method),
        level=np.take(own.levels, level),
        lower=lower.ravel(),
        upper=upper.ravel(),
        joint=np.take([BAND_METHODS[name].joint for name in methods], method),
    )


def _data(sample: Sample, forecaster: _Forecaster) -> pd.DataFrame:
    """The series as the forecasts show them: up to the origin, and after it if they are known."""
    known, horizon = forecaster.origin.known, len(forecaster.origin.controls)
    rows = np.arange(len(sample.frame))[: known + horizon]
    rows = rows[max(known - max(horizon, _PERIODS_SHOWN), 0) :]
    values = np.array([sample.frame[name].to_numpy()[rows] for name in sample.variables])
    for variable, level in forecaster.levels.items():
        values[variable] = level.shown(level.past[rows])
    column, row = np.indices(values.shape).reshape(2, -1)
    return pd.DataFrame(
        {
            "variable": pd.Index(sample.variables).take(column),
            "horizon": rows[row] - known + 1,
            "period": pd.Index(labels_of(sample.frame.index[rows])).take(row),
            "value": values.ravel(),
        }
    )
