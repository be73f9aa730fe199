"""The rules for a model, its identification and its covariance."""

from typing import TYPE_CHECKING

from irfbands.base.errors import InputError, about
from irfbands.config.methods import KINDS, SCHEMES, ModelKind
from irfbands.config.section import check_name
from irfbands.config.signs import check_restrictions, check_zeros

if TYPE_CHECKING:
    from irfbands.config.model import (
        CovarianceSettings,
        IdentificationSettings,
        ModelSettings,
        Specification,
    )


def check_model(model: "ModelSettings") -> None:
    if model.max_lags is not None and isinstance(model.lags, int):
        raise InputError("max_lags applies only when lags is a criterion, such as aic.")
    if model.seasonal and model.trend == "n" and model.estimator != "vecm":
        raise InputError("seasonal dummies need a constant: set trend to c or ct.")
    if model.effects and model.trend == "n":
        raise InputError("a panel's unit effects are constants: set trend to c or ct.")
    if model.effects == "unit_and_time" and (model.trend == "ct" or model.seasonal):
        raise InputError("time effects take the place of a trend and of seasonal dummies.")
    if model.exogenous_lags > (model.lags if isinstance(model.lags, int) else 1):
        raise InputError(
            f"exogenous_lags needs lags to be a number, at least {model.exogenous_lags}."
        )


def check_identification(settings: "IdentificationSettings") -> None:
    if settings.multiple == 0:
        raise InputError("shock_size is 0, which would leave no shock.")
    if settings.policy is not None and not settings.traits.instrumented:
        raise InputError("policy applies only to the scheme instrument.")
    _check_own_keys(settings)
    if settings.equations is not None and settings.shocks is not None:
        raise InputError("the equations name the shocks: leave out shocks.")
    if settings.shocks is not None and len(set(settings.shocks)) < len(settings.shocks):
        raise InputError("shocks has a name twice.")
    if settings.traits.set_identified and (
        settings.shocks or settings.flip or settings.signs != "likelihood"
    ):
        raise InputError(
            "the restrictions name the shocks and give their signs: leave out shocks, flip and "
            "signs."
        )
    if settings.traits.set_identified and settings.unit:
        raise InputError(
            "a set-identified shock has one standard deviation. Its impact on any variable may "
            "be near zero, so responses per unit can be unbounded. Leave shock_size out."
        )


def _check_own_keys(settings: "IdentificationSettings") -> None:
    needs = settings.traits.needs
    for key in dict.fromkeys(x for traits in SCHEMES.values() for x in traits.needs + traits.takes):
        owners = [name for name, traits in SCHEMES.items() if key in traits.needs + traits.takes]
        if getattr(settings, key) is not None and settings.scheme not in owners:
            raise InputError(f"scheme {' or '.join(owners)} and the key {key} go together.")
    if needs and all(getattr(settings, key) is None for key in needs):
        raise InputError(f"scheme {settings.scheme} and the key {' or '.join(needs)} go together.")


def check_projection_keys(specification: "Specification") -> None:
    model, identification, keys = (
        specification.model,
        specification.identification,
        specification.projection_keys,
    )
    if keys and model.estimator != "lp":
        raise InputError(f"{keys[0]} needs projections. Set model.estimator to lp.")
    if (
        specification.kind.single_equation
        and identification.scheme not in specification.kind.schemes
    ):
        raise InputError(
            f"identification.scheme: {keys[0]} works with {', '.join(specification.kind.schemes)}, "
            f"and not with {identification.scheme}."
        )
    if identification.traits.exogenous and (model.estimator != "var" or not identification.unit):
        raise InputError(
            "identification.scheme: exogenous is for a VAR, and for a shock_size of unit or a "
            "number. In projections, put the series under external, with the scheme observed."
        )
    if model.multiplier and not identification.traits.instrumented:
        raise InputError("model.multiplier needs identification.scheme: instrument.")
    if model.multiplier and (
        specification.cumulate or identification.multiple != 1 or identification.flip
    ):
        raise InputError(
            "model.multiplier is a ratio of sums already: leave out cumulate, and the "
            "identification's shock_size and flip."
        )
    if model.current and not identification.external:
        raise InputError("model.current needs an external series. Without, the scheme sets it.")


def check_posterior(specification: "Specification") -> None:
    model, identification = specification.model, specification.identification
    if model.prior and identification.external:
        raise InputError(
            f"model.prior: the scheme {identification.scheme} has no posterior here. Leave the "
            "prior out, or list the external series first among the variables, with cholesky."
        )
    if model.prior and identification.traits.exogenous:
        raise InputError("model.prior: dynamic multipliers have no posterior here.")
    if specification.kind.posterior_only and model.estimator != "var":
        key = "model.prior" if model.prior else f"the scheme {identification.scheme}"
        raise InputError(f"{key} needs model.estimator var: projections have no posterior.")
    check = check_restrictions if identification.traits.set_identified else check_zeros
    check(identification.restrictions or {}, specification.horizon)


def check_estimator(specification: "Specification") -> None:
    model, identification = specification.model, specification.identification
    if (remedy := identification.traits.not_in_a_var) and not specification.kind.single_equation:
        raise InputError(
            f"identification.scheme: {identification.scheme} needs model.estimator lp. In a "
            f"VAR, {remedy}."
        )
    if specification.kind.single_equation and not identification.unit:
        raise InputError(
            f"identification.shock_size: {specification.kind.label} have no shock of "
            "one standard deviation. Give a number, such as 0.25, or unit."
        )
    if model.sample == "longest" and model.estimator != "lp":
        raise InputError("model.sample applies only to projections, with model.estimator lp.")
    if model.long_differences and not specification.kind.single_equation:
        raise InputError(
            "model.long_differences applies only to projections on an external series, or with "
            "controls, a state or a panel."
        )
    if not (model.lag_augmented or specification.augmentable):
        raise InputError(
            "model.lag_augmented applies only to projections on an external series, and to single "
            "equations under the scheme none whose lags a criterion chooses."
        )


def check_current(
    specification: "Specification", variables: tuple[str, ...], controls: tuple[str, ...]
) -> None:
    identification = specification.identification
    with about("model.current"):
        for name in specification.model.current:
            check_name(name, (*variables, *controls), "variable or control")
            if identification.traits.instrumented and name == (
                identification.policy or variables[0]
            ):
                raise InputError(f"'{name}' is the policy variable, which the shock must move.")


def check_covariance_keys(covariance: "CovarianceSettings") -> None:
    if covariance.bandwidth is not None and covariance.method != "hac":
        raise InputError("bandwidth applies only to the method hac.")
    if covariance.cluster == "unit" and covariance.method == "hac":
        raise InputError("clusters by unit allow for any autocorrelation already: leave hac out.")


def check_covariance(kind: ModelKind, covariance: "CovarianceSettings") -> None:
    if covariance.method not in kind.covariances:
        suited = [each.label for each in KINDS.values() if covariance.method in each.covariances]
        raise InputError(
            f"covariance.method: {covariance.method} is for {' or '.join(suited)}, and not for "
            f"{kind.label}. Use {' or '.join(kind.covariances)}."
        )
