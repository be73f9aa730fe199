"""Which combinations of settings are valid, and why the others are not."""

from collections.abc import Sequence
from math import ceil

from irfbands.bands.registry import BAND_METHODS
from irfbands.base import limits
from irfbands.base.errors import InputError
from irfbands.config.bands import BandSettings
from irfbands.config.draws import Sampling
from irfbands.config.methods import DRAW_METHODS, SOURCES
from irfbands.config.model import CovarianceSettings, Specification

_DESIGNS = {
    "var": "a VAR",
    "lp": "local projections",
    "proxy_var": "a proxy VAR",
    "shock_lp": "projections on an external series",
}


def check_covariance(specification: Specification, covariance: CovarianceSettings) -> None:
    needs = {"sieve": "var", "hac": "shock_lp"}.get(covariance.method, specification.design)
    if needs != specification.design:
        raise InputError(
            f"covariance.method: {covariance.method} is for {_DESIGNS[needs]}, and not for "
            f"{_DESIGNS[specification.design]}. Use standard or robust."
        )


def check_draws(
    specification: Specification, covariance: CovarianceSettings, method: str, sampling: Sampling
) -> None:
    design, scheme, traits = (
        specification.design,
        specification.identification.scheme,
        DRAW_METHODS[method],
    )
    if design not in traits.designs:
        suited = " or ".join(_DESIGNS[name] for name in traits.designs)
        usable = ", ".join(name for name, each in DRAW_METHODS.items() if design in each.designs)
        raise InputError(
            f"draws.methods: {method} is defined for {suited}, and not for {_DESIGNS[design]}. "
            f"Use one of: {usable}."
        )
    if scheme not in traits.schemes:
        raise InputError(
            f"draws.methods: {method} does not work with the identification {scheme}; it needs "
            f"{' or '.join(traits.schemes)}."
        )
    if traits.pivotal and design == "var" and covariance.method != "sieve":
        raise InputError(
            f"draws.methods: {method} divides by each draw's covariance, and a VAR's is singular "
            "unless covariance.method is sieve."
        )
    if not traits.bayesian:
        _check_resampling(specification, method, sampling.resolved(method, specification))


def _check_resampling(specification: Specification, method: str, sampling: Sampling) -> None:
    model, design = specification.model, specification.design
    innovations = sampling.innovations
    if sampling.block_length is not None and innovations != "block":
        raise InputError("draws.block_length applies only when draws.innovations is block.")
    if design == "proxy_var" and innovations == "wild":
        raise InputError(
            "draws.innovations: the wild bootstrap is invalid for a proxy VAR. It flips the "
            "residual and the instrument together, so their product, which identifies the shock, "
            "never varies (Jentsch and Lunsford 2019). Use block."
        )
    if design == "proxy_var" and innovations == "garch":
        raise InputError(
            "draws.innovations: garch would part the residuals from the instrument. Use block."
        )
    if sampling.reselect_lags and isinstance(model.lags, int):
        raise InputError("draws.reselect_lags needs a criterion, such as aic, in model.lags.")
    if sampling.reselect_lags and (design != "var" or DRAW_METHODS[method].pivotal):
        raise InputError(
            "draws.reselect_lags does not work with projections, a proxy VAR or percentile_t."
        )
    if sampling.initial == "random" and (model.trend == "ct" or model.seasonal):
        raise InputError(
            "draws.initial: random initial values do not fit a trend or seasonal dummies, which "
            "are tied to their dates. Use observed."
        )


def check_bands(design: str | None, sources: Sequence[str], bands: BandSettings) -> None:
    """A band must suit every draw method listed. The asymptotic source gets those that suit it."""
    for method in bands.methods:
        band = BAND_METHODS[method]
        if not sources and not band.gaussian:
            raise InputError(f"bands.methods: {method} needs draws, and the analysis has none.")
        for source in sources:
            draws, reason = SOURCES[source], None
            if method == "wald" and (not draws.wald or design != "var"):
                reason = "it ranks plain or bias-corrected draws of a VAR. Use wald_paths"
            elif draws.bayesian and not band.bayesian:
                reason = "it mirrors a sampling distribution, and a posterior is none"
            elif draws.weighted and not band.weighted:
                reason = "it counts paths, and these are weighted"
            if reason:
                raise InputError(f"bands.methods: {method} does not suit {source}, since {reason}.")


def check_sizes(
    specification: Specification,
    variables: int,
    shocks: int,
    draws: int | None,
    bands: BandSettings,
) -> None:
    model = specification.model
    limits.check_states(
        variables, model.lags if isinstance(model.lags, int) else model.max_lags or 1
    )
    first, last = bands.window(specification.horizon)
    if draws is None:
        return
    cells = (specification.horizon + 1) * variables * shocks
    limits.check_numbers(draws * cells, "The draws", "Use fewer draws, variables or horizons.")
    paths = {"path": 1, "shock": variables, "all": variables * shocks}[bands.family]
    family, level = paths * (last - first + 1), max(bands.levels)
    needed = ceil(2 * family / (1 - level) - 1e-6)
    if draws < needed and any(method.startswith("bonferroni") for method in bands.methods):
        raise InputError(
            f"draws.n: a Bonferroni band over {family} cells at level {level:g} needs at least "
            f"{needed:,} draws, or its tails lie beyond the last one; there are {draws:,}."
        )
