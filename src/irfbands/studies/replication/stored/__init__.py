"""The run of the replication that comes with the package."""
