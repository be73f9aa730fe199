"""How draws are made."""

from typing import Annotated, Literal, Self

from pydantic import Field

from irfbands.config.methods import DRAW_METHODS
from irfbands.config.model import Specification
from irfbands.config.section import Section, Whole, names_from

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
    innovations: Literal["iid", "garch", "wild", "block"] | None = None
    """Bootstrap: resample the residuals, the same with clustered volatility, flip their signs, or
    resample moving blocks. Omitted: `block` for a proxy VAR, `wild` for projections on an external
    series, `garch` for mirror_studentized, and otherwise `iid`."""
    block_length: Annotated[Whole, Field(ge=1)] | None = None
    """For `block`. Omitted: the cube root of the number of periods."""
    initial: Literal["observed", "random"] = "observed"
    """Bootstrap: start each sample from the first p observations, or from a random run of p."""
    reselect_lags: bool | None = None
    """Bootstrap: let the criterion in model.lags choose the order anew in each draw. Omitted: true
    for mirror_studentized in a VAR, and otherwise false."""
    posterior_df: Literal["residual", "sample"] = "residual"
    """Posterior: T - v degrees of freedom, or T as in the runs of Sims and Zha."""
    antithetic: bool = False
    """Posterior: draw the slopes in mirrored pairs."""

    def resolved(self, method: str, specification: Specification) -> Self:
        """With the defaults that depend on the method and the model filled in."""
        if self.innovations is not None and self.reselect_lags is not None:
            return self
        kind = specification.kind
        recommended = method == kind.recommended
        own = kind.recommended_innovations if recommended else None
        innovations, reselect = self.innovations or own or kind.innovations, self.reselect_lags
        if reselect is None:
            chosen = not isinstance(specification.model.lags, int)
            reselect = recommended and kind.reselects_lags and chosen
        return self.model_copy(update={"innovations": innovations, "reselect_lags": reselect})


class DrawSettings(Sampling):
    """The sources of uncertainty beside the asymptotic one."""

    methods: Annotated[list[str], *names_from(DRAW_METHODS, "draw method")] | None = None
    """Omitted: the recommended one. An empty list leaves only the asymptotic covariance."""
