"""How often the bands of anchored responses hold the truth, when the anchor is true."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from irfbands.bands.building import response_bands
from irfbands.base import notes
from irfbands.base.arrays import Floats
from irfbands.config.restrictions import Inference
from irfbands.estimators.covariance import asymptotic_covariance
from irfbands.estimators.request import Request
from irfbands.estimators.world import World
from irfbands.inference.anchoring import anchor
from irfbands.inference.restrictions import linear_form
from irfbands.studies.coverage import (
    Outcome,
    Procedure,
    path_coverage,
    path_outcomes,
    sample_estimate,
    streams,
)
from irfbands.tables.sources import Source

_ANCHORED = 4  # the first horizons of the last variable's response to the first shock


def anchored_coverage(
    world: World, procedure: Procedure, seed: np.random.SeedSequence, replications: int
) -> pd.DataFrame:
    """Of the other variables' responses to that shock."""
    with notes.collecting():
        outcomes = [x for n in range(replications) for x in _outcomes(world, procedure, seed, n)]
    return path_coverage(path_outcomes(outcomes, procedure.bands))


def _outcomes(
    world: World, procedure: Procedure, seed: np.random.SeedSequence, number: int
) -> Iterator[Outcome]:
    data, own = streams(seed, number)
    estimate = sample_estimate(world, procedure.specification, data)
    requests = [Request(method, estimate, procedure.sampling, own) for method in procedure.methods]
    sources = [Source(asymptotic_covariance(estimate, procedure.covariance))]
    sources += [Source(procedure.draw(request)) for request in requests]
    names, shocks = estimate.design.names, estimate.structure.shock_names
    path = {"horizons": [0, _ANCHORED - 1], "path": [*world.responses[:_ANCHORED, -1, 0]]}
    inference = Inference.parse(
        {"anchors": {"true": {"response": names[-1], "shock": shocks[0], **path}}}
    )
    for source in sources:
        covariance = source.covariance()
        linear = linear_form(inference.anchors["true"], covariance)
        how = source.rank_rule(inference.wald), source.reference(inference.wald)
        anchored = anchor(covariance, linear, *how).covariance
        judged = replace(
            anchored,
            response_names=names[:-1],
            shock_names=shocks[:1],
            estimate=_others(anchored.estimate),
            root=_others(anchored.root),
        )
        band = response_bands(judged, "sup_t", procedure.bands)
        inside = ~band.misses(_others(world.responses))
        yield Outcome(number, source.name, "sup_t", inside, band.upper - band.lower)


def _others(cells: Floats) -> Floats:
    return cells[..., :-1, :1]
