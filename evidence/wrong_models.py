"""Truths that are no VAR of the fitted order. Snakemake reads this table, so no NumPy here.

Half of them served to choose the defaults. The evidence is reported on the others.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from evidence.processes import FRED_QD, as_given, growth, logs

HORIZONS = {1: 8, 4: 20, 12: 36}
"""By the number of periods in a year."""


@dataclass(frozen=True)
class WrongModel:
    description: str
    kind: Literal["factors", "part", "published"]
    """Six factors of a FRED panel; a `part` of a VAR in all `variables`; or a factor model of Li,
    Plagborg-Møller and Wolf, whose first series is the shock to the first one `observed`."""
    data: Mapping[str, Any]
    observed: tuple[str, ...]
    lags: int
    """Of the large VAR, or of the factors and of each series' own noise."""
    year: int = 4
    variables: Mapping[str, Any] = field(default_factory=dict)
    periods: int | None = None
    """By default as many as the data have."""
    use: Literal["choosing", "reporting"] = "reporting"

    @property
    def horizon(self) -> int:
        return HORIZONS[self.year]


_FRED_MD = {"file": "fred_md.csv", "start": "1965-01", "end": "2007-12"}
_STATIONARY, _LEVELS = ({"file": f"studies/lpw_dfm_{x}"} for x in ("2020.mat", "levels.npz"))
_TEN_LEVELS = logs(
    "GDPC1", "PCECC96", "GPDIC1", "HOANBS", "GDPCTPI", "COMPRNFB", "M2REAL"
) | as_given("UNRATE", "FEDFUNDS", "GS10")
_EIGHT_MONTHLY = logs("INDPRO", "PAYEMS", "CPIAUCSL", "PPICMM", "M2SL") | as_given(
    "UNRATE", "FEDFUNDS", "GS10"
)
_ANNUAL = growth("rgdpmad", "cpi", "money", "rconsbarro", scale=100) | as_given("stir", "ltrate")


def _country(name: str) -> dict[str, Any]:
    return {"file": "studies/JSTdatasetR6.xlsx", "panel": "country", "unit": name, "end": "2019"}


WRONG_MODELS = {
    "factors_policy": WrongModel(
        "GDP growth, inflation, unemployment and the funds rate, of six factors (FRED-QD)",
        "factors",
        FRED_QD,
        ("GDPC1", "GDPCTPI", "UNRATE", "FEDFUNDS"),
        lags=2,
        use="choosing",
    ),
    "levels_policy": WrongModel(
        "Log GDP, prices and money, and the funds rate, of a VAR in ten levels (FRED-QD)",
        "part",
        FRED_QD,
        ("GDPC1", "GDPCTPI", "M2REAL", "FEDFUNDS"),
        lags=4,
        variables=_TEN_LEVELS,
        use="choosing",
    ),
    "monthly_policy": WrongModel(
        "Log production and prices, and the funds rate, of a VAR in eight levels (FRED-MD)",
        "part",
        _FRED_MD,
        ("INDPRO", "CPIAUCSL", "FEDFUNDS"),
        lags=12,
        year=12,
        variables=_EIGHT_MONTHLY,
        use="choosing",
    ),
    "shock_policy": WrongModel(
        "A monetary shock and four series, of the stationary model of Li et al.",
        "published",
        _STATIONARY,
        ("FEDFUNDS", "GDPC96", "GDPCTPI", "LNS14000000"),
        lags=2,
        periods=240,
        use="choosing",
    ),
    "shock_levels_fiscal": WrongModel(
        "A spending shock and four series, of their model in levels",
        "published",
        _LEVELS,
        ("GCEC96", "GDPC96", "PCECTPI", "GS10"),
        lags=4,
        periods=240,
        use="choosing",
    ),
    "long_growth": WrongModel(
        "GDP growth, inflation and the funds rate, with ten lags (FRED-QD)",
        "part",
        FRED_QD,
        ("GDPC1", "GDPCTPI", "FEDFUNDS"),
        lags=10,
        variables=growth("GDPC1", "GDPCTPI", scale=400) | as_given("FEDFUNDS"),
        use="choosing",
    ),
    "annual_us": WrongModel(
        "US growth, inflation and the short rate, of a VAR in six series (Jordà et al. 2017)",
        "part",
        _country("USA"),
        ("rgdpmad", "cpi", "stir"),
        lags=3,
        year=1,
        variables=_ANNUAL,
        use="choosing",
    ),
    "short_levels": WrongModel(
        "Log GDP and prices, and the funds rate, of the VAR in ten levels",
        "part",
        FRED_QD,
        ("GDPC1", "GDPCTPI", "FEDFUNDS"),
        lags=4,
        variables=_TEN_LEVELS,
        periods=100,
        use="choosing",
    ),
    "many_factors": WrongModel(
        "Seven series of the six quarterly factors",
        "factors",
        FRED_QD,
        ("GDPC1", "PCECC96", "GPDIC1", "HOANBS", "GDPCTPI", "COMPRNFB", "FEDFUNDS"),
        lags=2,
        use="choosing",
    ),
    "factors_spending": WrongModel(
        "Growth of consumption and investment, inflation and the ten-year rate, of six factors",
        "factors",
        FRED_QD,
        ("PCECC96", "GPDIC1", "CPIAUCSL", "GS10"),
        lags=2,
    ),
    "factors_monthly": WrongModel(
        "Growth of production, inflation and the bill rate, of six factors (FRED-MD)",
        "factors",
        _FRED_MD,
        ("INDPRO", "CPIAUCSL", "TB3MS"),
        lags=6,
        year=12,
    ),
    "levels_labour": WrongModel(
        "Log hours, wages and consumption, and the ten-year rate, of the VAR in ten levels",
        "part",
        FRED_QD,
        ("HOANBS", "COMPRNFB", "PCECC96", "GS10"),
        lags=4,
        variables=_TEN_LEVELS,
        use="choosing",
    ),
    "monthly_labour": WrongModel(
        "Log employment and commodity prices, and the ten-year rate, of the VAR in eight levels",
        "part",
        _FRED_MD,
        ("PAYEMS", "PPICMM", "GS10"),
        lags=12,
        year=12,
        variables=_EIGHT_MONTHLY,
        use="choosing",
    ),
    "levels_fiscal": WrongModel(
        "Log spending, taxes and GDP, and the bill rate, of a VAR in nine levels (FRED-QD)",
        "part",
        FRED_QD,
        ("GCEC1", "FGRECPTx", "GDPC1", "TB3MS"),
        lags=4,
        variables=logs("GCEC1", "FGRECPTx", "GDPC1", "PRFIx", "PAYEMS", "CPIAUCSL", "OILPRICEx")
        | as_given("TB3MS", "BAA10YM"),
    ),
    "monthly_spending": WrongModel(
        "Log consumption and its price, and the bill rate, of a VAR in seven levels (FRED-MD)",
        "part",
        {"file": "fred_md.csv", "start": "1975-01", "end": "2019-12"},
        ("DPCERA3M086SBEA", "PCEPI", "TB3MS"),
        lags=12,
        year=12,
        variables=logs("RPI", "DPCERA3M086SBEA", "HOUST", "PCEPI", "OILPRICEx")
        | as_given("UNRATE", "TB3MS"),
    ),
    "shock_fiscal": WrongModel(
        "A spending shock and four series, of the stationary model of Li et al.",
        "published",
        _STATIONARY,
        ("GCEC96", "GPDIC96", "CPILFESL", "GS10"),
        lags=2,
        periods=240,
    ),
    "shock_levels_policy": WrongModel(
        "A monetary shock and four series, of their model in levels",
        "published",
        _LEVELS,
        ("FEDFUNDS", "PCECC96", "GDPCTPI", "LNS14000000"),
        lags=4,
        periods=240,
    ),
    "long_oil": WrongModel(
        "Kilian's (2009) oil market, with his 24 lags",
        "part",
        {"file": "kilian2009_data.txt", "first_period": "1973-02", "names": ["a", "b", "c"]},
        ("a", "b", "c"),
        lags=24,
        year=12,
        variables=as_given("a", "b", "c"),
    ),
    "annual_uk": WrongModel(
        "UK growth, inflation and the short rate, of a VAR in six series (Jordà et al. 2017)",
        "part",
        _country("UK"),
        ("rgdpmad", "cpi", "stir"),
        lags=3,
        year=1,
        variables=_ANNUAL,
    ),
    "short_factors": WrongModel(
        "Growth of production, inflation and the bill rate, of the six quarterly factors",
        "factors",
        FRED_QD,
        ("INDPRO", "CPIAUCSL", "TB3MS"),
        lags=2,
        periods=100,
    ),
    "many_levels": WrongModel(
        "Seven series of the VAR in ten levels",
        "part",
        FRED_QD,
        ("GDPC1", "PCECC96", "GPDIC1", "HOANBS", "GDPCTPI", "COMPRNFB", "FEDFUNDS"),
        lags=4,
        variables=_TEN_LEVELS,
    ),
}
