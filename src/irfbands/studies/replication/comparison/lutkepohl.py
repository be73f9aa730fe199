"""The cells of Lütkepohl et al. (2016)."""

import pandas as pd

from irfbands.config.setups import Setup
from irfbands.studies.coverage import path_coverage
from irfbands.studies.replication.comparison import agreement
from irfbands.studies.replication.experiments.bond_spreads import SPREADS, VARIABLES

_UNIT = 0.01


def cells(setup: Setup, outcomes: pd.DataFrame) -> pd.DataFrame:
    if "errors" in setup.arguments:
        return _other_errors(setup, outcomes)
    table = int(setup.name.removeprefix("lutkepohl_"))
    if "phi" in outcomes:
        keys, theirs = ["phi", "band", "shock", "response"], agreement.printed("lsw2016_dgp1")
        ours = pd.concat(_by_path(part).assign(phi=phi) for phi, part in outcomes.groupby("phi"))
        ours[["shock", "response"]] += 1
    else:
        # The units of the printed widths show that a block is a shock, and a row a response.
        keys, theirs = ["shock", "response", "band"], agreement.printed("lsw2016_dgp2")
        theirs["shock"] = theirs.printed_block
        theirs["response"] = [VARIABLES[row - 1] for row in theirs.printed_row]
        ours = _by_path(outcomes)
        ours["shock"] = [SPREADS[shock] for shock in ours.shock]
        ours["response"] = [VARIABLES[response] for response in ours.response]
    both = theirs[theirs.table == table].merge(ours, on=keys, validate="1:1")
    both["cell"] = agreement.cell_names(both, keys)
    count, steps = both.replications, setup.arguments["horizon"] + 1

    error = 100 * agreement.share_error(
        both.coverage, count, both.coverage_pct / 100, setup.published
    )
    coverage = both.assign(
        statistic="coverage",
        published=both.coverage_pct,
        replicated=100 * both.coverage,
        standard_error=error,
        tolerance=agreement.tolerance(error, _UNIT),
    )
    error = agreement.difference_error(steps * both.width_error, count, setup.published)
    width = both.assign(
        statistic="width",
        published=both.summed_width,
        replicated=steps * both.mean_width,
        standard_error=error,
        tolerance=agreement.width_tolerance(error, both.summed_width, _UNIT),
    )
    return pd.concat([coverage, width])


def _by_path(outcomes: pd.DataFrame) -> pd.DataFrame:
    return path_coverage(outcomes.assign(source="", level=0)).rename(columns={"method": "band"})


def _other_errors(setup: Setup, outcomes: pd.DataFrame) -> pd.DataFrame:
    """The paper prints none of these, so they are averaged over φ and the paths."""
    outcomes = outcomes.assign(
        coverage=100.0 * outcomes.covered,
        width=(setup.arguments["horizon"] + 1) * outcomes.width,
    )
    groups = outcomes.groupby(["method", "replication"], sort=False, observed=True)
    means = groups[["coverage", "width"]].mean()
    long = means.rename_axis(columns="statistic").stack()
    table = (
        long.groupby(["method", "statistic"], sort=False, observed=True)
        .agg(replicated="mean", standard_error="sem", replications="size")
        .reset_index(names=["band", "statistic"])
        .assign(errors=setup.arguments["errors"], table=0)
    )
    return table.assign(cell=agreement.cell_names(table, ["errors", "band"]))
