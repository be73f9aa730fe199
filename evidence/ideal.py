"""The width that a band would have if the estimate's sampling distribution were known."""

import numpy as np
import pandas as pd

from irfbands.bands.building import response_bands
from irfbands.estimators.draws import fitted_world
from irfbands.estimators.request import Request
from irfbands.estimators.world import World
from irfbands.studies.coverage import (
    Outcome,
    Procedure,
    path_coverage,
    path_outcomes,
    sample_estimate,
    streams,
)
from irfbands.uncertainty.draws import Draws


def ideal_widths(
    world: World, procedure: Procedure, seed: np.random.SeedSequence, replications: int
) -> pd.DataFrame:
    """Of the sup-t band whose draws are the bias-corrected estimates of so many samples."""
    paths = []
    for number in range(replications):
        data, unused = streams(seed, number)
        estimate = sample_estimate(world, procedure.specification, data)
        paths.append(
            fitted_world(Request("residual", estimate, procedure.sampling, unused)).responses
        )
    names = estimate.design.names, estimate.structure.shock_names
    draws = Draws("ideal", *names, np.array(paths), world.responses, replications)
    band = response_bands(draws, "sup_t", procedure.bands)
    outcome = Outcome(0, "ideal", "sup_t", ~band.misses(world.responses), band.upper - band.lower)
    return path_coverage(path_outcomes([outcome], procedure.bands))
