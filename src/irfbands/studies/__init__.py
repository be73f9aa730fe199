"""Coverage studies, on the very functions that users run."""
