"""The model, its identification, and the responses to compute."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from irfbands.config.section import Section, Whole, check_name
from irfbands.errors import InputError, about

Criterion = Literal["aic", "aicc", "bic", "hq"]
Lags = Annotated[Whole, Field(ge=1, le=400)]


class ModelSettings(Section):
    """The reduced form."""

    estimator: Literal["var", "lp"] = "var"
    """A vector autoregression, or local projections."""
    lags: Lags | Criterion = "aic"
    """The lag order, or the criterion that chooses it."""
    max_lags: Lags | None = None
    """The highest order that a criterion may choose. Omitted: set by the sample size."""
    trend: Literal["n", "c", "ct"] = "c"
    """No deterministic term, a constant, or a constant and a linear trend."""
    seasonal: bool | Annotated[Whole, Field(ge=2, le=366)] = False
    """Seasonal dummies: true for quarterly or monthly dates, or the number of seasons."""

    @model_validator(mode="after")
    def _refuse_idle_keys(self) -> Self:
        if self.max_lags is not None and isinstance(self.lags, int):
            raise InputError("max_lags applies only when lags is a criterion, such as aic.")
        if self.seasonal and self.trend == "n":
            raise InputError("seasonal dummies need a constant: set trend to c or ct.")
        return self


class IdentificationSettings(Section):
    """How the residuals map to shocks."""

    scheme: Literal["none", "cholesky", "long_run", "a0"] = "cholesky"
    """`none` gives responses to the reduced-form residuals."""
    shock_size: Literal["sd", "unit"] = "sd"
    """One standard deviation, or a shock that moves its own variable by one unit on impact."""
    shocks: list[str] | None = None
    """Names for the shocks, in order. Omitted: those of the variables."""
    flip: list[str] = []
    """Shocks whose sign is reversed."""
    equations: dict[str, Annotated[list[str], Field(min_length=1)]] | None = None
    """For `a0`: the variables in each equation, its own variable first."""
    signs: Literal["likelihood", "diagonal"] = "likelihood"
    """For `a0`: sign each draw's equations towards the estimate, or by their own coefficient."""

    @model_validator(mode="after")
    def _match_scheme(self) -> Self:
        if (self.scheme == "a0") != (self.equations is not None):
            raise InputError("scheme a0 and the key equations go together.")
        if self.equations is not None and self.shocks is not None:
            raise InputError("the equations name the shocks: leave out shocks.")
        if self.shocks is not None and len(set(self.shocks)) < len(self.shocks):
            raise InputError("shocks has a name twice.")
        return self


class Specification(Section):
    """What the estimate stage reads."""

    model: ModelSettings = ModelSettings()
    identification: IdentificationSettings = IdentificationSettings()
    horizon: Annotated[Whole, Field(ge=0, le=1000)] = 20
    """Responses are computed at horizons 0 to this one."""
    cumulate: list[str] = []
    """Variables whose responses are summed over horizons, as for growth rates."""

    def shock_names(self, variables: tuple[str, ...]) -> tuple[str, ...]:
        """The shocks of a model in these variables. Checks every name that the keys above use."""
        settings = self.identification
        key = "identification.shocks" if settings.equations is None else "identification.equations"
        given = settings.shocks if settings.equations is None else settings.equations
        shocks = tuple(variables if given is None else given)
        if len(shocks) != len(variables):
            raise InputError(
                f"{key} has {len(shocks)} entries, and {len(variables)} variables need one each."
            )
        uses = [
            ("cumulate", self.cumulate, variables),
            ("identification.flip", settings.flip, shocks),
        ]
        uses += [
            (f"{key}.{name}", held, variables) for name, held in (settings.equations or {}).items()
        ]
        for where, names, choices in uses:
            with about(where):
                for name in names:
                    check_name(name, choices, "name")
        return shocks


class CovarianceSettings(Section):
    """The asymptotic covariance."""

    method: Literal["standard", "sieve", "robust"] = "standard"
    """`standard` is the delta method for a VAR and Jordà's Proposition 2 for projections; `sieve`
    is his Proposition 1 for a VAR; `robust` allows for heteroskedasticity."""
