"""The experiment of Lütkepohl, Staszewska-Bystrova and Winker (2016), section 4.1.

The paper leaves three things open, which its tables settle: T counts the presample, the lag order
is chosen once and kept in the bootstrap, and covariances are not corrected for lost freedom.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from irfbands.config.bands import BandSettings
from irfbands.config.draws import Sampling
from irfbands.config.model import Specification
from irfbands.estimators.draws import draw
from irfbands.estimators.request import Request
from irfbands.studies.coverage import Procedure, path_outcomes, replicate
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
) -> pd.DataFrame:
    """`path_outcomes` for DGP1 at each φ, or without `phis` for DGP2."""

    def outcomes(process: VarProcess, label: object) -> pd.DataFrame:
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
            Sampling(n=draws),
            draw=partial(paper_draws, shocks=slice(size - 2, size)),
        )
        found = replicate(world, procedure, stream(seed, "lutkepohl", rows, label), numbers)
        return path_outcomes(found, procedure.bands).drop(columns=["source", "level"])

    if phis is None:
        return outcomes(bond_spreads.reconstruction(), "DGP2")
    return pd.concat(outcomes(bivariate(phi, errors=errors), phi).assign(phi=phi) for phi in phis)


def paper_draws(request: Request, shocks: slice = slice(None)) -> Draws:
    """The user's draws, as they would be with each covariance divided by the number of periods."""
    draws, fit = draw(request), request.estimate.fit
    assert draws.wald is not None
    scale = np.sqrt(fit.freedom / fit.periods)
    return replace(
        draws,
        shock_names=draws.shock_names[shocks],
        paths=scale * draws.paths[..., shocks],
        estimate=scale * draws.estimate[..., shocks],
        wald=np.column_stack([draws.wald[:, :-1][:, shocks], draws.wald[:, -1]]),
    )
