"""The checks are those of the VAR."""

from irfbands.estimators.var.checks import checks, first_stages

__all__ = ["checks", "first_stages"]
