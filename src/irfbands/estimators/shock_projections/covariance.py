"""The asymptotic covariance of projections on an external series."""

from irfbands.estimators.applied_projections.covariance import covariance

__all__ = ["covariance"]
