"""What the report calls the model."""

from irfbands.estimators.var.wording import NAME, terms

__all__ = ["NAME", "terms"]
