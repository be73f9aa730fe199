"""How often each warning appears."""

from collections import Counter

import numpy as np
import pandas as pd

from irfbands.bands.building import response_bands
from irfbands.base import notes
from irfbands.base.errors import InputError
from irfbands.estimators.checks import diagnostics
from irfbands.estimators.model import estimate_model, review
from irfbands.estimators.request import Request
from irfbands.estimators.world import World
from irfbands.studies.coverage import Procedure, streams

WARNINGS = {
    "autocorrelation": "are autocorrelated",
    "outliers": "dominate the estimate",
    "explosive": "VAR is explosive",
    "long_run": "long-run matrix",
    "weak": "first-stage F",
    "events": "event(s) of equal size",
}
"""Words that each has. Any other warning counts as `other`."""
_TEST_LEVEL = 0.05


def alarm_rates(
    world: World, procedure: Procedure, seed: np.random.SeedSequence, replications: int
) -> pd.DataFrame:
    """One row for each warning. `restrictions` is a rejection by the over-identification test."""
    counts: Counter[str] = Counter()
    done = 0
    for number in range(replications):
        try:
            counts.update(_alarms(world, procedure, *streams(seed, number)))
        except InputError:
            continue
        done += 1
    kinds = [*WARNINGS, "restrictions", "other", "any"]
    rates = [counts[kind] / done for kind in kinds]
    return pd.DataFrame({"warning": kinds, "rate": rates, "replications": done})


def _alarms(
    world: World, procedure: Procedure, data: np.random.SeedSequence, draws: np.random.SeedSequence
) -> set[str]:
    with notes.collecting() as collected:
        design = world.sample(np.random.default_rng(data))
        estimate = estimate_model(design, procedure.specification)
        review(estimate)
        p_values = {each.check: each.p_value for each in diagnostics(estimate)}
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
