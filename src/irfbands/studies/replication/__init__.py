"""The Monte Carlo studies and figures of the four papers, against their printed values."""

from pathlib import Path

PUBLISHED = Path(__file__).with_name("published")
