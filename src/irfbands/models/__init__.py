"""Reduced-form models: VARs and local projections, lag choice and bias correction."""
