"""Linear restrictions on the responses, to test or to anchor on."""

from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from irfbands.config.section import Horizons, Section, as_list
from irfbands.errors import InputError


class PathName(Section):
    """The response of one variable to one shock."""

    response: str
    shock: str


class Term(PathName):
    """A weighted sum of one path's values."""

    horizons: Horizons | None = None
    weight: float = 1.0


class Restriction(Section):
    """Either a path with one of `value`, `shift`, `path` and `equals`; or `sum` with `value`."""

    response: str | None = None
    shock: str | None = None
    horizons: Horizons | None = None
    """The first and last horizon. Omitted: all that identification leaves free."""
    value: float | None = None
    """The path takes this value at each horizon; or, with `sum`, the sum does."""
    shift: float | None = None
    """The path is its estimate plus this."""
    path: list[float] | None = None
    """The path takes these values, one for each horizon."""
    equals: PathName | None = None
    """The path equals another at each horizon."""
    sum: Annotated[list[Term], Field(min_length=1)] | None = None
    """Terms whose total is restricted to `value`."""

    @model_validator(mode="after")
    def _check_form(self) -> Self:
        given = {key for key, value in self if value is not None}
        if "sum" in given:
            if given != {"sum", "value"}:
                raise InputError("sum goes with value, and with no other key.")
        elif not {"response", "shock"} <= given:
            raise InputError("a restriction needs both response and shock.")
        elif len(given & {"value", "shift", "path", "equals"}) != 1:
            raise InputError("a restriction needs exactly one of value, shift, path and equals.")
        return self

    def terms(self) -> list[Term]:
        """Each path that the restriction involves, with its horizons and weight."""
        if self.sum is not None:
            return self.sum
        own = Term(response=str(self.response), shock=str(self.shock), horizons=self.horizons)
        if self.equals is None:
            return [own]
        return [own, Term(**dict(self.equals), horizons=self.horizons, weight=-1)]


Hypotheses = dict[str, Annotated[list[Restriction], Field(min_length=1), BeforeValidator(as_list)]]
"""Named sets of restrictions; those of a set hold together."""


class Inference(Section):
    """What the tests and anchors stages read."""

    tests: Hypotheses = {}
    """Hypotheses to test, beside the joint and cumulative test of each path."""
    anchors: Hypotheses = {}
    """Hypotheses to condition all responses on."""
