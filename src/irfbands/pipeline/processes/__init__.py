"""The processes of a run: how they start, how many there are, and how they end."""
