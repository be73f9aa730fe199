"""Tables that describe how each path varies."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict

import numpy as np
import pandas as pd

from irfbands.bands.quantiles import quantiles
from irfbands.tables.cells import CELL, cell_table, labelled, numeric, stacked
from irfbands.tables.sources import sources_of
from irfbands.uncertainty.covariance import Covariance
from irfbands.uncertainty.draws import Draws
from irfbands.uncertainty.moments import moments
from irfbands.uncertainty.sequential import sequential

_COMPONENTS = 3
_KEY = {"source": "str", **CELL}
COLUMNS = {
    "t_ratios": _KEY | numeric("estimate", "se", "t_ratio", "conditional_se", "conditional_t"),
    "correlations": _KEY | {"other_horizon": "int64", "correlation": "float64"},
    "moments": _KEY | numeric("mean", "sd", "mean_error", "sd_error"),
    "draw_counts": {"source": "str", "draws": "int64", "effective": "float64"}
    | {"explosive": "int64", "failed": "int64", "acceptance": "float64"}
    | {"longer_model": "str", "longer_draws": "int64"},
    "directions": _KEY | {"component": "int64"} | numeric("share", "mean", "low", "high"),
}


def path_tables(contents: Iterable[Covariance | Draws]) -> dict[str, pd.DataFrame]:
    parts: dict[str, list[pd.DataFrame]] = {name: [] for name in COLUMNS}
    for source in sources_of(contents):
        content, covariance = source.content, source.covariance()
        found = {"t_ratios": [_t_ratios(covariance)]}
        if not parts["correlations"]:  # the first source alone: the table is quadratic in H
            found["correlations"] = [*_correlations(covariance)]
        del covariance
        if isinstance(content, Draws):
            names = content.response_names, content.shock_names
            found["moments"] = [cell_table(*names, **asdict(moments(content)))]
            found["directions"] = [*_directions(content)]
            counts = {key: getattr(content, key) for key in ("effective", "explosive", "failed")}
            counts |= {"longer_model": content.longer_model, "longer_draws": content.longer_draws}
            counts["acceptance"] = content.search.acceptance if content.search else np.nan
            found["draw_counts"] = [pd.DataFrame([counts | {"draws": len(content.paths)}])]
        for name, tables in found.items():
            parts[name] += [table.assign(source=source.name) for table in tables]
    return {name: stacked(parts[name], COLUMNS[name]) for name in COLUMNS}


def _t_ratios(covariance: Covariance) -> pd.DataFrame:
    """Jordà's equations 2.3 and 2.9. A cell that the rank rule drops has no conditional ratio."""
    estimate, se = covariance.estimate, covariance.standard_errors
    conditional_se, conditional_t = np.full((2, *estimate.shape), np.nan)
    for i, j in np.ndindex(estimate.shape[1:]):
        ordered = sequential(covariance.root[:, :, i, j], covariance.rank_floor)
        conditional_se[ordered.kept, i, j] = np.diag(ordered.factor)[ordered.kept]
        conditional_t[ordered.kept, i, j] = ordered.t_ratios(estimate[:, i, j])
    return cell_table(
        covariance.response_names,
        covariance.shock_names,
        estimate=estimate,
        se=se,
        t_ratio=estimate / np.where(se > 0, se, np.nan),
        conditional_se=conditional_se,
        conditional_t=conditional_t,
    )


def _correlations(covariance: Covariance) -> Iterator[pd.DataFrame]:
    """Jordà's Figure 1, for the free cells of each path."""
    for i, j in np.ndindex(covariance.estimate.shape[1:]):
        root = covariance.root[:, :, i, j]
        horizons = np.flatnonzero(root.any(axis=0))
        unit = root[:, horizons] / np.linalg.norm(root[:, horizons], axis=0)
        columns = {
            "horizon": np.repeat(horizons, len(horizons)),
            "other_horizon": np.tile(horizons, len(horizons)),
            "correlation": (unit.T @ unit).ravel(),
        }
        response, shock = covariance.response_names[i], covariance.shock_names[j]
        yield labelled(pd.DataFrame(columns), response=response, shock=shock)


def _directions(draws: Draws) -> Iterator[pd.DataFrame]:
    """Sims and Zha (1999): the mean, moved along each main eigenvector to its 16% and 84% points.

    `low` and `high` may cross. They are two plausible paths, and no band.
    """
    for i, j in np.ndindex(draws.estimate.shape[1:]):
        paths = np.ascontiguousarray(draws.paths[:, :, i, j].T)
        if (paths == paths[:, :1]).all():
            continue
        mean = np.average(paths, axis=1, weights=draws.weights)
        variances, axes = np.linalg.eigh(np.atleast_2d(np.cov(paths, aweights=draws.weights)))
        leading = axes.T[::-1][:_COMPONENTS]
        leading = leading * np.where(leading.sum(axis=1, keepdims=True) < 0, -1, 1)
        scores = leading @ (paths - mean[:, None])
        low, high = quantiles(scores, draws.weights, np.array([0.16, 0.84]))[:, :, None]
        component, horizon = np.indices(leading.shape).reshape(2, -1)
        columns = {
            "horizon": horizon,
            "component": component + 1,
            "share": variances[::-1][component] / variances.sum(),
            "mean": mean[horizon],
            "low": (mean + low * leading).ravel(),
            "high": (mean + high * leading).ravel(),
        }
        response, shock = draws.response_names[i], draws.shock_names[j]
        yield labelled(pd.DataFrame(columns), response=response, shock=shock)
