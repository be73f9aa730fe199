"""The draw methods of a VAR."""

from irfbands.estimators.request import Request
from irfbands.estimators.var import bias
from irfbands.estimators.var.assembly import standard_fit
from irfbands.estimators.var.bootstrap import bias_corrected, bootstrap_after_bootstrap, residual
from irfbands.estimators.var.mirroring import mirror, mirror_percentile, mirror_percentile_bc
from irfbands.estimators.var.percentile_t import percentile_t_from
from irfbands.estimators.var.posterior import posterior
from irfbands.estimators.var.samples import resampled_world
from irfbands.estimators.var.studentized import mirror_studentized
from irfbands.estimators.world import World
from irfbands.uncertainty.draws import Draws

__all__ = [
    "bias_corrected",
    "bootstrap_after_bootstrap",
    "mirror",
    "mirror_percentile",
    "mirror_percentile_bc",
    "mirror_studentized",
    "percentile_t",
    "posterior",
    "posterior_gaussian",
    "posterior_importance",
    "residual",
    "world",
]

# They differ in the sampler, which the scheme picks by the method's name.
posterior_importance = posterior_gaussian = posterior


def percentile_t(request: Request) -> Draws:
    return percentile_t_from(request, bias.bias_corrected(standard_fit(request)))


def world(request: Request) -> World:
    return resampled_world(request, bias.bias_corrected(standard_fit(request)))
