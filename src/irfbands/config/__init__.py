"""The settings, one module for each part of an analysis."""
