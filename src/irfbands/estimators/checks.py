"""What to look at before trusting a model, whatever the estimator."""

from collections.abc import Iterable, Iterator
from typing import Protocol

from irfbands.base.lookup import module_for
from irfbands.estimators.estimate import Estimate
from irfbands.uncertainty.diagnostic import Diagnostic


class ChecksModule(Protocol):
    def checks(self, estimate: Estimate) -> Iterable[Diagnostic]:
        """It warns where a check fails."""


def diagnostics(estimate: Estimate) -> Iterator[Diagnostic]:
    own: ChecksModule = module_for("irfbands.estimators.{}.checks", estimate.folder)
    yield from own.checks(estimate)
