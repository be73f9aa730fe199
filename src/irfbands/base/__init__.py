"""Errors, notes, limits, array types and atomic files: what every layer may use."""
