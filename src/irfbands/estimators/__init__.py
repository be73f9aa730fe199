"""From the series to the responses and their uncertainty.

Each estimator is a folder whose module `estimator` has a subclass of `estimator.Estimator`. The
modules beside the folders hold what all estimators share.
"""
