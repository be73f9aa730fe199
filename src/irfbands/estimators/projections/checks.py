"""The checks of projections. The first of them is a VAR."""

from collections.abc import Iterator

from irfbands.estimators.estimate import Estimate
from irfbands.estimators.influence import warn_of_dummies
from irfbands.estimators.var import checks as var
from irfbands.estimators.var.checks import first_stages
from irfbands.uncertainty.diagnostic import Diagnostic

__all__ = ["checks", "first_stages"]


def checks(estimate: Estimate) -> Iterator[Diagnostic]:
    warn_of_dummies(estimate.design)
    return var.checks(estimate)
