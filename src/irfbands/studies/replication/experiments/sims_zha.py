"""Sims and Zha (1994), Tables 1 and 2: the coverage of one-deviation bands for output and money."""

import numpy as np
import pandas as pd

from irfbands.config.bands import BandSettings
from irfbands.config.draws import Sampling
from irfbands.studies.coverage import Procedure, replicate
from irfbands.studies.replication.experiments.macro import as_truth, output_money
from irfbands.studies.replication.experiments.records import stream, tidy
from irfbands.studies.worlds import var_world

SOURCES = ("residual", "posterior")
LEVEL = 0.683


def run(seed: int, numbers: range, *, draws: int) -> pd.DataFrame:
    """Whether each cell is covered, with the model fitted to the bundled data as the truth."""
    estimate = output_money()
    design, specification = estimate.design, estimate.specification
    world = var_world(as_truth(estimate), len(design.values), specification)
    procedure = Procedure(
        specification,
        dict.fromkeys(SOURCES, ("mean_sd",)),
        BandSettings(levels=[LEVEL]),
        Sampling(n=draws, posterior_df="sample"),
    )
    outcomes = replicate(world, procedure, stream(seed, "sims_zha"), numbers)
    axes = {"replication": numbers, "source": SOURCES, "horizon": range(specification.horizon + 1)}
    covered = np.array([outcome.inside for outcome in outcomes])
    return tidy({**axes, "response": design.names, "shock": design.names}, covered=covered)
