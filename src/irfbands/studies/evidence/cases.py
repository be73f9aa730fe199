"""The designs on which the recommended bands are judged.

The Snakefile imports this module at every start: it loads no numerical library.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

SEED = 8_2026


@dataclass(frozen=True)
class Case:
    group: str
    condition: str
    process: str
    """`p1` or `p2`, the processes of Grabowski et al.; or `macro`, fitted to the bundled data."""
    persistence: float
    """For `p1` and `p2`: the first coefficient."""
    rows: int
    methods: Mapping[str, tuple[str, ...]]
    errors: str = "gaussian"
    keys: Mapping[str, Any] = field(default_factory=dict)
    """Of the analysis. By default it has the true lag order."""
    replications: int = 1000

    @property
    def level(self) -> float:
        return 0.9 if self.process == "macro" else 0.95

    @property
    def horizon(self) -> int:
        return 20 if self.process == "macro" else 10

    @property
    def name(self) -> str:
        return f"{self.group}-{self.condition}-{self.process}_{self.persistence:g}-{self.rows}"


DEFAULT = "mirror_studentized"
_SUP_T, _BOTH = ("sup_t",), ("sup_t", "pointwise")
_FIRST_COEFFICIENTS = {
    "p1": (-1, -0.8, -0.5, -0.3, 0, 0.1, 0.3, 0.5, 0.7, 0.9, 0.95, 0.99, 1),
    "p2": (-0.7, -0.6, -0.5, -0.3, 0, 0.1, 0.3, 0.5, 0.6, 0.65, 0.69, 0.7),
}


def _grabowski() -> Iterator[Case]:
    methods = {DEFAULT: _SUP_T, "mirror_percentile_bc": ("sup_t", "bonferroni_adjusted")}
    for rows in (30, 50, 100, 200):
        for process, coefficients in _FIRST_COEFFICIENTS.items():
            for first in coefficients:
                yield Case("grabowski", "known", process, first, rows, methods)


def _macro() -> Iterator[Case]:
    methods = {
        DEFAULT: ("sup_t", "bonferroni_adjusted", "hdr_s"),
        "bias_corrected": ("sup_t", "pointwise", "hdr_w", "scheffe"),
        "mirror_percentile_bc": ("sup_t", "bonferroni_adjusted"),
        "posterior": _SUP_T,
        "residual": _BOTH,
        "asymptotic": ("pointwise",),
    }
    for rows in (100, 189):
        yield Case("macro", "known", "macro", 0, rows, methods)


def _stress() -> Iterator[Case]:
    methods = {DEFAULT: _SUP_T, "bias_corrected": _SUP_T}
    conditions: dict[str, tuple[str, dict[str, Any]]] = {
        "aic": ("gaussian", {"model": {"lags": "aic"}}),
        "trend": ("gaussian", {"model": {"trend": "ct"}}),
        "long_run": ("gaussian", {"identification": {"scheme": "long_run"}, "cumulate": ["y1"]}),
        "fat_tails": ("fat_tailed", {}),
        "garch": ("garch_volatile", {}),
        "garch_persistent": ("garch_persistent", {}),
        "garch_unit": ("garch_persistent", {"identification": {"shock_size": "unit"}}),
    }
    for condition, (errors, keys) in conditions.items():
        highest = 0.9 if condition == "long_run" else 1  # a unit root has no long-run response
        for rows in (50, 200):
            for process, first in (("p1", highest), ("p2", 0.3)):
                yield Case("stress", condition, process, first, rows, methods, errors, keys)


def _other_designs() -> Iterator[Case]:
    projections, instrument = (
        {"model": {"estimator": "lp"}},
        {"scheme": "instrument", "policy": "y3"},
    )
    designs: dict[str, tuple[tuple[str, ...], dict[str, Any]]] = {
        "proxy_var": ((DEFAULT, "bias_corrected"), {"identification": instrument}),
        "observed": (("percentile_t",), projections | {"identification": {"scheme": "observed"}}),
        "instrumented": (("percentile_t",), projections | {"identification": instrument}),
        "system": (("bias_corrected",), projections),
    }
    for condition, (sources, keys) in designs.items():
        methods = dict.fromkeys(sources, _SUP_T) | {"asymptotic": _BOTH}
        count = 200 if condition == "system" else 500  # its draws are not compiled
        yield Case("designs", condition, "macro", 0, 240, methods, keys=keys, replications=count)


CASES = {
    case.name: case for make in (_macro, _other_designs, _stress, _grabowski) for case in make()
}
