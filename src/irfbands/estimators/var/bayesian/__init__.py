"""Draws from a VAR's posterior."""
