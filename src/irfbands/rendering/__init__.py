"""Figures, tables and the report, from tidy tables alone."""
