"""The audit's figure of coverage against width."""

from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

from irfbands.config.methods import BAND_METHODS
from irfbands.rendering import selection
from irfbands.rendering.figures.layout import Picture
from irfbands.rendering.figures.look import enlargement, line_colours
from irfbands.rendering.selection import rows
from irfbands.rendering.text import wording
from irfbands.rendering.text.audit import audited_bands
from irfbands.tables.results import Results

_MARKERS = "osD^vP*Xph<>"


def audit_pictures(result: Results) -> Iterator[Picture]:
    if "audit" in result.tables:
        yield Picture(
            "audit",
            "Path coverage against width, in the audit's samples.",
            _figure(result),
        )


def _figure(result: Results) -> Figure:
    lead = selection.lead(result)
    bands = rows(audited_bands(result), level=lead.level)
    figure = Figure(figsize=(6.6, 3.6 + 0.09 * len(bands)), layout="constrained")
    axes = figure.subplots()
    axes.axhline(
        100 * lead.level, color="0.35", linewidth=0.7, dashes=(4, 2), label="Nominal level"
    )
    sources, colours = selection.sources(result), line_colours(result.settings.figures)
    for index, (_, band) in enumerate(bands.iterrows()):
        traits, colour = (
            BAND_METHODS[band["method"]],
            colours[sources.index(band["source"]) % len(colours)],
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
    axes.set_xlabel(f"Width, relative to: {reference}", wrap=True)
    axes.set_ylabel("Coverage of the whole response (%)")
    figure.suptitle(
        f"Bands at the {wording.percent(lead.level)} level: mean and range over the paths. "
        "Filled marks are joint bands.",
        wrap=True,
    )
    look = result.settings.figures
    narrow = look.width is not None and look.width < 6 * enlargement(look)
    figure.legend(loc="outside lower center", ncols=1 if narrow else 2, handlelength=1.8)
    return figure
