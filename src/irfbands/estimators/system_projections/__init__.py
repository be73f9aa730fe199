"""Local projections of the whole system, identified as a VAR is (Jordà 2009)."""
