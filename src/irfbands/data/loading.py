"""The raw series of an analysis, from the place that its settings name."""

from collections.abc import Mapping, Sequence

import pandas as pd

from irfbands.base.errors import InputError, suggest
from irfbands.config.data import Aggregation, DataSettings
from irfbands.data import builtin, fred
from irfbands.data.joining import Part, join
from irfbands.data.reading.table import open_table


def load_series(settings: DataSettings, columns: list[str] | None) -> pd.DataFrame:
    """The `columns` (all, if None) read, aggregated and joined, but not cut to the sample."""
    wanted = list(dict.fromkeys(columns)) if columns else None
    if settings.builtin:
        parts = [_builtin_part(settings, wanted)]
    elif settings.fred:
        parts = _fred_parts(settings, wanted)
    else:
        parts = _file_parts(settings, wanted)
    frame = join(parts, settings.frequency)
    return frame[wanted] if wanted else frame


def _builtin_part(settings: DataSettings, wanted: list[str] | None) -> Part:
    origin, frame = f"builtin {settings.builtin}", builtin.us_macro()
    _require_columns(wanted or [], list(frame.columns), origin)
    return _part(origin, frame[wanted] if wanted else frame, settings.aggregate)


def _fred_parts(settings: DataSettings, wanted: list[str] | None) -> list[Part]:
    if not wanted:
        raise InputError(
            "With `fred: true`, list the `variables`, each with a FRED series id as its column."
        )
    return [_part("FRED", fred.load(series_id), settings.aggregate) for series_id in wanted]


def _file_parts(settings: DataSettings, wanted: list[str] | None) -> list[Part]:
    entries = settings.file_settings()
    tables = [open_table(entry.file, entry) for entry in entries]
    if len(tables) == 1:  # the table can also say why a column is not a series
        return [
            _part(
                entries[0].file, tables[0].frame(wanted), settings.aggregate, entries[0].aggregate
            )
        ]
    available = [name for table in tables for name in table.names]
    _require_columns(wanted or [], available, ", ".join(settings.paths()))
    parts: list[Part] = []
    for entry, table in zip(entries, tables, strict=True):
        names = [name for name in table.names if not wanted or name in wanted]
        for part in parts:
            if shared := [name for name in names if name in part.frame]:
                raise InputError(
                    f"Both {part.origin} and {entry.file} have a column '{shared[0]}'. Rename the "
                    "series of one of them with `names`."
                )
        if names:
            frame = table.frame(names if wanted else None)
            parts.append(_part(entry.file, frame, settings.aggregate, entry.aggregate))
    return parts


def _require_columns(wanted: Sequence[str], available: Sequence[str], origin: str) -> None:
    for name in wanted:
        if name not in available:
            raise InputError(f"{origin}: there is no column '{name}'. {suggest(name, available)}")


def _part(
    origin: str, frame: pd.DataFrame, *rules: Aggregation | Mapping[str, Aggregation] | None
) -> Part:
    """A later rule of aggregation overrides an earlier one."""
    aggregations: dict[str, Aggregation] = {}
    for rule in rules:
        aggregations |= dict.fromkeys(frame.columns, rule) if isinstance(rule, str) else rule or {}
    return Part(origin, frame, aggregations)
