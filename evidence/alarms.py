"""How often each warning appears."""

from collections import Counter

import numpy as np
import pandas as pd

from irfbands.bands.building import response_bands
from irfbands.base import notes
from irfbands.base.arrays import Floats
from irfbands.base.errors import InputError
from irfbands.config.bands import BandSettings
from irfbands.config.restrictions import Inference
from irfbands.estimators.covariance import asymptotic_covariance
from irfbands.estimators.estimate import Estimate
from irfbands.estimators.estimator import estimator_of
from irfbands.estimators.model import estimate_model, review
from irfbands.estimators.request import Request
from irfbands.estimators.world import World
from irfbands.studies.coverage import Procedure, streams
from irfbands.tables.anchors import anchor_tables

WARNINGS = {
    "autocorrelation": "are autocorrelated",
    "outliers": "dominate the estimate",
    "explosive": "VAR is explosive",
    "long_run": "long-run matrix",
    "weak": "first-stage F",
    "events": "events of equal size",
    "anchor": "vary freely in only",
}
"""Words that each has. Any other warning counts as `other`."""
_TEST_LEVEL = 0.05


def alarm_rates(
    world: World,
    procedure: Procedure,
    seed: np.random.SeedSequence,
    replications: int,
    zigzag: float | None,
) -> pd.DataFrame:
    """One row for each warning. `restrictions` is a rejection by the over-identification test."""
    counts: Counter[str] = Counter()
    done = 0
    for number in range(replications):
        try:
            counts.update(_alarms(world, procedure, zigzag, *streams(seed, number)))
        except InputError:
            continue
        done += 1
    kinds = [*WARNINGS, "restrictions", "other", "any"]
    rates = [counts[kind] / done for kind in kinds]
    return pd.DataFrame({"warning": kinds, "rate": rates, "replications": done})


def _alarms(
    world: World,
    procedure: Procedure,
    zigzag: float | None,
    data: np.random.SeedSequence,
    draws: np.random.SeedSequence,
) -> set[str]:
    with notes.collecting() as collected:
        design = world.sample(np.random.default_rng(data))
        estimate = estimate_model(design, procedure.specification)
        review(estimate)
        checks = estimator_of(procedure.specification).checks(estimate, procedure.covariance)
        p_values = {each.check: each.p_value for each in checks}
        if zigzag is not None:
            _anchor(estimate, world.responses, zigzag, procedure)
        for source, methods in procedure.methods.items():
            drawn = procedure.draw(Request(source, estimate, procedure.sampling, draws))
            for method in methods:
                response_bands(drawn, method, procedure.bands)
    found = {
        next((kind for kind, words in WARNINGS.items() if words in note.text), "other")
        for note in collected
        if note.level == "warning"
    }
    if found:
        found.add("any")
    if p_values.get("over_identification", 1) <= _TEST_LEVEL:
        found.add("restrictions")
    return found


def _anchor(estimate: Estimate, truth: Floats, zigzag: float, procedure: Procedure) -> None:
    """The second variable's response to the first shock."""
    covariance = asymptotic_covariance(estimate, procedure.covariance)
    moves = zigzag * covariance.standard_errors[:, 1, 0] * (-1.0) ** np.arange(len(truth))
    names = {"response": covariance.response_names[1], "shock": covariance.shock_names[0]}
    anchors = {"path": {**names, "path": list(truth[:, 1, 0] + moves)}}
    quick = BandSettings(methods=["pointwise"], levels=procedure.bands.levels)
    anchor_tables([covariance], Inference.parse({"anchors": anchors}), quick)
