"""The setups of the papers' Monte Carlo studies. The Snakefile reads them, so no NumPy here."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import product
from typing import Any

PHIS = (-0.95, -0.9, -0.5, 0.0, 0.5, 0.9, 0.95, 1.0)
ALPHAS = {
    1: (-1.0, -0.8, -0.5, -0.3, 0.0, 0.1, 0.3, 0.5, 0.7, 0.9, 0.95, 0.99, 1.0),
    2: (-0.7, -0.6, -0.5, -0.3, 0.0, 0.1, 0.3, 0.5, 0.6, 0.65, 0.69, 0.7),
}
"""By the true lag order."""
OTHER_ERRORS = ("skewed", "fat_tailed", "bimodal")
JORDA_COLUMNS = ("GDPCTPI", "UNRATE", "FEDFUNDS")

_DRAWS = 2000
_GRABOWSKI_MAX_LAGS = 8  # the paper does not give its own


@dataclass(frozen=True)
class Setup:
    name: str
    """The paper, and then ever finer parts of it, joined by underscores."""
    experiment: str
    """The module of `experiments` whose `run` computes it."""
    published: int
    """The paper's number of replications."""
    arguments: Mapping[str, Any] = field(default_factory=dict)
    quick: bool = False
    """Whether it takes seconds, and so is always run in full and in one shard."""

    def twin(self) -> "Setup | None":
        """The same design with the lag order known, if the two share outcomes."""
        if self.experiment != "lutkepohl" or not self.arguments["max_lags"]:
            return None
        known = {**self.arguments, "max_lags": None}
        return next((each for each in SETUPS.values() if each.arguments == known), None)

    def belongs_to(self, part: str) -> bool:
        return f"{self.name}_".startswith(f"{part}_")


def _lutkepohl() -> Iterator[Setup]:
    def setup(name: object, **arguments: object) -> Setup:
        return Setup(f"lutkepohl_{name}", "lutkepohl", 2000, {"draws": _DRAWS, **arguments})

    settings = product((True, False), (10, 20), ((50, 10), (100, 12), (200, 14)))
    for table, (chosen, horizon, (rows, most)) in zip((1, *range(4, 15)), settings, strict=True):
        yield setup(table, phis=PHIS, rows=rows, horizon=horizon, max_lags=most if chosen else None)
    settings = product((True, False), (12, 24), ((200, 8), (400, 10)))
    for table, (chosen, horizon, (rows, most)) in zip((2, *range(15, 22)), settings, strict=True):
        yield setup(table, phis=None, rows=rows, horizon=horizon, max_lags=most if chosen else None)
    for errors in OTHER_ERRORS:  # the setup of Table 1
        yield setup(f"errors_{errors}", phis=PHIS, rows=50, horizon=10, max_lags=10, errors=errors)


def _grabowski() -> Iterator[Setup]:
    for order, lags, rows in product(("known", "estimated"), (1, 2), (30, 50, 100, 200, 1000)):
        most = _GRABOWSKI_MAX_LAGS if order == "estimated" else None
        arguments = {
            "draws": _DRAWS,
            "alphas": ALPHAS[lags],
            "lags": lags,
            "rows": rows,
            "max_lags": most,
        }
        yield Setup(f"grabowski_{order}_p{lags}_T{rows}", "grabowski", 2000, arguments)


SETUPS = {
    setup.name: setup
    for setup in (
        *_lutkepohl(),
        *_grabowski(),
        Setup("jorda", "jorda", 1000, quick=True),
        Setup("sims_zha_coverage", "sims_zha", 600, {"draws": 400}, quick=True),
        # One replication repeats the paper's whole calculation, which has 1,000 samples.
        Setup("sims_zha_ar1", "ar1", 100, quick=True),
    )
}
PAPERS = ("lutkepohl", "grabowski", "jorda", "sims_zha")
PARTS = (
    *PAPERS,
    "lutkepohl_errors",
    *(
        f"grabowski_{order}{lags}"
        for order in ("known", "estimated")
        for lags in ("", "_p1", "_p2")
    ),
    *(name for name in SETUPS if name not in PAPERS),
)
"""What a config may name."""

CHECKED = ("lutkepohl_10", "grabowski_known_p1_T50", "jorda", "sims_zha_ar1")
CHECK_REPLICATIONS = 200
