"""How draws are made."""

from typing import Annotated, Literal

from pydantic import Field

from irfbands.config.section import Section, Whole, names_from
from irfbands.draws.registry import DRAW_METHODS

Seed = Annotated[Whole, Field(ge=0)]
DEFAULT_SEED = 1


class Run(Section):
    """Arguments of the Python functions that are not keys of an analysis."""

    seed: Seed
    threads: Annotated[Whole, Field(ge=1, le=1024)]


class Sampling(Section):
    """What the draw methods share."""

    n: Annotated[Whole, Field(ge=2, le=1_000_000)] = 2000
    """The number of draws for each method."""
    innovations: Literal["iid", "wild", "block"] | None = None
    """Bootstrap: resample the residuals, flip their signs, or resample moving blocks of them.
    Omitted: `block` for a proxy VAR, `wild` for projections on an external series, else `iid`."""
    block_length: Annotated[Whole, Field(ge=1)] | None = None
    """For `block`. Omitted: 5.03 T^(1/4), and at most a quarter of the sample."""
    initial: Literal["observed", "random"] = "observed"
    """Bootstrap: start each sample from the first p observations, or from a random run of p."""
    reselect_lags: bool = False
    """Bootstrap: let the criterion in model.lags choose the order anew in each draw."""
    posterior_df: Literal["residual", "sample"] = "residual"
    """Posterior: T - v degrees of freedom, or T as in the runs of Sims and Zha."""
    antithetic: bool = False
    """Posterior: draw the slopes in mirrored pairs."""

    def innovations_for(self, design: str) -> str:
        return self.innovations or {"proxy_var": "block", "shock_lp": "wild"}.get(design, "iid")


class DrawSettings(Sampling):
    """The sources of uncertainty beside the asymptotic one."""

    methods: Annotated[list[str], *names_from(DRAW_METHODS, "draw method")] | None = None
    """Omitted: the recommended one. An empty list leaves only the asymptotic covariance."""
