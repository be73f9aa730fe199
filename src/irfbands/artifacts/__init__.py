"""Parquet in and out, with provenance."""
