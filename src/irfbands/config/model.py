"""The model, its identification, and the responses to compute."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator
from pydantic.json_schema import SkipJsonSchema

from irfbands.base.errors import InputError, about
from irfbands.config.methods import (
    KINDS,
    SCHEMES,
    SET_IDENTIFIED,
    WITH_A_PRIOR,
    ModelKind,
    SchemeTraits,
)
from irfbands.config.priors import PriorSettings
from irfbands.config.section import Number, Section, Whole, as_list, check_name, name_from
from irfbands.config.signs import Restrictions, check_restrictions, restricted_shocks
from irfbands.config.states import WithState, state_names

Criterion = Literal["aic", "aicc", "bic", "hq"]
Lags = Annotated[Whole, Field(ge=1, le=400)]
Size = Annotated[Number, Field(ge=-1e12, le=1e12)]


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
    sample: Literal["common", "longest"] | None = None
    """Projections on an external series: one sample for all horizons, or each horizon's longest
    (the default). Other projections always use a common sample."""
    long_differences: bool = False
    """Projections on an external series: project y(t+h) - y(t-1), with lagged differences as
    controls. The response is still that of the level."""
    lag_augmented: bool = True
    """Projections on an external series: control for one lag more than `lags`."""
    exogenous_lags: Annotated[Whole, Field(ge=0, le=400)] = 0
    """The lags of each exogenous series that enter beside its current value."""
    current: Annotated[list[str], BeforeValidator(as_list)] = []
    """Projections on an external series: variables and controls whose value at t is a control."""
    multiplier: bool = False
    """Projections with an instrument: the summed outcome on the summed policy variable."""
    effects: Literal["unit", "unit_and_time"] | None = None
    """The fixed effects of a panel. Omitted: `unit` with data.panel."""
    prior: PriorSettings | None = None
    """For a VAR, whose only source is then the posterior. Omitted: least squares, and a flat prior
    for posterior draws."""

    @model_validator(mode="after")
    def _refuse_idle_keys(self) -> Self:
        if self.max_lags is not None and isinstance(self.lags, int):
            raise InputError("max_lags applies only when lags is a criterion, such as aic.")
        if self.seasonal and self.trend == "n":
            raise InputError("seasonal dummies need a constant: set trend to c or ct.")
        if self.effects and self.trend == "n":
            raise InputError("a panel's unit effects are constants: set trend to c or ct.")
        if self.effects == "unit_and_time" and (self.trend == "ct" or self.seasonal):
            raise InputError("time effects take the place of a trend and of seasonal dummies.")
        if self.exogenous_lags > (self.lags if isinstance(self.lags, int) else 1):
            raise InputError(
                f"exogenous_lags needs lags to be a number, at least {self.exogenous_lags}."
            )
        return self


class IdentificationSettings(Section):
    """How the residuals map to shocks."""

    scheme: Annotated[str, *name_from(SCHEMES, "scheme")] = "cholesky"
    """`none` gives responses to the reduced-form residuals. `observed` and `instrument` identify
    one shock, with the series under `external`. `exogenous` gives a VAR's dynamic multipliers."""
    shock_size: Literal["sd", "unit"] | Size | None = None
    """One standard deviation; or what the shock moves its own variable by on impact: one unit, or
    a number such as 0.25 or -1.
    Omitted: `unit` with an external series or the scheme `none`, and otherwise `sd`."""
    policy: str | None = None
    """For `instrument`: the variable that is instrumented. Omitted: the first."""
    shocks: list[str] | None = None
    """Names for the shocks, in order. Omitted: those of the variables."""
    flip: list[str] = []
    """Shocks whose sign is reversed."""
    equations: dict[str, Annotated[list[str], Field(min_length=1)]] | None = None
    """For `a0`: the variables in each equation, its own variable first."""
    signs: Literal["likelihood", "diagonal"] = "likelihood"
    """For `a0`: sign each draw's equations towards the estimate, or by their own coefficient."""
    restrictions: Restrictions | None = None
    """For `sign`: what is known of each shock, by its name. Other shocks are not reported."""

    @property
    def traits(self) -> SchemeTraits:
        return SCHEMES[self.scheme]

    @property
    def external(self) -> bool:
        return self.traits.external

    @property
    def unit(self) -> bool:
        return self.traits.unit if self.shock_size is None else self.shock_size != "sd"

    @property
    def multiple(self) -> float:
        """Of a unit or of a standard deviation."""
        return self.shock_size if isinstance(self.shock_size, float) else 1.0

    @model_validator(mode="after")
    def _match_scheme(self) -> Self:
        if self.multiple == 0:
            raise InputError("shock_size is 0, which would leave no shock.")
        if self.policy is not None and "policy" not in self.traits.keys:
            raise InputError("policy applies only to the scheme instrument.")
        if ("equations" in self.traits.keys) != (self.equations is not None):
            raise InputError("scheme a0 and the key equations go together.")
        if self.equations is not None and self.shocks is not None:
            raise InputError("the equations name the shocks: leave out shocks.")
        if self.shocks is not None and len(set(self.shocks)) < len(self.shocks):
            raise InputError("shocks has a name twice.")
        if ("restrictions" in self.traits.keys) != (self.restrictions is not None):
            raise InputError("scheme sign and the key restrictions go together.")
        if self.restrictions and (self.shocks or self.flip or self.signs != "likelihood"):
            raise InputError(
                "the restrictions name the shocks and give their signs: leave out shocks, flip and "
                "signs."
            )
        if self.traits.set_identified and self.unit:
            raise InputError(
                "a set-identified shock has one standard deviation. Its impact on any variable may "
                "be near zero, so responses per unit can be unbounded. Leave shock_size out."
            )
        return self


class Specification(WithState):
    """What the estimate stage reads."""

    model: ModelSettings = ModelSettings()
    identification: IdentificationSettings = IdentificationSettings()
    horizon: Annotated[Whole, Field(ge=0, le=1000)] = 20
    """Responses are computed at horizons 0 to this one."""
    cumulate: list[str] = []
    """Variables whose responses are summed over horizons, as for growth rates."""
    further_series: SkipJsonSchema[tuple[Literal["controls", "instruments"], ...]] = ()
    """Whether there are `controls`, and several instruments. An analysis sets it by itself."""

    @property
    def applied_keys(self) -> list[str]:
        """Those in use that only projections obey."""
        model = self.model
        given = {
            "model.multiplier": model.multiplier,
            "model.current": model.current,
            "data.panel": model.effects,
            "state": self.state,
            "controls": "controls" in self.further_series,
            "a second series under external": "instruments" in self.further_series,
        }
        return [key for key, value in given.items() if value]

    @property
    def kind(self) -> ModelKind:
        if self.identification.traits.set_identified:
            return SET_IDENTIFIED
        if self.model.prior:
            return WITH_A_PRIOR
        plain = {"model.current", "controls"} if self.identification.external else set()
        if set(self.applied_keys) - plain:
            return KINDS["lp", "applied"]
        if self.identification.traits.exogenous:
            return KINDS["var", "exogenous"]
        return KINDS[self.model.estimator, self.identification.external]

    def _match_applied_keys(self) -> None:
        model, identification, keys = self.model, self.identification, self.applied_keys
        if keys and model.estimator != "lp":
            raise InputError(f"{keys[0]} needs projections. Set model.estimator to lp.")
        if self.kind.schemes and identification.scheme not in self.kind.schemes:
            raise InputError(
                f"identification.scheme: {keys[0]} works with {', '.join(self.kind.schemes)}, "
                f"and not with {identification.scheme}."
            )
        if identification.traits.exogenous and (
            model.estimator != "var" or not identification.unit
        ):
            raise InputError(
                "identification.scheme: exogenous is for a VAR, and for a shock_size of unit or a "
                "number. In projections, put the series under external, with the scheme observed."
            )
        if model.multiplier and "policy" not in identification.traits.keys:
            raise InputError("model.multiplier needs identification.scheme: instrument.")
        if model.multiplier and (
            self.cumulate or identification.multiple != 1 or identification.flip
        ):
            raise InputError(
                "model.multiplier is a ratio of sums already: leave out cumulate, and the "
                "identification's shock_size and flip."
            )
        if model.current and not identification.external:
            raise InputError("model.current needs an external series. Without, the scheme sets it.")
        if keys and not identification.unit and identification.shock_size is None:
            unit = identification.model_copy(update={"shock_size": "unit"})
            object.__setattr__(self, "identification", unit)

    @model_validator(mode="after")
    def _match_posterior(self) -> Self:
        model, identification = self.model, self.identification
        if model.prior and identification.external:
            raise InputError(
                f"model.prior: the scheme {identification.scheme} has no posterior here. Leave the "
                "prior out, or list the external series first among the variables, with cholesky."
            )
        if model.prior and identification.traits.exogenous:
            raise InputError("model.prior: dynamic multipliers have no posterior here.")
        if self.kind.posterior_only and model.estimator != "var":
            key = "model.prior" if model.prior else f"the scheme {identification.scheme}"
            raise InputError(f"{key} needs model.estimator var: projections have no posterior.")
        check_restrictions(identification.restrictions or {}, self.horizon)
        return self

    @model_validator(mode="after")
    def _match_kind(self) -> Self:
        self._match_applied_keys()
        model, identification = self.model, self.identification
        if (remedy := identification.traits.not_in_a_var) and not self.kind.single_equation:
            raise InputError(
                f"identification.scheme: {identification.scheme} needs model.estimator lp. In a "
                f"VAR, {remedy}."
            )
        if self.kind.single_equation and not identification.unit:
            raise InputError(
                f"identification.shock_size: {self.kind.label} have no shock of "
                "one standard deviation. Give a number, such as 0.25, or unit."
            )
        changed = model.sample == "longest" or model.long_differences or not model.lag_augmented
        augmentable = identification.external or model.lag_augmented
        if (changed and not self.kind.single_equation) or not augmentable:
            raise InputError(
                "model: sample, long_differences and lag_augmented apply only to projections on an "
                "external series."
            )
        return self

    def by_state(self, shocks: tuple[str, ...]) -> tuple[str, ...]:
        """Each state is a shock of its own, and so is their difference."""
        if self.state is None:
            return shocks
        return tuple(name for shock in shocks for name in state_names(shock))

    def shock_names(
        self,
        variables: tuple[str, ...],
        external: str | None = None,
        exogenous: tuple[str, ...] = (),
    ) -> tuple[str, ...]:
        """The shocks of a model in these series. Checks every name that the keys above use."""
        settings = self.identification
        if settings.external != (external is not None):
            raise InputError(
                "the key external, and the identification observed or instrument, go together."
            )
        policy = settings.policy or variables[0]
        default = exogenous if settings.traits.exogenous else variables
        if not exogenous and (settings.traits.exogenous or self.model.exogenous_lags):
            raise InputError(
                "model.exogenous_lags, and the identification exogenous, need series under the key "
                "exogenous."
            )
        if external is not None:
            default = (policy if "policy" in settings.traits.keys else external,)
        if settings.restrictions:
            default = restricted_shocks(settings.restrictions, variables)
        key = "identification.shocks" if settings.equations is None else "identification.equations"
        given = settings.shocks if settings.equations is None else settings.equations
        shocks = tuple(default if given is None else given)
        if len(shocks) != len(default):
            raise InputError(f"{key} has {len(shocks)} entries, for {len(default)} shock(s).")
        uses = [
            ("cumulate", self.cumulate, variables),
            ("identification.flip", settings.flip, shocks),
        ]
        uses += [
            (f"{key}.{name}", held, variables) for name, held in (settings.equations or {}).items()
        ]
        uses += [("identification.policy", [policy], variables)]
        if self.model.prior:
            uses += [("model.prior.centre", list(self.model.prior.centre), variables)]
        for where, names, choices in uses:
            for name in names:
                with about(where):
                    check_name(name, choices, "name")
        return shocks


class CovarianceSettings(Section):
    """The asymptotic covariance."""

    method: Literal["standard", "sieve", "robust", "hac"] = "standard"
    """`standard` is the delta method for a VAR and Jordà's Proposition 2 for projections; `sieve`
    is his Proposition 1 for a VAR; `robust` allows for heteroskedasticity, and is the standard with
    an external series; `hac` is Newey and West's, for projections on an external series."""
    bandwidth: Annotated[Whole, Field(ge=0, le=2000)] | None = None
    """For `hac`: the last autocovariance that gets a weight. Omitted: the horizon plus one."""
    cluster: Literal["time", "unit"] = "time"
    """For a panel: the errors of one period may be correlated, or those of one unit."""

    @model_validator(mode="after")
    def _refuse_idle_bandwidth(self) -> Self:
        if self.bandwidth is not None and self.method != "hac":
            raise InputError("bandwidth applies only to the method hac.")
        if self.cluster == "unit" and self.method == "hac":
            raise InputError(
                "clusters by unit allow for any autocorrelation already: leave hac out."
            )
        return self
