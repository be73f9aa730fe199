"""The asymptotic covariance of the responses, across all responses and horizons."""
