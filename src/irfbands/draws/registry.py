"""The draw methods. Each is named by its import path, so reading a config loads no numerics."""

from dataclasses import dataclass

RECOMMENDED = {
    "var": "mirror_studentized",
    "lp": "bias_corrected",
    "proxy_var": "mirror_studentized",
    "shock_lp": "percentile_t",
}
"""For each design."""


@dataclass(frozen=True)
class DrawMethod:
    function: str
    """Takes a `Request` and returns `Draws`."""
    label: str
    designs: tuple[str, ...] = ("var",)
    schemes: tuple[str, ...] = ("none", "cholesky", "long_run", "a0", "observed", "instrument")
    bayesian: bool = False
    weighted: bool = False
    wald: bool = False
    """Whether VAR draws carry the Wald distance of their parameters."""
    pivotal: bool = False
    """Whether the draws give critical values for statistics on the asymptotic covariance."""


_VARS = ("var", "proxy_var")

DRAW_METHODS = {
    "residual": DrawMethod(
        "irfbands.draws.bootstrap:residual", "residual bootstrap", (*_VARS, "lp"), wald=True
    ),
    "bias_corrected": DrawMethod(
        "irfbands.draws.bootstrap:bias_corrected",
        "bias-corrected bootstrap",
        (*_VARS, "lp"),
        wald=True,
    ),
    "bootstrap_after_bootstrap": DrawMethod(
        "irfbands.draws.bootstrap:bootstrap_after_bootstrap", "bootstrap after bootstrap", wald=True
    ),
    "mirror": DrawMethod("irfbands.draws.mirroring:mirror", "mirrored bootstrap"),
    "mirror_percentile": DrawMethod(
        "irfbands.draws.mirroring:mirror_percentile", "percentile-mirrored bootstrap"
    ),
    "mirror_percentile_bc": DrawMethod(
        "irfbands.draws.mirroring:mirror_percentile_bc", "percentile-mirrored, bias-corrected"
    ),
    "mirror_studentized": DrawMethod(
        "irfbands.draws.studentized:mirror_studentized", "studentised mirror bootstrap", _VARS
    ),
    "percentile_t": DrawMethod(
        "irfbands.draws.percentile_t:percentile_t",
        "percentile-t bootstrap",
        ("var", "lp", "shock_lp"),
        schemes=("none", "cholesky", "long_run", "observed", "instrument"),
        pivotal=True,
    ),
    "posterior": DrawMethod("irfbands.draws.posterior:posterior", "posterior", bayesian=True),
    "posterior_importance": DrawMethod(
        "irfbands.draws.posterior:posterior_importance",
        "posterior, importance-sampled",
        schemes=("a0",),
        bayesian=True,
        weighted=True,
    ),
    "posterior_gaussian": DrawMethod(
        "irfbands.draws.posterior:posterior_gaussian",
        "posterior, Gaussian approximation",
        schemes=("a0",),
        bayesian=True,
    ),
}

SOURCES = DRAW_METHODS | {
    "imported": DrawMethod("", "imported draws", designs=()),
    "imported_posterior": DrawMethod("", "imported posterior", designs=(), bayesian=True),
}
"""With the draws that come from other software."""
