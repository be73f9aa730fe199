"""The experiment of Lütkepohl, Staszewska-Bystrova and Winker (2016), section 4.1.

The paper leaves some things open, which its tables settle: T counts the presample, the lag order
is chosen once and kept in the bootstrap, covariances are not corrected for lost freedom, each
sample starts from a random block of the data, and the Wald statistic holds the slopes alone.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from irfbands.base import notes
from irfbands.config.bands import BandSettings
from irfbands.config.draws import Sampling
from irfbands.config.model import Specification
from irfbands.estimators.request import Request
from irfbands.estimators.var.assembly import assemble, responses_of
from irfbands.estimators.var.bootstrap.engine import resample
from irfbands.estimators.var.bootstrap.residual import analytic_corrector
from irfbands.estimators.var.parameters import join
from irfbands.estimators.world import World
from irfbands.studies.coverage import Procedure, path_outcomes, replicate, sample_estimate, streams
from irfbands.studies.replication.experiments import bond_spreads
from irfbands.studies.replication.experiments.kilian import bivariate
from irfbands.studies.replication.experiments.records import stream
from irfbands.studies.worlds import VarProcess, var_world
from irfbands.uncertainty.draws import Draws

BANDS = ("hdr", "hdr_s", "hdr_w", "wald", "bonferroni")
LEVEL = 0.9


def run(
    seed: int,
    numbers: range,
    *,
    draws: int,
    phis: Sequence[float] | None,
    rows: int,
    horizon: int,
    max_lags: int | None,
    errors: str = "gaussian",
    known: pd.DataFrame | None = None,
) -> pd.DataFrame:
    """`path_outcomes` for DGP1 at each φ, or without `phis` for DGP2.

    `known` may hold those of the same replications with the lag order known. They are the outcomes
    here too wherever AIC finds that order, which saves most of the work.
    """

    def outcomes(process: VarProcess, label: object, done: pd.DataFrame | None) -> pd.DataFrame:
        size, states = process.slopes.shape
        model = {"lags": "aic", "max_lags": max_lags} if max_lags else {"lags": states // size}
        specification = Specification.parse({"model": model, "horizon": horizon})
        # The tables have two shocks: both of DGP1, and the last two of DGP2.
        world = var_world(process, rows, specification)
        world = replace(world, responses=world.responses[..., -2:])
        procedure = Procedure(
            specification,
            {"bias_corrected": BANDS},
            BandSettings(levels=[LEVEL], hdr_kernel="paper"),
            Sampling(n=draws, initial="random"),
            draw=partial(paper_draws, shocks=slice(size - 2, size)),
        )
        root, parts, others = stream(seed, "lutkepohl", rows, label), [], list(numbers)
        if done is not None:
            others = [n for n in numbers if _order(world, procedure, root, n) != states // size]
            parts.append(done[~done.replication.isin(others)])
        if others:
            found = path_outcomes(replicate(world, procedure, root, others), procedure.bands)
            parts.append(found.drop(columns=["source", "level"]))
        return pd.concat(parts).sort_values("replication", kind="stable", ignore_index=True)

    if phis is None:
        return outcomes(bond_spreads.reconstruction(), "DGP2", known)
    shared = {} if known is None else dict(list(known.groupby("phi")))
    return pd.concat(
        outcomes(bivariate(phi, errors=errors), phi, shared.get(phi)).assign(phi=phi)
        for phi in phis
    )


def paper_draws(request: Request, shocks: slice = slice(None)) -> Draws:
    """The draws of `bias_corrected`, as they would be with each covariance divided by the number
    of periods, and ranked for the Wald band by their slopes."""
    resampled, fit = resample(request, analytic_corrector), request.estimate.fit
    draws = assemble(request, resampled.parts, responses_of(request, resampled.generating))
    distances, names = join(resampled.parts).wald_parts, draws.shock_names[shocks]
    assert distances is not None
    scale = np.sqrt(fit.freedom / fit.periods)
    return replace(
        draws,
        shock_names=names,
        paths=scale * draws.paths[..., shocks],
        estimate=scale * draws.estimate[..., shocks],
        wald=np.tile(distances[:, :1], len(names) + 1),
    )


def _order(world: World, procedure: Procedure, seed: np.random.SeedSequence, number: int) -> int:
    """What AIC chooses in one replication's sample."""
    with notes.collecting():
        return sample_estimate(world, procedure.specification, streams(seed, number)[0]).fit.lags
