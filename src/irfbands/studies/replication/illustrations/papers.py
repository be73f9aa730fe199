"""The figures that need no shard, of the papers that a config chooses."""

from collections.abc import Collection

import pandas as pd

from irfbands.studies.replication.illustrations import grabowski, lutkepohl, sims_zha
from irfbands.studies.replication.illustrations.marks import figure, mark

_PAPERS = {"lutkepohl": lutkepohl, "grabowski": grabowski, "sims_zha": sims_zha}


def figure_table(seed: int, papers: Collection[str]) -> pd.DataFrame:
    chosen = [module for name, module in _PAPERS.items() if name in papers]
    empty = figure("", [mark("", "", "", [], [], [])])
    return pd.concat([empty, *(table for module in chosen for table in module.figures(seed))])
