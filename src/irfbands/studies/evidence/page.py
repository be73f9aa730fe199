"""The page on choosing a band, from the coverage of each case."""

import numpy as np
import pandas as pd
from jinja2 import Environment, PackageLoader, StrictUndefined

from irfbands.rendering.markdown import markdown
from irfbands.studies.evidence.cases import DEFAULT

SHORTFALL = 5
"""Points below the level beyond which a case is listed."""

_CONDITIONS = {
    "known": "known lags",
    "aic": "lags by AIC",
    "trend": "a trend is fitted",
    "long_run": "long-run identification",
    "fat_tails": "t(5) errors",
    "garch": "GARCH(0.18, 0.67)",
    "garch_persistent": "GARCH(0.07, 0.9)",
    "garch_unit": "GARCH(0.07, 0.9), unit shocks",
    "proxy_var": "proxy VAR",
    "observed": "projections on a shock",
    "instrumented": "projections with an instrument",
    "system": "projections, Cholesky",
}


def render_page(coverage: pd.DataFrame) -> str:
    table = coverage.assign(
        percent=100 * coverage.coverage,
        error=100 * (coverage.coverage - coverage.level),
        band="`" + coverage.source + "`, `" + coverage.method + "`",
        condition=coverage.condition.map(_CONDITIONS),
    )
    groups = dict(iter(table.groupby("group")))
    environment = Environment(
        loader=PackageLoader("irfbands.studies", "evidence"),
        undefined=StrictUndefined,
        keep_trailing_newline=True,
    )
    return environment.get_template("page.md.j2").render(
        macro=markdown(_macro(groups["macro"])),
        grabowski=markdown(_grabowski(groups["grabowski"])),
        stress=markdown(_stress(groups["stress"])),
        designs=markdown(_designs(groups["designs"])),
        misses=markdown(_misses(table[table.group != "designs"])),
        shortfall=SHORTFALL,
    )


def _macro(table: pd.DataFrame) -> pd.DataFrame:
    columns = {}
    for rows, part in table.groupby("rows"):
        bands = part.groupby("band", sort=False)
        columns[f"Coverage, T = {rows}"] = bands.percent.agg(_mean_and_range)
        columns[f"Width, T = {rows}"] = bands.mean_width.mean().map("{:.2f}".format)
    return pd.DataFrame(columns).reset_index(names="Draws, band")


def _grabowski(table: pd.DataFrame) -> pd.DataFrame:
    def summary(band: pd.DataFrame) -> str:
        return f"{np.sqrt(np.square(band.error).mean()):.2f}, {band.mean_width.mean():.2f}"

    samples = [(str(rows), part) for rows, part in table.groupby("rows")]
    samples += [("30 and 50", table[table.rows <= 50]), ("All", table)]
    return pd.DataFrame(
        {"T": label, **{name: summary(band) for name, band in part.groupby("band", sort=False)}}
        for label, part in samples
    )


def _stress(table: pd.DataFrame) -> pd.DataFrame:
    ordered = table.sort_values("source", key=lambda source: source != DEFAULT, kind="stable")
    columns = {
        f"{'Default' if source == DEFAULT else f'`{source}`'}, T = {rows}": part.groupby(
            "condition", sort=False
        ).percent.agg(_mean_and_range)
        for (source, rows), part in ordered.groupby(["source", "rows"], sort=False)
    }
    return pd.DataFrame(columns).reset_index(names="Condition")


def _designs(table: pd.DataFrame) -> pd.DataFrame:
    bands = table.groupby(["condition", "band"], sort=False)
    columns = {
        "Coverage": bands.percent.agg(_mean_and_range),
        "Width": bands.mean_width.mean().map("{:.2f}".format),
        "Samples": bands.replications.min(),
    }
    return pd.DataFrame(columns).reset_index(names=["Design", "Draws, band"])


def _misses(table: pd.DataFrame) -> pd.DataFrame:
    own = table[(table.source == DEFAULT) & (table.method == "sup_t") & (table.rows >= 50)]
    short = own[own.error < -SHORTFALL]
    cases = short.groupby(["condition", "process", "persistence", "rows"], sort=False)
    lowest = cases.percent.agg(["size", "min"]).round(1)
    names = ["Condition", "Process", "First coefficient", "T", "Paths short", "Lowest coverage"]
    return lowest.reset_index().set_axis(names, axis=1)


def _mean_and_range(percents: pd.Series) -> str:
    return f"{percents.mean():.1f} ({percents.min():.1f}–{percents.max():.1f})"
