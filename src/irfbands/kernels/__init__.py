"""Compiled loops behind plain functions. `lanes` describes the layout that they share."""
