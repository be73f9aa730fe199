"""Where forecast bands are measured. The Snakefile reads this, so no NumPy here."""

from evidence.processes import REPORTED, as_given, growth
from evidence.wrong_models import WRONG_MODELS

SEED, SAMPLES = 32_2026, 500
HORIZONS = {1: 4, 4: 8, 12: 12}
"""By the number of periods in a year."""

FIRST_ORIGIN, LAST_ORIGIN = "1985Q1", "2017Q4"
HISTORY = "history"
HISTORY_VARIABLES = growth("GDPC1", "GDPCTPI", scale=400) | as_given("UNRATE", "FEDFUNDS")

_WRONG = [name for name, model in WRONG_MODELS.items() if model.use == "reporting"]
FORECAST_CASES = {f"forecast-{name}": name for name in (*REPORTED, *_WRONG, HISTORY)}
