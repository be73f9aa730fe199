"""What the report calls the model."""

from irfbands.estimators.var.wording import NAME, manners, terms

__all__ = ["NAME", "manners", "terms"]
