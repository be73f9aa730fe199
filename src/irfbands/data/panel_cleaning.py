"""From a raw panel to its sample. Gaps are usual there, and each regression drops its own rows."""

import pandas as pd

from irfbands.base import notes
from irfbands.base.arrays import Flags
from irfbands.base.errors import InputError, about
from irfbands.config.series import Cleaning, Variable
from irfbands.data.placing import excluded_by, in_words, labels_of, periods_of
from irfbands.data.transforming import transformed, window_of, without_terms


def clean_panel(
    raw: pd.DataFrame, every: dict[str, Variable], settings: Cleaning
) -> tuple[pd.DataFrame, Flags]:
    """The frame, and its rows that are excluded."""
    if len(raw.index.unique(level=0)) < 2:
        raise InputError("A panel needs at least two units. For one, leave data.panel out.")
    window = window_of(periods_of(raw.index), settings)
    flags = excluded_by(settings.exclude, window)
    frame = pd.DataFrame(
        {name: transformed(raw, name, each, window, window[flags]) for name, each in every.items()}
    )
    frame = frame.reindex(raw.index[raw.index.get_level_values(-1).isin(window)])
    frame = _without_empty_units(frame, frame.index.get_level_values(-1).isin(window[flags]))
    excluded = frame.index.get_level_values(-1).isin(window[flags])
    if flags.any():
        notes.inform(f"Excluded in every unit: {in_words(flags, labels_of(window))}.")
    for name, variable in every.items():
        if frame[name][~excluded].nunique() < 2:
            raise InputError(f"'{name}' is constant or missing over the sample. Leave it out.")
        if variable.demean or variable.detrend:
            frame[name] = _unit_by_unit(frame[name], window[flags], name, variable)
    if missing := int(frame.isna().any(axis=1).sum()):
        notes.inform(
            f"The panel is unbalanced: {missing:,} of {len(frame):,} rows lack a value. Each "
            "regression drops the rows that need one; no lag or lead skips over a gap."
        )
    return frame, excluded


def _without_empty_units(frame: pd.DataFrame, excluded: Flags) -> pd.DataFrame:
    """A unit's own effect takes one period with all series, so a unit needs two of them."""
    known = frame.notna() & ~excluded[:, None]
    usable = known.all(axis=1).groupby(level=0, sort=False).sum() > 1
    if usable.all() or not known.any().all():  # a series without any value is refused later
        return frame
    having = known.groupby(level=0).any().sum()
    rarest = f"'{having.idxmin()}' has values in {having.min()} of the {len(usable)} units"
    if usable.sum() < 2:
        raise InputError(
            f"A panel needs at least two units with all series in two periods, and {rarest}. "
            "Leave out a series, or check that the files spell the units alike."
        )
    empty = [f"'{unit}'" for unit in usable.index[~usable]]
    more = f" and {len(empty) - 10} more" if len(empty) > 10 else ""
    notes.inform(
        f"{len(empty)} unit(s) were left out, for want of two periods with all series ({rarest}): "
        f"{', '.join(empty[:10])}{more}."
    )
    kept = frame[frame.index.get_level_values(0).isin(usable.index[usable])]
    return kept.set_axis(kept.index.remove_unused_levels())


def _unit_by_unit(
    series: pd.Series, unwanted: pd.Index, name: str, variable: Variable
) -> pd.Series:
    parts = {}
    for unit, own in series.groupby(level=0, sort=False):
        own = own.droplevel(0)
        used = own.dropna().index.difference(unwanted)
        with about(f"unit '{unit}'"):
            parts[unit] = without_terms(own, used, name, variable) if len(used) else own
    return pd.concat(parts).set_axis(series.index)
