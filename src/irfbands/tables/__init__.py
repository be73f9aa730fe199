"""The tidy tables of an analysis, one module for each stage."""
