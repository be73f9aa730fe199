"""The experiment of Jordà (2009), section 2.5.

His bands use the covariance across replications, so a replication keeps only its estimates.
"""

import numpy as np
import pandas as pd

from irfbands.config.model import Specification
from irfbands.data.sample import Sample
from irfbands.estimators.model import estimate_model, estimate_sample
from irfbands.studies.coverage import streams
from irfbands.studies.replication.experiments.macro import as_truth
from irfbands.studies.replication.experiments.records import stream, tidy
from irfbands.studies.worlds import VarProcess, var_world

PROCESSES = ("fitted", "white noise")
SIZES = (50, 100, 200, 400)
HORIZON = 23


def run(seed: int, numbers: range, *, sample: Sample) -> pd.DataFrame:
    specification = Specification.parse({"model": {"lags": 4}, "horizon": HORIZON})
    fitted = as_truth(estimate_sample(sample, specification))
    noise = VarProcess(np.zeros_like(fitted.slopes), fitted.factor)
    estimates, truths = [], []
    for name, process in zip(PROCESSES, (fitted, noise), strict=True):
        for rows in SIZES:
            world, root = var_world(process, rows, specification), stream(seed, name, rows)
            for number in numbers:
                design = world.sample(np.random.default_rng(streams(root, number)[0]))
                estimates.append(estimate_model(design, specification).responses)
                truths.append(world.responses)
    axes = {"process": PROCESSES, "T": SIZES, "replication": numbers, "horizon": range(HORIZON + 1)}
    return tidy({**axes, "response": range(3), "shock": range(3)}, estimate=estimates, truth=truths)
