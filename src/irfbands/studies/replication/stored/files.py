"""Reading and writing the stored run.

`cells.csv` has the comparison and its supplement, `designs.csv` each design's scale, cost, seed and
commit, and `probes.csv` what ties them to the code.
"""

import subprocess
from collections.abc import Collection, Mapping
from pathlib import Path

import pandas as pd

from irfbands.base.errors import InputError
from irfbands.base.files import atomic
from irfbands.config.setups import SETUPS
from irfbands.studies.replication.comparison.tables import tables_of

FOLDER = Path(__file__).parent


def read_stored(name: str, folder: Path = FOLDER) -> pd.DataFrame:
    return pd.read_csv(folder / f"{name}.csv", dtype={"commit": str})


def stored_tables(
    designs: Collection[str] = SETUPS, folder: Path = FOLDER
) -> dict[str, pd.DataFrame]:
    """The tables of `results/replication`, for those designs."""
    cells, costs = (read_stored(name, folder) for name in ("cells", "designs"))
    cells = cells[cells.design.isin(designs)]
    cells = cells.sort_values(["paper", "table"], kind="stable", ignore_index=True)
    return tables_of(cells, costs[costs.design.isin(designs)])


def store(tables: Mapping[str, pd.DataFrame], folder: Path = FOLDER) -> None:
    """Replace the designs that `tables` have, by the name of their file, and keep the others."""
    places = {name: place for place, name in enumerate(SETUPS)}
    for name, table in tables.items():
        if (folder / f"{name}.csv").is_file():
            earlier = read_stored(name, folder)
            table = pd.concat([earlier[~earlier.design.isin(table.design)], table])
        table = table.sort_values("design", key=lambda names: names.map(places), kind="stable")
        with atomic(folder / f"{name}.csv") as path:
            table.to_csv(path, index=False, float_format="%.6g", lineterminator="\n")


def clean_commit(source: Path = FOLDER.parents[2]) -> str:
    """That of the code in `source`, which must have no edits that the commit lacks."""

    def git(*arguments: str) -> str:
        try:
            return subprocess.check_output(
                ["git", *arguments], cwd=source, text=True, stderr=subprocess.DEVNULL
            ).strip()
        except (OSError, subprocess.CalledProcessError):
            raise InputError("A run can be stored only from a git checkout of irfbands.") from None

    git("ls-files", "--error-unmatch", ".")
    if git("status", "--porcelain", "--", ".", ":(exclude)*/stored/*.csv"):
        raise InputError(
            "The run is stored with its commit, so commit the edits to the code first."
        )
    return git("rev-parse", "--short=10", "HEAD")


def provenance(designs: pd.DataFrame) -> str:
    """Such as "seed 1, commit ca9e8f2"."""
    runs = designs[["seed", "commit"]].drop_duplicates().itertuples(index=False)
    return "; ".join(f"seed {seed}, commit {commit}" for seed, commit in runs)
