"""What the report calls the model."""

from irfbands.estimators.applied_projections.wording import NAME, terms

__all__ = ["NAME", "terms"]
