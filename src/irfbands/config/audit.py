"""The coverage audit of an analysis."""

from typing import Annotated

from pydantic import Field

from irfbands.config.bands import BandSettings
from irfbands.config.counterfactuals import Counterfactual
from irfbands.config.draws import Innovations, LongerLags, Sampling, Seed
from irfbands.config.model import CovarianceSettings
from irfbands.config.section import Section, Whole


class AuditSettings(Section):
    """Repeat the analysis on samples from the fitted model, and count how often bands hold."""

    replications: Annotated[Whole, Field(ge=20, le=100_000)] = 500
    """Each takes about as long as the analysis's draws and bands."""
    innovations: Innovations | None = None
    """Of the samples. Omitted: as under `draws`, or else those of the recommended draws."""
    longer_lags: LongerLags = False
    """Take a model with more lags, or with this many, as the truth. Each sample is still analysed
    with the lags under `model`."""


class AuditedProcedure(Section):
    """What the audit stage reads."""

    seed: Seed
    methods: list[str]
    sampling: Sampling
    covariance: CovarianceSettings
    bands: BandSettings
    innovations: Innovations | None = None
    """Of the samples, if those are not the ones in `sampling`."""
    longer_lags: LongerLags = False
    counterfactuals: dict[str, Counterfactual] = {}
