"""A coverage study that a config defines."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from irfbands.base.errors import InputError
from irfbands.config.analysis import part_of
from irfbands.config.draws import Sampling
from irfbands.config.model import Specification
from irfbands.config.studies import ProcessSettings, Study
from irfbands.estimators.var.dynamics import roots
from irfbands.studies.coverage import (
    Procedure,
    path_coverage,
    path_outcomes,
    replicate,
    sample_estimate,
)
from irfbands.studies.worlds import VarProcess, var_world

_LARGEST_ROOT = 1.01  # beyond it, the burn-in alone blows the samples up


def study_outcomes(study: Study, seed: int, numbers: range) -> pd.DataFrame:
    specification, root = part_of(study, Specification), np.random.SeedSequence(seed)
    world = var_world(_process(study.process), study.periods, specification)
    # Outside the loop, a sample that is too short stops the study with its own message.
    sample_estimate(world, specification, root)
    methods = study.bands.by_source(study.analysis().draw_methods)
    sampling = part_of(study.draws, Sampling)
    procedure = Procedure(specification, methods, study.bands, sampling, study.covariance)
    return path_outcomes(replicate(world, procedure, root, numbers), study.bands)


def study_coverage(study: Study, shards: Iterable[pd.DataFrame]) -> pd.DataFrame:
    table, variables = path_coverage(pd.concat(shards)), study.process.variables
    return table.assign(
        response=np.take(variables, table.response),
        shock=np.take(study.shock_names(variables), table.shock),
    )


def _process(settings: ProcessSettings) -> VarProcess:
    slopes, covariance = np.hstack(settings.lag_matrices), np.array(settings.covariance)
    if not np.allclose(covariance, covariance.T, atol=0) or np.linalg.eigvalsh(covariance)[0] <= 0:
        raise InputError("process.covariance is not symmetric and positive definite.")
    if (largest := np.abs(roots(slopes)).max()) > _LARGEST_ROOT:
        raise InputError(
            f"process.lag_matrices has a root of {largest:.3g}, so the process is explosive. Each "
            "matrix has a row for each equation."
        )
    return VarProcess(slopes, np.linalg.cholesky(covariance), errors=settings.errors)
