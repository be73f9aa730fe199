"""Running one case of the evidence."""

from dataclasses import replace

import numpy as np
import pandas as pd

from irfbands.base.arrays import Floats
from irfbands.config.bands import BandSettings
from irfbands.config.model import Specification
from irfbands.data.builtin import us_macro
from irfbands.estimators.design import Design, design_from_arrays
from irfbands.estimators.draws import draw
from irfbands.estimators.request import Request
from irfbands.estimators.var.fit import fit_var, moving_average
from irfbands.estimators.world import World
from irfbands.identification.scheme import scheme_named
from irfbands.kernels.recursion import recurse
from irfbands.studies.coverage import Procedure, path_coverage, path_outcomes, replicate
from irfbands.studies.evidence.cases import SEED, Case
from irfbands.studies.replication.experiments.kilian import bivariate
from irfbands.studies.replication.experiments.records import stream
from irfbands.studies.worlds import VarProcess, var_world
from irfbands.uncertainty.draws import Draws

_NAMES = ("y1", "y2", "y3")
_NOISE = 0.7  # in units of the shock


def run_case(case: Case) -> pd.DataFrame:
    """The path coverage and width of each band. All bands see the same samples."""
    process = _process(case)
    model = {"lags": process.slopes.shape[1] // len(process.slopes), **case.keys.get("model", {})}
    specification = Specification.parse({**case.keys, "model": model, "horizon": case.horizon})
    make_world = external_world if specification.identification.external else var_world
    bands = BandSettings(levels=[case.level])
    procedure = Procedure(specification, case.methods, bands, draw=_as_published)
    seed = stream(SEED, case.name)
    outcomes = replicate(
        make_world(process, case.rows, specification), procedure, seed, range(case.replications)
    )
    labels = {
        key: getattr(case, key) for key in ("group", "condition", "process", "persistence", "rows")
    }
    return path_coverage(path_outcomes(outcomes, bands)).assign(**labels)


def external_world(process: VarProcess, rows: int, specification: Specification) -> World:
    """Three variables, and a series that is one shock plus noise. The shock moves all on impact."""
    mixing = np.linalg.qr(np.array([[-0.3, 1, 0], [0.2, 0, 1], [1, 0, 0]]))[0]
    impact = process.factor @ mixing * np.sign(mixing[2, 0])
    observed = not scheme_named(specification.identification.scheme).instrumented
    initial = np.zeros((process.slopes.shape[1] // 3, 3))

    def sample(generator: np.random.Generator) -> Design:
        shocks = generator.standard_normal((process.burn_in + rows, 3))
        values = recurse(process.slopes, initial, shocks @ impact.T)[-rows:]
        noise = _NOISE * generator.standard_normal(rows)
        design = design_from_arrays(values, _NAMES, specification.model.trend)
        return replace(design, external=shocks[-rows:, 0] + noise, external_name="z")

    responses: Floats = moving_average(process.slopes, specification.horizon) @ impact[:, :1]
    return World(sample, responses / (1 + _NOISE**2 if observed else impact[2, 0]))


def _process(case: Case) -> VarProcess:
    if case.process == "macro":
        series = us_macro().loc["1960Q1":"2007Q1", ["infl", "unemp", "tbilrate"]]
        fit = fit_var(design_from_arrays(series.to_numpy(), _NAMES, "c"), 4)
        return VarProcess(fit.slopes, fit.factor, errors=case.errors)
    return bivariate(case.persistence, {"p1": 1, "p2": 2}[case.process], case.errors)


def _as_published(request: Request) -> Draws:
    """Grabowski et al. start their samples from random observations."""
    if request.method == "mirror_percentile_bc":
        request = replace(
            request, sampling=request.sampling.model_copy(update={"initial": "random"})
        )
    return draw(request)
