"""Figures 1 and 2 of Grabowski et al. (2018), for α = 0.5.

The text says T = 100, but the means that it quotes, 0.4589 and 0.4949, are those of T = 50.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.stats import gaussian_kde, skew

from irfbands.bands.building import response_bands
from irfbands.base.arrays import Floats
from irfbands.config.bands import BandSettings
from irfbands.config.draws import Sampling
from irfbands.config.model import Specification
from irfbands.estimators.estimate import Estimate
from irfbands.estimators.model import estimate_model
from irfbands.estimators.request import Request
from irfbands.estimators.var.fits.bias import bias_corrected
from irfbands.studies.replication.experiments.grabowski import HORIZON, LEVEL, paper_draws
from irfbands.studies.replication.experiments.kilian import bivariate
from irfbands.studies.replication.experiments.records import stream
from irfbands.studies.replication.illustrations.marks import figure, mark, response_panel
from irfbands.studies.worlds import var_world

_SAMPLES = 2000


def figures(seed: int) -> Iterator[pd.DataFrame]:
    specification = Specification.parse({"model": {"lags": 1}, "horizon": HORIZON})
    world = var_world(bivariate(0.5), 50, specification)
    generator = np.random.default_rng(stream(seed, "grabowski figures"))
    estimates = [estimate_model(world.sample(generator), specification) for _ in range(_SAMPLES)]
    slopes = np.array([estimate.fit.slopes for estimate in estimates])
    corrected = np.array([bias_corrected(estimate.fit).slopes for estimate in estimates])
    # The paper bootstraps from the mean estimates. The sample nearest to them stands in for that.
    typical = estimates[np.square(slopes - slopes.mean(axis=0)).sum(axis=(1, 2)).argmin()]
    sampling = Sampling(n=_SAMPLES, initial="random")
    request = Request("bias_corrected", typical, sampling, stream(seed, "grabowski draws"))

    mirrored, *_, efron = paper_draws(replace(request, estimate=_unidentified(typical)))
    densities = [
        _density("a) Across samples", "least squares", slopes[:, 0, 0]),
        _density("a) Across samples", "bias-corrected", corrected[:, 0, 0]),
        _density("b) Across bootstrap draws", "bias-corrected draws", efron.paths[:, 1, 0, 0]),
        _density("b) Across bootstrap draws", "mirrored draws", mirrored.paths[:, 1, 0, 0]),
    ]
    yield figure("grabowski_1", densities)
    yield figure("grabowski_2", _intervals(request, world.responses))


def _unidentified(estimate: Estimate) -> Estimate:
    """Its responses at horizon 1 are the slopes themselves."""
    keys = {"model": {"lags": 1}, "identification": {"scheme": "none"}, "horizon": 1}
    return estimate_model(estimate.design, Specification.parse(keys))


def _density(panel: str, name: str, values: Floats) -> pd.DataFrame:
    grid = np.linspace(0, 1, 201)
    label = f"{name}: mean {values.mean():.3f}, skewness {skew(values):.2f}"
    return mark(panel, label, "line", grid, gaussian_kde(values)(grid))


def _intervals(request: Request, truth: Floats) -> Iterator[pd.DataFrame]:
    mirrored, *_, efron = paper_draws(request)
    settings = BandSettings(levels=[LEVEL])
    for panel, label, method in (
        ("a) EK and M", "EK", "pointwise"),
        ("b) Hall and M", "Hall", "hall"),
    ):
        bands = {
            "M": response_bands(mirrored, "pointwise", settings),
            label: response_bands(efron, method, settings),
        }
        yield from response_panel(panel, (0, 0), {"truth": truth}, bands)
