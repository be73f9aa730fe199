"""The checks of projections are those of the first one, which is a VAR."""

from irfbands.estimators.var.checks import checks

__all__ = ["checks"]
