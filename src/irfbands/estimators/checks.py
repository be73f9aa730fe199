"""What to look at before trusting a model, whatever the estimator."""

from collections.abc import Iterable, Iterator
from typing import Protocol

from irfbands.base.lookup import module_for
from irfbands.estimators.estimate import Estimate
from irfbands.estimators.first_stage import FirstStages
from irfbands.uncertainty.diagnostic import Diagnostic


class ChecksModule(Protocol):
    def checks(self, estimate: Estimate) -> Iterable[Diagnostic]:
        """It warns where a check fails."""

    def first_stages(self, estimate: Estimate) -> FirstStages:
        """None without an instrument."""


def diagnostics(estimate: Estimate) -> Iterator[Diagnostic]:
    yield from _module(estimate).checks(estimate)


def first_stages(estimate: Estimate) -> FirstStages:
    return _module(estimate).first_stages(estimate)


def _module(estimate: Estimate) -> ChecksModule:
    return module_for("irfbands.estimators.{}.checks", estimate.folder)
