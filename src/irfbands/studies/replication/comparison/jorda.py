"""The cells of Jordà (2009), with true path coverage and the data of his Figure 3 beside them.

A cell depends on all replications through their covariance, so its error is bootstrapped over them.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from irfbands.base.arrays import Floats
from irfbands.config.setups import Setup
from irfbands.studies.replication.comparison import agreement
from irfbands.studies.replication.comparison import jorda_measures as measures
from irfbands.studies.replication.experiments.jorda import HORIZON, SIZES
from irfbands.studies.replication.experiments.records import tidy

_RESAMPLES = 50
_VARIABLES = (1, 2, 3)
_PATHS = {"T": SIZES, "response": _VARIABLES, "shock": _VARIABLES}
_FIGURE_SIZE = 200
# In all six tables (i, j) is the response of j to shock i, against their notes.
_PRINTED_PATH = {"printed_i": "shock", "printed_j": "response"}


def cells(setup: Setup, outcomes: pd.DataFrame) -> pd.DataFrame:
    fitted, noise = (_paths(outcomes, name, "estimate") for name in ("fitted", "white noise"))
    truth = _paths(outcomes, "fitted", "truth")[0, ..., 0, :]
    count = fitted.shape[-2]
    parts = [*_coverage(fitted, truth), _power(fitted, noise), _figure(fitted, truth)]
    both = pd.concat(parts, ignore_index=True).assign(replications=count)
    bootstrapped = agreement.difference_error(both.own_error, count, setup.published)
    # The bootstrap sees no error in a share of zero or one.
    binomial = agreement.share_error(
        both.replicated / both.whole, count, both.published / both.whole, setup.published
    )
    error = np.maximum(bootstrapped, both.whole * binomial)
    return both.assign(
        standard_error=error.fillna(both.own_error),
        tolerance=agreement.tolerance(error, both.whole / 100),
    )


def _paths(outcomes: pd.DataFrame, process: str, column: str) -> Floats:
    """(sizes, K, S, replications, horizons), without the impact."""
    rows = outcomes[(outcomes.process == process) & (outcomes.horizon > 0)]
    rows = rows.sort_values([*_PATHS, "replication", "horizon"])
    return rows[column].to_numpy().reshape(len(SIZES), 3, 3, -1, HORIZON)


def _each_path(measure: Callable[..., Floats], paths: Floats, *others: Floats) -> Floats:
    """`others` are (K, S, ...), and the result (sizes, K, S, ...)."""
    found = [
        measure(paths[at], measures.spread(paths[at]), *(other[at[1:]] for other in others))
        for at in np.ndindex(paths.shape[:3])
    ]
    return np.reshape(found, (*paths.shape[:3], *found[0].shape))


def _with_errors(
    axes: Mapping[str, Sequence[object]], measure: Callable[[Floats], Floats], paths: Floats
) -> pd.DataFrame:
    count = paths.shape[-2]
    picks = np.random.default_rng(0).integers(count, size=(_RESAMPLES, count))
    errors = np.std([measure(paths[..., pick, :]) for pick in picks], axis=0, ddof=1)
    return tidy(axes, replicated=measure(paths), own_error=errors)


def _coverage(fitted: Floats, truth: Floats) -> Iterator[pd.DataFrame]:
    """Tables 1 to 3."""
    axes = {**_PATHS, "table": (1, 2, 3), "level": (50, 68, 95), "band": ("marginal", "scheffe")}
    wald = _with_errors(axes, lambda paths: 100 * _each_path(measures.wald_coverage, paths), fitted)
    held = _each_path(measures.path_coverage, fitted, truth)
    errors = np.sqrt(held * (1 - held) / fitted.shape[-2])
    path = tidy(axes, replicated=100 * held, own_error=100 * errors)
    theirs = agreement.printed("jorda2009_coverage").rename(
        columns={"level_pct": "level", **_PRINTED_PATH}
    )
    wald = wald.merge(theirs.rename(columns={"wald_coverage_pct": "published"}), how="left")
    for statistic, table in (("wald_coverage", wald), ("path_coverage", path)):
        names = agreement.cell_names(table, ["T", "level", "band", "response", "shock"])
        yield table.assign(statistic=statistic, cell=names, whole=100)


def _power(fitted: Floats, noise: Floats) -> pd.DataFrame:
    """Tables 4 to 6."""
    tests = [*map(str, range(1, HORIZON + 1)), *(f"joint{n + 1}" for n in measures.LENGTHS)]
    axes = {"test": tests, "band": ("marginal", "conditional")}
    power = _with_errors(
        {**_PATHS, **axes}, lambda paths: _each_path(measures.rejections, paths), fitted
    )
    # The paper does not say which of the nine white-noise paths it reports, so this is their mean.
    size = _with_errors(
        {"T": SIZES, **axes},
        lambda paths: _each_path(measures.rejections, paths).mean(axis=(1, 2)),
        noise,
    )
    theirs = agreement.printed("jorda2009_power").rename(
        columns={**_PRINTED_PATH, "value": "published"}
    )
    theirs["test"] = theirs.horizon.mask(
        theirs.horizon == "joint", "joint" + theirs.printed_H.astype(str)
    )
    keys, path = ["T", "horizon", "band"], ["response", "shock"]
    power = theirs[theirs.statistic == "power"].astype(dict.fromkeys(path, int)).merge(power)
    size = theirs[theirs.statistic == "size"].merge(size)
    names = [*agreement.cell_names(power, keys + path), *agreement.cell_names(size, keys)]
    return pd.concat([power, size]).assign(cell=names, whole=1)


def _figure(fitted: Floats, truth: Floats) -> pd.DataFrame:
    paths = fitted[SIZES.index(_FIGURE_SIZE)]
    errors = paths.std(axis=2, ddof=1) / np.sqrt(paths.shape[2])
    axes = {"response": _VARIABLES, "shock": _VARIABLES, "horizon": range(1, HORIZON + 1)}
    table = tidy(
        {"statistic": ("true_response", "mean_response"), **axes},
        replicated=[truth, paths.mean(axis=2)],
        own_error=[0 * errors, errors],
    )
    return table.assign(table=0, cell=agreement.cell_names(table, list(axes)))
