"""A long panel, from the tables of files or of a frame."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from irfbands.base.errors import InputError, suggest
from irfbands.config.data import Aggregation, Frequency
from irfbands.data.joining import Part, join
from irfbands.data.reading.table import Table


def panel_frame(
    tables: Sequence[Table],
    wanted: Sequence[str] | None,
    frequency: Frequency | None,
    aggregate: Aggregation | Mapping[str, Aggregation] | None = None,
) -> pd.DataFrame:
    """With the index (unit, period), in full. A table without units gives series common to all."""
    held: dict[str, dict[int, dict[str | None, str]]] = {}  # column, table, unit: the series' name
    for number, table in enumerate(tables):
        for series in table.chosen:
            unit, column = series.of_unit or (None, series.column.name)
            held.setdefault(column, {}).setdefault(number, {})[unit] = series.column.name
    origin = ", ".join(table.source for table in tables)
    if not any(series.of_unit for table in tables for series in table.series):
        names = [
            column.name
            for table in tables
            for each in table.gathered
            for column in each.block.columns
        ]
        panel = tables[0].options.panel
        raise InputError(
            f"{origin}: `panel`: no dated table has a column '{panel}'. {suggest(panel, names)}"
        )
    parts, places = [], {}
    for column in wanted or held:
        if column not in held:
            raise InputError(f"{origin}: there is no column '{column}'. {suggest(column, held)}")
        if len(held[column]) > 1:
            raise InputError(f"{origin}: two files have a column '{column}'. Rename one.")
        ((number, names_by_unit),) = held[column].items()
        rule = tables[number].options.aggregate or aggregate
        how = rule.get(column) if isinstance(rule, Mapping) else rule
        places[column] = {unit: f"{column} ({unit})" for unit in names_by_unit}
        renaming = dict(zip(names_by_unit.values(), places[column].values(), strict=True))
        for part in tables[number].parts(list(renaming)):
            ways = dict.fromkeys(renaming, how) if how else part.aggregations
            events = {renaming[name]: each for name, each in part.events.items()}
            ways = {renaming[name]: each for name, each in ways.items() if name in renaming}
            parts.append(Part(part.origin, part.frame.rename(columns=renaming), ways, events))
    wide = join(parts, frequency)
    if not isinstance(wide.index, pd.PeriodIndex):
        raise InputError(f"{origin}: a panel needs dates. Set `date_column`.")
    units = list(
        dict.fromkeys(unit for each in places.values() for unit in each if unit is not None)
    )
    columns = {
        column: wide.reindex(columns=[own.get(unit, own.get(None, "")) for unit in units])
        for column, own in places.items()
    }
    index = pd.MultiIndex.from_product([units, wide.index], names=["unit", "period"])
    return pd.DataFrame({name: np.ravel(each, order="F") for name, each in columns.items()}, index)
