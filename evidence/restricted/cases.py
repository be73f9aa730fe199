"""The restricted models whose bands are measured. The Snakefile reads this, so no NumPy here.

Each truth is a model that is fitted to real data. Those under `CHOOSING` served to design the
draws and the warnings, and the page reports the others.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from evidence.processes import FRED_QD, PROCESSES, RealProcess, as_given, growth, logs

SEED, SAMPLES = 31_2026, 500
FREE = "free"


@dataclass(frozen=True)
class RestrictedCase:
    label: str
    process: RealProcess
    model: Mapping[str, Any]
    """Of the truth, beside the process's lags."""
    identification: Mapping[str, Any] = field(default_factory=dict)
    fitted: Mapping[str, Any] = field(default_factory=dict)
    """Where the analysis differs from that model."""
    root: float = 1
    """What one of a VECM's unit roots is changed to."""
    held: Mapping[str, Any] = field(default_factory=dict)
    """A counterfactual. Only its responses are then judged."""


def zeros(*responses: str, at: int | str = "long_run") -> list[dict[str, Any]]:
    return [{"response": name, "sign": "zero", "horizons": at} for name in responses]


def _diagonal(size: int) -> list[list[Any]]:
    return [[FREE if i == j else 0 for j in range(size)] for i in range(size)]


def _quarterly(description: str, variables: dict[str, Any], lags: int) -> RealProcess:
    return RealProcess(description, FRED_QD, variables, lags, horizon=20)


def _vecm(rank: int, term: str | None = None) -> dict[str, Any]:
    return {"estimator": "vecm", "rank": rank} | ({"in_relations": term} if term else {})


def _with_ranks(name: str, case: RestrictedCase) -> dict[str, RestrictedCase]:
    """The rank given, tested, and tested where a root is not quite one."""
    tested = {"rank": "test"}
    return {
        name: replace(case, label="VECM, rank given"),
        f"{name}_tested": replace(case, label="VECM, rank tested", fitted=tested),
        f"{name}_near": replace(case, label="The same, a root of 0.95", fitted=tested, root=0.95),
    }


_RATIOS = _quarterly("Log consumption, investment and GDP", logs("PCECC96", "GPDIC1", "GDPC1"), 3)
_RATES = _quarterly("Three interest rates", as_given("TB3MS", "GS1", "GS10"), 4)
_CANADA = RealProcess(
    "Canada's labour market", {"file": "canada.csv"}, as_given("prod", "e", "U", "rw"), 3, 20
)
_OIL = _quarterly(
    "Oil price, log GDP, inflation, bill rate",
    logs("OILPRICEx", "GDPC1") | growth("CPIAUCSL", scale=400) | as_given("TB3MS"),
    4,
)
_HOURS = _quarterly(
    "Productivity and hours growth, unemployment",
    growth("OPHNFB", "HOANBS", scale=400) | as_given("UNRATE"),
    4,
)
_FISCAL = replace(PROCESSES["fiscal"], description="Log taxes, spending and GDP")
_FISCAL = replace(_FISCAL, variables=as_given("TAX", "G", "GDP"))
_SPENDING = replace(PROCESSES["spending"], description="Spending and hours growth, ten-year rate")
_INDUSTRY = replace(PROCESSES["industry"], description="Monthly production, inflation, bill rate")
_MONEY, _MACRO, _POLICY = (PROCESSES[name] for name in ("money", "macro", "policy"))
_REAL = ("PCECC96", "GPDIC1", "GDPC1")

CHOOSING = {
    **_with_ranks("money", RestrictedCase("", _MONEY, _vecm(2, "trend"))),
    **_with_ranks("short", RestrictedCase("", replace(
        _MONEY, data={"builtin": "us_macro", "end": "1982Q4"}, lags=2), _vecm(1, "trend"))),
    "policy": RestrictedCase("", replace(_POLICY, lags=6), _vecm(1)),
    "macro_foreign": RestrictedCase("", _MACRO, {"foreign": ["GDPC1", "GDPCTPI"]}),
    "money_foreign": RestrictedCase("", _MONEY, {"foreign": ["realgdp"]}),
    "money_dropped": RestrictedCase(
        "", _MONEY, {"drop_lags": {"cpi": ["realgdp"], "tbilrate": ["m1"]}}
    ),
    **{
        f"macro_{name}": RestrictedCase("", _MACRO, {}, {"scheme": "max_share", "target": name})
        for name in ("UNRATE", "FEDFUNDS", "GDPCTPI")
    },
    **{
        f"money_{name}": RestrictedCase("", _MONEY, {}, {"scheme": "max_share", "target": name})
        for name in ("realgdp", "tbilrate")
    },
}  # fmt: skip

RESTRICTED_CASES = {
    **_with_ranks("ratios", RestrictedCase("", _RATIOS, _vecm(2, "trend"))),
    **_with_ranks("rates", RestrictedCase("", _RATES, _vecm(2, "constant"))),
    **_with_ranks("canada", RestrictedCase("", _CANADA, _vecm(1, "trend"))),
    "ratios_chosen": RestrictedCase(
        "VECM, rank tested, lags by AIC",
        _RATIOS,
        _vecm(2, "trend"),
        fitted={"rank": "test", "lags": "aic"},
    ),
    "ratios_near_given": RestrictedCase(
        "VECM, rank given, a root of 0.95", _RATIOS, _vecm(2, "trend"), root=0.95
    ),
    "ratios_permanent": RestrictedCase(
        "VECM, permanent and transitory shocks",
        _RATIOS,
        _vecm(2),
        {
            "scheme": "zeros",
            "restrictions": {
                "GPDIC1": zeros(*_REAL),
                "GDPC1": zeros(*_REAL) + zeros("GPDIC1", at=0),
            },
        },
    ),
    "oil_foreign": RestrictedCase("`foreign`", _OIL, {"foreign": ["OILPRICEx"]}),
    "spending_foreign": RestrictedCase(
        "`foreign`, lags by AIC", _SPENDING, {"foreign": ["PCECC96", "GPDIC1"]}, {}, {"lags": "aic"}
    ),
    "fiscal_dropped": RestrictedCase(
        "`drop_lags`", _FISCAL, {"drop_lags": {"G": ["TAX"], "GDP": ["G"]}}
    ),
    "industry_dropped": RestrictedCase(
        "`drop_lags`", _INDUSTRY, {"drop_lags": {"CPIAUCSL": ["INDPRO"], "TB3MS": ["CPIAUCSL"]}}
    ),
    "fiscal_ab": RestrictedCase(
        "`ab`, a fixed elasticity",
        _FISCAL,
        {"trend": "ct"},
        {
            "scheme": "ab",
            "a": [[1, 0, -2.08], [0, 1, 0], [FREE, FREE, 1]],
            "b": [[FREE, FREE, 0], [0, FREE, 0], [0, 0, FREE]],
        },
    ),
    "spending_ab": RestrictedCase(
        "`ab`, over-identified",
        _SPENDING,
        {},
        {
            "scheme": "ab",
            "a": [[1, 0, 0, 0], [FREE, 1, FREE, 0], [FREE, 0, 1, 0], [0, 0, FREE, 1]],
            "b": _diagonal(4),
        },
    ),
    "hours_zeros": RestrictedCase(
        "`zeros`, on impact and in the long run",
        _HOURS,
        {},
        {
            "scheme": "zeros",
            "restrictions": {
                "HOANBS": zeros("OPHNFB"),
                "UNRATE": zeros("OPHNFB") + zeros("HOANBS", at=0),
            },
        },
    ),
    "spending_share": RestrictedCase(
        "`max_share`, horizons", _SPENDING, {}, {"scheme": "max_share", "target": "HOANBS"}
    ),
    "hours_cycles": RestrictedCase(
        "`max_share`, cycles",
        _HOURS,
        {},
        {"scheme": "max_share", "target": "UNRATE", "cycles": [6, 32]},
    ),
    "fiscal_share": RestrictedCase(
        "`max_share`, horizons", _FISCAL, {"trend": "ct"}, {"scheme": "max_share", "target": "TAX"}
    ),
    "ratios_levels": RestrictedCase(
        "VECM, rank tested; the truth is a VAR", _RATIOS, {}, fitted={"estimator": "vecm"}
    ),
    "rates_levels": RestrictedCase(
        "VECM, all by default; the truth is a VAR",
        _RATES,
        {},
        fitted={"estimator": "vecm", "lags": "aic"},
    ),
    "oil_false": RestrictedCase(
        "`foreign`; the truth has no zeros", _OIL, {}, fitted={"foreign": ["OILPRICEx"]}
    ),
    "spending_held": RestrictedCase(
        "Counterfactual, each period", _SPENDING, {}, held={"hold": "GS10", "by": "GS10"}
    ),
    "oil_held": RestrictedCase(
        "Counterfactual, on impact",
        _OIL,
        {},
        held={"hold": "TB3MS", "by": ["CPIAUCSL", "TB3MS"], "timing": "impact"},
    ),
}
