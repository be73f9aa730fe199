"""The Monte Carlo studies and figures of the four papers, against their printed values."""
