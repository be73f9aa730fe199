"""Responses to a shock while other shocks hold one variable still."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Literal

from pydantic import Field

from irfbands.config.model import Names
from irfbands.config.section import Section


class Counterfactual(Section):
    """It applies to each shock that is not under `by`."""

    hold: str
    """The variable whose response is to be zero."""
    by: Annotated[Names, Field(min_length=1)]
    """The shocks that offset that response."""
    timing: Literal["each_period", "impact"] = "each_period"
    """New such shocks in each period (Sims and Zha); or shocks on impact alone, which offset as
    much as they can (McKay and Wolf)."""


Counterfactuals = Mapping[str, Counterfactual]
"""By name."""


def added_shocks(
    counterfactuals: Counterfactuals, shocks: Sequence[str]
) -> dict[str, tuple[str, str]]:
    """Each counterfactual shock's name, with the model's shock and the counterfactual behind it."""
    return {
        f"{shock} ({name})": (shock, name)
        for name, each in counterfactuals.items()
        for shock in shocks
        if shock not in each.by
    }
