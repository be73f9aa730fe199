"""The state on which the responses of projections depend."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from irfbands.base.errors import InputError
from irfbands.config.section import Number, Section, Whole

STATES = ("above", "below")


def state_names(shock: str) -> list[str]:
    """The shocks that are reported in its place."""
    return [f"{shock} ({state})" for state in (*STATES, "difference")]


def split_state(name: str) -> tuple[str, str]:
    """One of `state_names`, as the shock's own name and its state in brackets."""
    shock, _, state = name.rpartition(" ")
    return shock, state


class StateSettings(Section):
    """Every regressor is multiplied by the weight of each state."""

    column: str
    """A column of the data, or one of the analysis's series as it is transformed."""
    above: Number | None = None
    """The state is "above" at or over this value. Omitted: the column is itself the weight of that
    state, from 0 to 1."""
    steepness: Annotated[Number, Field(gt=0)] | None = None
    """For a smooth transition: the weight is 1 / (1 + exp(-steepness × (column - above)))."""
    lag: Annotated[Whole, Field(ge=0, le=400)] = 1
    """The state is that of so many periods before the shock. With the shock itself as the column,
    0 asks whether positive and negative shocks differ."""

    @model_validator(mode="after")
    def _require_threshold(self) -> Self:
        if self.steepness is not None and self.above is None:
            raise InputError(
                "steepness needs above, the value at which both states weigh the same."
            )
        return self


class WithState(Section):
    """Both the choice of series and the model read this key."""

    state: StateSettings | None = None
    """For projections: each of two states gets its own responses."""
