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
        "irfbands.estimators.var.bootstrap:residual",
        "residual bootstrap",
        (*_VARS, "lp"),
        wald=True,
    ),
    "bias_corrected": DrawMethod(
        "irfbands.estimators.var.bootstrap:bias_corrected",
        "bias-corrected bootstrap",
        (*_VARS, "lp"),
        wald=True,
    ),
    "bootstrap_after_bootstrap": DrawMethod(
        "irfbands.estimators.var.bootstrap:bootstrap_after_bootstrap",
        "bootstrap after bootstrap",
        wald=True,
    ),
    "mirror": DrawMethod("irfbands.estimators.var.mirroring:mirror", "mirrored bootstrap"),
    "mirror_percentile": DrawMethod(
        "irfbands.estimators.var.mirroring:mirror_percentile", "percentile-mirrored bootstrap"
    ),
    "mirror_percentile_bc": DrawMethod(
        "irfbands.estimators.var.mirroring:mirror_percentile_bc",
        "percentile-mirrored, bias-corrected",
    ),
    "mirror_studentized": DrawMethod(
        "irfbands.estimators.var.studentized:mirror_studentized",
        "studentised mirror bootstrap",
        _VARS,
    ),
    "percentile_t": DrawMethod(
        "irfbands.estimators.var.percentile_t:percentile_t",
        "percentile-t bootstrap",
        ("var", "lp", "shock_lp"),
        schemes=("none", "cholesky", "long_run", "observed", "instrument"),
        pivotal=True,
    ),
    "posterior": DrawMethod(
        "irfbands.estimators.var.posterior:posterior", "posterior", bayesian=True
    ),
    "posterior_importance": DrawMethod(
        "irfbands.estimators.var.posterior:posterior_importance",
        "posterior, importance-sampled",
        schemes=("a0",),
        bayesian=True,
        weighted=True,
    ),
    "posterior_gaussian": DrawMethod(
        "irfbands.estimators.var.posterior:posterior_gaussian",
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
