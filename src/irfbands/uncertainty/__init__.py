"""The forms that uncertainty takes, and the random numbers behind it, whatever the estimator."""
