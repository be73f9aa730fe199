"""Which of an analysis's many bands the outputs lead with."""

from dataclasses import dataclass, replace

import pandas as pd

from irfbands.config.methods import BAND_METHODS
from irfbands.config.section import check_name
from irfbands.tables.results import Results


@dataclass(frozen=True)
class Choice:
    source: str
    method: str
    level: float


def sources(result: Results) -> list[str]:
    """Those that have a band: the draws in the config's order, then the asymptotic one."""
    return sorted(result.bands.source.unique(), key=lambda source: source == "asymptotic")


def methods(result: Results, source: str) -> list[str]:
    """The bands for the truth, and then any around zero."""
    names = result.bands.method[result.bands.source == source].unique()
    return sorted(names, key=lambda name: BAND_METHODS[name].around_zero)


def responses(result: Results) -> list[str]:
    """Those worth showing. A policy variable's multiplier of itself is one."""
    names, settings = list(result.responses.response.unique()), result.settings
    if settings.model.multiplier and len(names) > 1:
        names.remove(settings.identification.policy or names[0])
    return names


def lead(result: Results, source: str | None = None, method: str | None = None) -> Choice:
    """By default the first source, its first joint method and the highest level."""
    available = sources(result)
    source = available[0] if source is None else check_name(source, available, "source")
    offered = methods(result, source)
    if method is None:
        joint = (x for x in offered if BAND_METHODS[x].joint and not BAND_METHODS[x].around_zero)
        method = next(joint, offered[0])
    return Choice(
        source, check_name(method, offered, "band method"), result.settings.bands.levels[-1]
    )


def share_band(result: Results) -> Choice | None:
    """The variance shares' band from the leading source, joint if it has one."""
    choice, table = lead(result), result.tables.get("share_bands")
    if table is None or (own := rows(table, source=choice.source)).empty:
        return None
    return replace(choice, method=own.method.iloc[own.joint.argmax()])


def rows(table: pd.DataFrame, **wanted: object) -> pd.DataFrame:
    for column, value in wanted.items():
        table = table[table[column] == value]
    return table


def by_path(table: pd.DataFrame, **wanted: object) -> dict[tuple[str, str], pd.DataFrame]:
    """The matching rows, by response and shock."""
    return dict(iter(rows(table, **wanted).groupby(["response", "shock"], sort=False)))
