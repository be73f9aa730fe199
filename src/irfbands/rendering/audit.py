"""The audit in words, in a table and in a figure."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from irfbands.config.methods import BAND_METHODS
from irfbands.rendering import selection, wording
from irfbands.rendering.layout import COLOURS, Picture
from irfbands.rendering.look import enlargement
from irfbands.rendering.selection import rows
from irfbands.tables.results import Results

_MARKERS = "osD^vP*Xph<>"
_WIDER_THAN_NEEDED = 0.04
LIMITS = (
    "The audit takes the fitted, bias-corrected model as the truth. It cannot show what happens if "
    "that model is wrong: too few lags, a missing variable, a break, a false identifying "
    "assumption, a larger root, or another history of volatility than that of this sample."
)


def audited_bands(result: Results) -> pd.DataFrame:
    """One row for each band. Its width is relative to the leading band's, path by path."""
    audit, lead = result.tables["audit"], selection.lead(result)
    reference = rows(audit, source=lead.source, method=lead.method)
    keys = ["level", "response", "shock"]
    widths = audit.join(reference.set_index(keys).mean_width.rename("reference"), on=keys)
    widths = widths[widths.reference != 0]
    groups = widths.assign(width=widths.mean_width / widths.reference).groupby(
        ["source", "method", "level"], sort=False
    )
    return groups.agg(
        mean=("coverage", "mean"),
        lowest=("coverage", "min"),
        highest=("coverage", "max"),
        width=("width", "mean"),
        short=("falls_short", "sum"),
        paths=("coverage", "size"),
        replications=("replications", "max"),
    ).reset_index()


def verdict(band: pd.Series) -> str:
    if band["short"]:
        return f"falls short for {band['short']} of {band['paths']} paths"
    if band["mean"] > band["level"] + _WIDER_THAN_NEEDED:
        return "holds its level, with room to spare"
    return "holds its level"


def findings(result: Results) -> list[str]:
    """At the highest level."""
    level = result.settings.bands.levels[-1]
    bands, sentences = rows(audited_bands(result), level=level), []
    for _, band in bands.sort_values("short", kind="stable").iterrows():
        label = wording.band_label(result, band["source"], band["method"], level)
        sentences.append(
            f"{wording.source_label(band['source']).capitalize()}: the {label} {verdict(band)}. It "
            f"held the whole true path in {band['mean']:.0%} of samples, and the worst path in "
            f"{band['lowest']:.0%}."
        )
    count = bands.replications.max()
    error = 100 * np.sqrt(level * (1 - level) / count)
    return [
        *sentences,
        f"With {count} samples, a path's coverage has a standard error of about {error:.1f} "
        f"points, so a shortfall of less than about {3 * error:.0f} points goes unnoticed.",
    ]


def audit_pictures(result: Results) -> Iterator[Picture]:
    if "audit" in result.tables:
        yield Picture(
            "audit",
            "Path coverage against width, in samples from the fitted model.",
            _figure(result),
        )


def _figure(result: Results) -> Figure:
    lead = selection.lead(result)
    bands = rows(audited_bands(result), level=lead.level)
    figure = Figure(figsize=(6.6, 3.6 + 0.09 * len(bands)), layout="constrained")
    axes = figure.subplots()
    axes.axhline(100 * lead.level, color="0.35", linewidth=0.7, dashes=(4, 2), label="Stated level")
    sources = selection.sources(result)
    for index, (_, band) in enumerate(bands.iterrows()):
        traits, colour = (
            BAND_METHODS[band["method"]],
            COLOURS[sources.index(band["source"]) % len(COLOURS)],
        )
        spread = 100 * np.abs([[band["mean"] - band["lowest"]], [band["highest"] - band["mean"]]])
        axes.errorbar(
            band["width"],
            100 * band["mean"],
            spread,
            marker=_MARKERS[index % len(_MARKERS)],
            color=colour,
            markerfacecolor=colour if traits.joint else "white",
            linestyle="none",
            elinewidth=0.7,
            label=f"{traits.label}, {wording.source_label(band['source'])}",
        )
    axes.margins(x=0.08)
    reference = f"{BAND_METHODS[lead.method].label}, {wording.source_label(lead.source)}"
    axes.set_xlabel(f"Width, relative to: {reference}")
    axes.set_ylabel("Samples with the whole path inside (%)")
    figure.suptitle(
        f"Bands at the {wording.percent(lead.level)} level: mean and range over the paths. "
        "Filled marks are joint bands.",
        wrap=True,
    )
    look = result.settings.figures
    narrow = look.width is not None and look.width < 6 * enlargement(look)
    figure.legend(loc="outside lower center", ncols=1 if narrow else 2, handlelength=1.8)
    return figure
