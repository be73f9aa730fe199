"""What the report calls the model."""

from irfbands.estimators.applied_projections.wording import NAME, manners, terms

__all__ = ["NAME", "manners", "terms"]
