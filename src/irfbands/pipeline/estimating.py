"""What the stage `estimate_model` computes."""

from typing import Any

from irfbands.config.model import Specification
from irfbands.data.sample import Sample
from irfbands.estimators.model import estimate_sample
from irfbands.tables.estimates import estimate_tables


def estimated(sample: Sample, specification: Specification) -> dict[str, Any]:
    estimate = estimate_sample(sample, specification)
    return {"model": estimate, **estimate_tables(estimate)}
