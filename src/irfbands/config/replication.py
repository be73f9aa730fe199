"""How much of the papers' Monte Carlo studies is run."""

from typing import Annotated

from pydantic import Field

from irfbands.config.data import DataSettings
from irfbands.config.section import Section, Whole, names_from
from irfbands.config.setups import PAPERS, PARTS

Parts = Annotated[list[str], *names_from(PARTS, "part of the replication")]


class Sharding(Section):
    """How many replications there are, and how they are cut into jobs."""

    replications: Annotated[Whole, Field(ge=10, le=1_000_000)] = 200
    """Raising it reuses the whole shards that are done."""
    shard_size: Annotated[Whole, Field(ge=1)] = 200
    """The replications in one job. The numbers do not depend on it."""


class Replication(Sharding):
    """No setup gets more replications than its paper gave it."""

    tables: Annotated[Parts, Field(min_length=1)] = list(PAPERS)
    """Whole papers, or parts such as lutkepohl_10 and grabowski_known_p1."""
    in_full: Parts = []
    """Those of `tables` that get the published number of replications."""
    jorda_data: DataSettings = DataSettings(builtin="us_macro")
    """FRED or a file with GDPCTPI, UNRATE and FEDFUNDS. The bundled data are only indicative."""
    stored: bool = False
    """Take the cells of `tables` from the run that comes with the package, and simulate none."""
