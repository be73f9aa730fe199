"""Which combinations of settings are valid, and why the others are not."""

from collections.abc import Iterator, Sequence
from math import ceil

from irfbands import limits
from irfbands.bands.registry import BAND_METHODS
from irfbands.config.bands import BandSettings
from irfbands.config.draws import Sampling
from irfbands.config.figures import FigureSettings
from irfbands.config.model import CovarianceSettings, Specification
from irfbands.config.restrictions import Inference, PathName
from irfbands.config.section import check_name
from irfbands.draws.registry import DRAW_METHODS
from irfbands.errors import InputError, about


def check_covariance(specification: Specification, covariance: CovarianceSettings) -> None:
    if covariance.method == "sieve" and specification.model.estimator == "lp":
        raise InputError(
            "covariance.method: sieve is for a VAR. For projections, standard is its counterpart."
        )


def check_draws(
    specification: Specification, covariance: CovarianceSettings, method: str, sampling: Sampling
) -> None:
    model, scheme = specification.model, specification.identification.scheme
    traits, projections = DRAW_METHODS[method], model.estimator == "lp"
    if model.estimator not in traits.estimators:
        usable = ", ".join(name for name, each in DRAW_METHODS.items() if "lp" in each.estimators)
        raise InputError(
            f"draws.methods: {method} works on a VAR's coefficients, which projections do not "
            f"have. Use one of: {usable}."
        )
    if scheme not in traits.schemes:
        raise InputError(
            f"draws.methods: {method} does not work with the identification {scheme}; it needs "
            f"{' or '.join(traits.schemes)}."
        )
    if traits.pivotal and not projections and covariance.method != "sieve":
        raise InputError(
            f"draws.methods: {method} divides by each draw's covariance, and a VAR's is singular "
            "unless covariance.method is sieve."
        )
    if sampling.block_length is not None and sampling.innovations != "block":
        raise InputError("draws.block_length applies only when draws.innovations is block.")
    if traits.bayesian:
        return
    if sampling.reselect_lags and isinstance(model.lags, int):
        raise InputError("draws.reselect_lags needs a criterion, such as aic, in model.lags.")
    if sampling.reselect_lags and (projections or traits.pivotal):
        raise InputError("draws.reselect_lags does not work with projections or percentile_t.")
    if sampling.initial == "random" and (model.trend == "ct" or model.seasonal):
        raise InputError(
            "draws.initial: random initial values do not fit a trend or seasonal dummies, which "
            "are tied to their dates. Use observed."
        )


def check_bands(specification: Specification, sources: Sequence[str], bands: BandSettings) -> None:
    """A band must suit every draw method listed. The asymptotic source gets those that suit it."""
    if bands.horizons and bands.horizons[1] > specification.horizon:
        raise InputError(f"bands.horizons ends beyond the horizon, {specification.horizon}.")
    for method in bands.methods:
        band = BAND_METHODS[method]
        if not sources and not band.gaussian:
            raise InputError(f"bands.methods: {method} needs draws, and draws.methods is empty.")
        for source in sources:
            draws, reason = DRAW_METHODS[source], None
            if method == "wald" and (not draws.wald or specification.model.estimator == "lp"):
                reason = "it ranks plain or bias-corrected draws of a VAR. Use wald_paths"
            elif draws.bayesian and not band.bayesian:
                reason = "it mirrors a sampling distribution, and a posterior is none"
            elif draws.weighted and not band.weighted:
                reason = "it counts paths, and these are weighted"
            if reason:
                raise InputError(f"bands.methods: {method} does not suit {source}, since {reason}.")


def check_names(
    specification: Specification,
    inference: Inference,
    figures: FigureSettings,
    variables: tuple[str, ...],
) -> tuple[str, ...]:
    """Check each variable, shock and horizon that the settings name. Returns the shocks."""
    shocks = specification.shock_names(variables)
    for key, path in _named_paths(inference, figures):
        with about(key):
            check_name(path.response, variables, "response")
            check_name(path.shock, shocks, "shock")
            horizons = getattr(path, "horizons", None)
            if horizons and horizons[1] > specification.horizon:
                raise InputError(f"horizons ends beyond the horizon, {specification.horizon}.")
    with about("figures.shocks"):
        for shock in figures.shocks or ():
            check_name(shock, shocks, "shock")
    if taken := {"joint", "cumulative"} & set(inference.tests):
        raise InputError(f"tests: the name '{taken.pop()}' belongs to a test that is always run.")
    return shocks


def check_sizes(
    specification: Specification,
    variables: int,
    shocks: int,
    draws: int | None,
    bands: BandSettings,
) -> None:
    lags = specification.model.lags
    limits.check_states(
        variables, lags if isinstance(lags, int) else specification.model.max_lags or 1
    )
    if draws is None:
        return
    cells = (specification.horizon + 1) * variables * shocks
    limits.check_numbers(draws * cells, "The draws", "Use fewer draws, variables or horizons.")
    first, last = bands.horizons or (0, specification.horizon)
    paths = {"path": 1, "shock": variables, "all": variables * shocks}[bands.family]
    family, level = paths * (last - first + 1), max(bands.levels)
    needed = ceil(2 * family / (1 - level) - 1e-6)
    if draws < needed and any(method.startswith("bonferroni") for method in bands.methods):
        raise InputError(
            f"draws.n: a Bonferroni band over {family} cells at level {level:g} needs at least "
            f"{needed:,} draws, or its tails lie beyond the last one; there are {draws:,}."
        )


def _named_paths(inference: Inference, figures: FigureSettings) -> Iterator[tuple[str, PathName]]:
    for path in figures.paths:
        yield "figures.paths", path
    for kind, hypotheses in (("tests", inference.tests), ("anchors", inference.anchors)):
        for name, restrictions in hypotheses.items():
            for restriction in restrictions:
                for term in restriction.terms():
                    yield f"{kind}.{name}", term
