"""The band methods. Each is named by its import path, so reading a config loads no numerics."""

from dataclasses import dataclass

RECOMMENDED = "sup_t"


@dataclass(frozen=True)
class BandMethod:
    function: str
    """Takes the `Family` on a family's free cells and the levels; returns `Limits`."""
    label: str
    joint: bool
    """Whether the band is meant to hold the whole family."""
    gaussian: bool = False
    """Whether a covariance is enough, without draws."""
    weighted: bool = True
    bayesian: bool = True
    """Whether it has a meaning for a posterior."""
    centred: bool = False
    """Whether it needs the point estimate, even with draws."""


BAND_METHODS = {
    "pointwise": BandMethod(
        "irfbands.bands.quantiles:pointwise", "pointwise", joint=False, gaussian=True
    ),
    "hall": BandMethod(
        "irfbands.bands.quantiles:hall", "Hall", joint=False, bayesian=False, centred=True
    ),
    "bonferroni": BandMethod(
        "irfbands.bands.quantiles:bonferroni", "Bonferroni", joint=True, gaussian=True
    ),
    "sup_t": BandMethod("irfbands.bands.sup_t:sup_t", "sup-t", joint=True, gaussian=True),
    "bonferroni_adjusted": BandMethod(
        "irfbands.bands.envelopes:bonferroni_adjusted",
        "adjusted Bonferroni",
        joint=True,
        weighted=False,
    ),
    "bonferroni_adjusted_hall": BandMethod(
        "irfbands.bands.envelopes:bonferroni_adjusted_hall",
        "adjusted Bonferroni, Hall",
        joint=True,
        weighted=False,
        bayesian=False,
        centred=True,
    ),
    "wald": BandMethod("irfbands.bands.envelopes:wald", "Wald", joint=True),
    "wald_paths": BandMethod("irfbands.bands.envelopes:wald_paths", "Wald-ranked", joint=True),
    "hdr": BandMethod("irfbands.bands.hdr:hdr", "HDR", joint=True),
    "hdr_s": BandMethod("irfbands.bands.hdr:hdr_s", "HDR, standardised", joint=True),
    "hdr_w": BandMethod("irfbands.bands.hdr:hdr_w", "HDR, whitened", joint=True),
    "scheffe": BandMethod("irfbands.bands.jorda:scheffe", "Scheffé", joint=False, gaussian=True),
    "scheffe_modified": BandMethod(
        "irfbands.bands.jorda:scheffe_modified", "modified Scheffé", joint=False, gaussian=True
    ),
    "conditional": BandMethod(
        "irfbands.bands.jorda:conditional", "conditional", joint=False, gaussian=True
    ),
    "mean_sd": BandMethod("irfbands.bands.deviations:mean_sd", "mean ± s.d.", joint=False),
    "one_sided_sd": BandMethod(
        "irfbands.bands.deviations:one_sided_sd", "one-sided s.d.", joint=False, centred=True
    ),
}
