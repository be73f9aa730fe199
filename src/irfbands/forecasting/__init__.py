"""Forecast paths of a fitted VAR and of its draws, and scenarios for them."""
