"""Whether the stored run still belongs to the code: each design's last replication, made again.

Jordà's design is left out, since its data do not come with the package.
"""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from irfbands.artifacts.parquet import read_table
from irfbands.base.errors import InputError
from irfbands.config.setups import SETUPS
from irfbands.studies.replication.comparison.tables import by_setup
from irfbands.studies.replication.experiments.shard import run_shard

TOLERANCE = 1e-3
"""Relative. Another processor's rounding may swap two draws at the edge of a band."""

_LABELS, _MEASURES = ["method", "source", "interval"], ["covered", "missed", "width", "value"]


def probes_of(shards: Iterable[str]) -> pd.DataFrame:
    parts = [
        _probe(setup.name, read_table(paths[-1]))
        for setup, paths in by_setup(shards)
        if setup.experiment != "jorda"
    ]
    return pd.concat(parts) if parts else pd.DataFrame(columns=["design", "measure", "stored"])


def repeated(probes: pd.DataFrame, designs: pd.DataFrame) -> pd.DataFrame:
    """The probes, with what the code gives now."""
    parts = []
    for design in designs[designs.design.isin(probes.design)].itertuples():
        setup = SETUPS[design.design]
        settings = {"experiment": setup.experiment, "arguments": setup.arguments}
        last = range(design.replications - 1, design.replications)
        parts.append(_probe(setup.name, run_shard(settings | {"seed": design.seed}, last)[0]))
    both = probes.merge(pd.concat(parts).rename(columns={"stored": "repeated"}), how="outer")
    return both.assign(agrees=np.isclose(both.repeated, both.stored, rtol=TOLERANCE, atol=0))


def require_current(probes: pd.DataFrame) -> None:
    if len(stale := probes.design[~probes.agrees].unique()):
        raise InputError(
            "The stored replication no longer belongs to the code, which gives other numbers for "
            f"{', '.join(stale)}. They are in results/replication/probes.parquet. If the change is "
            "meant, run `snakemake store_replication` with those as replication.tables."
        )


def _probe(design: str, outcomes: pd.DataFrame) -> pd.DataFrame:
    """The mean of each measure for each method, in the last replication."""
    last = outcomes[outcomes.replication == outcomes.replication.max()]
    labels = last[last.columns.intersection(_LABELS)[0]].astype(str)
    means = last[last.columns.intersection(_MEASURES)].groupby(labels).mean().stack()
    names = [" ".join(pair) for pair in means.index]
    return pd.DataFrame({"design": design, "measure": names, "stored": means.to_numpy()})
