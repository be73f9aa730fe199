"""Running the experiment that a shard's settings name."""

import time
from importlib import import_module
from typing import Any

import pandas as pd


def run_shard(
    settings: dict[str, Any], numbers: range, **inputs: Any
) -> tuple[pd.DataFrame, float]:
    """The outcomes, and the seconds of processor time that they took."""
    # By name, so that an edit to one experiment leaves the shards of the others standing.
    experiment = import_module(f"{__package__}.{settings['experiment']}")
    started = time.process_time()
    outcomes = experiment.run(settings["seed"], numbers, **settings["arguments"], **inputs)
    return outcomes, time.process_time() - started
