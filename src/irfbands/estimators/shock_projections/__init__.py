"""Local projections on an observed shock, or on a variable that an external series instruments."""
