"""From paths or a covariance to the limits of a band."""
