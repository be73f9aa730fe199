"""Which series an analysis uses, and how each is transformed."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, model_validator

from irfbands.base.errors import InputError
from irfbands.config.data import Exclusions, PeriodText
from irfbands.config.section import Section


class Variable(Section):
    """One series. The steps apply in the order of the keys; the sample is cut before `demean`."""

    column: str | None = None
    """Its column in the data. Omitted: the variable's name."""
    divide_by: str | None = None
    """A column to divide by, such as a price index."""
    transform: Literal["none", "log", "diff", "dlog"] = "none"
    scale: float = 1.0
    """A multiplier: 400 turns a quarterly `dlog` into percent a year."""
    demean: bool | list[PeriodText] = False
    """Subtract the mean; or list the periods at which a new mean begins."""
    detrend: bool = False
    """Subtract a linear trend."""
    label: str | None = None
    """Its name in figures and the report."""
    unit: str | None = None
    """Its unit in figures and the report."""

    @model_validator(mode="after")
    def _refuse_zero_scale(self) -> Self:
        if self.scale == 0:
            raise InputError("scale is 0, which leaves a constant series.")
        return self


def _by_name(given: Any) -> Any:
    """Accept a list of columns, and `name: COLUMN`, as short forms."""
    if isinstance(given, list | tuple) and all(isinstance(name, str | int) for name in given):
        if repeated := [name for name in given if given.count(name) > 1]:
            raise InputError(f"'{repeated[0]}' is listed twice.")
        return {name: {} for name in given}
    if isinstance(given, dict):
        return {k: {"column": v} if isinstance(v, str) else v for k, v in given.items()}
    return given


Variables = Annotated[
    dict[str, Variable],
    BeforeValidator(_by_name, json_schema_input_type=dict[str, Variable | str | None] | list[str]),
]


class Selection(Section):
    """The series of an analysis, by their role."""

    variables: Variables | None = None
    """The endogenous series, in the Cholesky order. Omitted: every series without another role."""
    exogenous: Variables = {}
    """Series that enter each equation with their current value."""
    external: Variables = {}
    """One series: the shock for the identification `observed`, or else the `instrument`."""

    @model_validator(mode="after")
    def _refuse_two_roles(self) -> Self:
        if self.variables == {}:
            raise InputError("variables is empty. List at least one, or leave the key out.")
        if len(self.external) > 1:
            raise InputError("external takes one series.")
        names = [*(self.variables or {}), *self.exogenous, *self.external]
        if shared := [name for name in names if names.count(name) > 1]:
            raise InputError(f"'{shared[0]}' is under two of variables, exogenous and external.")
        return self

    def others(self) -> dict[str, Variable]:
        """The series that are not endogenous."""
        return self.exogenous | self.external

    def columns(self) -> list[str] | None:
        """The columns to read, or None for all."""
        if self.variables is None:
            return None
        return source_columns({**self.variables, **self.others()})


class Cleaning(Selection):
    """What the clean stage reads."""

    start: PeriodText | None = None
    end: PeriodText | None = None
    exclude: Exclusions = ()


SAMPLE_KEYS = frozenset(Cleaning.model_fields) - frozenset(Selection.model_fields)
"""The keys under `data` that apply after the series are read, and so also to a frame."""


def source_columns(variables: dict[str, Variable]) -> list[str]:
    pairs = [(variable.column or name, variable.divide_by) for name, variable in variables.items()]
    return list(dict.fromkeys(column for pair in pairs for column in pair if column))
