"""The `irfbands` command."""
