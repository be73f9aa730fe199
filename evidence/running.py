"""Running one case of the evidence."""

from dataclasses import replace

import numpy as np
import pandas as pd

from evidence.alarms import alarm_rates
from evidence.anchors import anchored_coverage
from evidence.cases import SEED, Case
from evidence.ideal import ideal_widths
from evidence.worlds import analysis_of, world_of
from irfbands.base.arrays import Floats
from irfbands.config.bands import BandSettings
from irfbands.config.draws import Sampling
from irfbands.config.restrictions import WaldSettings
from irfbands.estimators.draws import draw
from irfbands.estimators.request import Request
from irfbands.studies.coverage import Procedure, path_coverage, path_outcomes, replicate
from irfbands.studies.replication.experiments.records import stream
from irfbands.uncertainty.draws import Draws


def run_case(case: Case) -> pd.DataFrame:
    """The path coverage and width of each band, or the rate of each warning."""
    specification = analysis_of(case)
    world, seed = world_of(case, specification), stream(SEED, case.sample_name)
    keys = ("group", "condition", "process", "errors", "persistence", "rows")
    labels = {key: getattr(case, key) for key in keys}
    bands = BandSettings(levels=[case.level])
    procedure = Procedure(
        specification,
        case.methods,
        bands,
        Sampling.parse(case.draws),
        draw=_in_both_sizes if case.both_sizes else _as_published,
        tests=WaldSettings() if case.tested else None,
    )
    if case.group == "warnings":
        rates = alarm_rates(world, procedure, seed, case.replications, case.zigzag)
        return rates.assign(**labels, fault=case.fault or "")
    if case.condition in ("ideal", "anchored"):
        measure = ideal_widths if case.condition == "ideal" else anchored_coverage
        return measure(world, procedure, seed, case.replications).assign(**labels)
    shocks = world.responses.shape[-1]
    if case.both_sizes:
        world = replace(world, responses=_with_unit_shocks(world.responses))
    outcomes = replicate(world, procedure, seed, range(case.replications))
    table = path_coverage(path_outcomes(outcomes, bands))
    table = table[~np.isnan(world.responses[0, table.response, table.shock])]
    return table.assign(**labels, unit=table.shock >= shocks, shock=table.shock % shocks)


def _with_unit_shocks(paths: Floats) -> Floats:
    """After the shocks of one standard deviation, the same ones of one unit."""
    own = np.diagonal(paths[..., :1, :, :], axis1=-2, axis2=-1)[..., None, :]
    return np.concatenate([paths, paths / own], axis=-1)


def _in_both_sizes(request: Request) -> Draws:
    draws = draw(request)
    return replace(
        draws,
        paths=_with_unit_shocks(draws.paths),
        estimate=_with_unit_shocks(draws.estimate),
        shock_names=draws.shock_names * 2,
        signed=None if draws.signed is None else np.tile(draws.signed, 2),
    )


def _as_published(request: Request) -> Draws:
    """Grabowski et al. start their samples from random observations."""
    if request.method == "mirror_percentile_bc":
        request = replace(
            request, sampling=request.sampling.model_copy(update={"initial": "random"})
        )
    return draw(request)
