"""From raw columns to the sample: transform, cut, check, and remove means and trends."""

import numpy as np
import pandas as pd

from irfbands.base import notes
from irfbands.base.arrays import Flags
from irfbands.base.errors import InputError, suggest
from irfbands.config.series import Cleaning, Variable, source_columns
from irfbands.data.placing import excluded_by, in_words, labels_of, locate, when
from irfbands.data.sample import Sample


def clean(raw: pd.DataFrame, settings: Cleaning) -> Sample:
    """`raw` has a PeriodIndex, or else its rows are numbered from 1 in messages and settings."""
    if not isinstance(raw.index, pd.PeriodIndex):
        raw = raw.set_axis(pd.RangeIndex(1, len(raw) + 1))
    variables = settings.variables
    if variables is None:
        taken = {*source_columns(settings.others()), *settings.others()}
        variables = {name: Variable() for name in raw.columns if name not in taken}
    if not variables or raw.empty:
        raise InputError("The data hold no series to analyse.")
    every = {**variables, **settings.others()}
    raw = _without_days_off(raw, source_columns(every))
    window = _window(raw.index, settings)
    unwanted = window[excluded_by(settings.exclude, window)]
    frame = pd.DataFrame(
        {name: _transform(raw, name, every[name], window, unwanted) for name in every}
    )
    kept = _trim(frame.loc[window].drop(columns=list(settings.external)), settings).index
    frame = frame.loc[kept].copy()
    excluded = _left_out(frame, frame.index.isin(unwanted), list(settings.external))
    for name, variable in every.items():
        used = _covered(frame[name][~excluded], name).dropna()
        if len(used) > 1 and used.max() - used.min() <= 1e-12 * used.abs().max():
            raise InputError(f"'{name}' is constant over the sample. Leave it out.")
        frame[name] = _remove_terms(_covered(frame[name], name), used.index, name, variable)
    roles = tuple(variables), tuple(settings.exogenous), tuple(settings.external)
    return Sample(frame, *roles, tuple(np.flatnonzero(excluded).tolist()))


def _left_out(frame: pd.DataFrame, unwanted: Flags, external: list[str]) -> Flags:
    """The periods that are `unwanted`, or in which a series other than the external is missing."""
    labels = labels_of(frame.index)
    if unwanted.all():
        raise InputError("data.exclude leaves no period of the sample.")
    if unwanted.any():
        notes.inform(
            f"Excluded: {in_words(unwanted, labels)}. Every regression row that has such a period "
            "as its outcome or among its lags is dropped."
        )
    excluded = unwanted.copy()
    for name in frame:
        inside = frame.index.isin(_covered(frame[name], name).index)
        if (gaps := frame[name].isna().to_numpy() & inside & ~unwanted).any():
            remedy = (
                "If there was no shock then, write 0 instead."
                if name in external
                else "Fill the gap, or list it under data.exclude if it is meant."
            )
            notes.warn(
                f"'{name}' has a gap inside the sample: {in_words(gaps, labels)}. Every regression "
                f"row that needs those values is dropped. {remedy}"
            )
            excluded |= gaps & (name not in external)
    return excluded


def _without_days_off(raw: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    """In daily data, a day on which no series has a value is a weekend or a holiday."""
    if not isinstance(raw.index, pd.PeriodIndex) or raw.index.freqstr != "D":
        return raw
    traded = raw.filter(items=columns).notna().any(axis=1).to_numpy()
    if traded.all() or not traded.any():
        return raw
    days = raw.index[traded]
    longest = int(np.diff(days.asi8, prepend=days.asi8[0]).max()) - 1
    (notes.warn if longest > 7 else notes.inform)(
        f"{(~traded).sum()} days without any value are skipped, at most {longest} in a row. Lags "
        "and horizons count the other days."
    )
    return raw[traded]


def _window(index: pd.Index, settings: Cleaning) -> pd.Index:
    first, last = index[0], index[-1]
    if settings.start is not None:
        first = locate(settings.start, index, "data.start")
    if settings.end is not None:
        last = locate(settings.end, index, "data.end", end=True)
    window = index[(index >= first) & (index <= last)]
    if window.empty:
        raise InputError(
            f"No data lie between {when(first)} and {when(last)}; they run from "
            f"{when(index[0])} to {when(index[-1])}. Check data.start and data.end."
        )
    if first < index[0] or last > index[-1]:
        notes.warn(
            f"The sample asked for is {when(first)} to {when(last)}, but the data run only "
            f"from {when(index[0])} to {when(index[-1])}."
        )
    return window


def _column(raw: pd.DataFrame, column: str, name: str) -> pd.Series:
    if column not in raw.columns:
        raise InputError(
            f"The data have no column '{column}' (for '{name}'). {suggest(column, raw.columns)}"
        )
    numbers = pd.to_numeric(raw[column], errors="coerce").astype(float)
    if (text := numbers.isna() & raw[column].notna()).any():
        where = text.idxmax()
        raise InputError(
            f"Column '{column}' holds {raw[column][where]!r} in {when(where)}, which is not a "
            "number. Correct it, or list the variables to use."
        )
    if pd.api.types.is_datetime64_any_dtype(raw[column]):
        raise InputError(f"Column '{column}' holds dates. Make it the index of the frame.")
    return numbers


def _transform(
    raw: pd.DataFrame, name: str, variable: Variable, window: pd.Index, unwanted: pd.Index
) -> pd.Series:
    """Transform before the cut, so that a difference keeps the sample's first period.

    In an `unwanted` period, a value that cannot be transformed counts as missing.
    """
    differenced = variable.transform in ("diff", "dlog")
    first = raw.index.get_loc(window[0])
    raw = raw.iloc[max(first - differenced, 0) : first + len(window)]
    series = _column(raw, variable.column or name, name)
    if variable.divide_by is not None:
        series = series / _column(raw, variable.divide_by, name)
    logged = variable.transform in ("log", "dlog")
    series = series.mask(series.index.isin(unwanted) & (np.isinf(series) | logged & (series <= 0)))
    if (infinite := np.isinf(series)).any():
        raise InputError(
            f"'{name}' is infinite in {when(infinite.idxmax())}. Correct the value or its "
            "divisor, or cut the sample with data.start and data.end."
        )
    if logged:
        if (invalid := series <= 0).any():
            where = invalid.idxmax()
            raise InputError(
                f"'{name}' is {series[where]:g} in {when(where)}, and the transform "
                f"{variable.transform} needs the logarithm of a positive number. Use another "
                "transform, or cut the sample with data.start and data.end."
            )
        series = np.log(series)
    return (series.diff() if differenced else series) * variable.scale


def _trim(frame: pd.DataFrame, settings: Cleaning) -> pd.DataFrame:
    """Drop the periods before all series have begun and after one has ended."""
    spans = {name: _covered(frame[name], name).index for name in frame}
    starts = {name: span[0] for name, span in spans.items()}
    ends = {name: span[-1] for name, span in spans.items()}
    latest, earliest = max(starts, key=starts.__getitem__), min(ends, key=ends.__getitem__)
    first, last = starts[latest], ends[earliest]
    if first > last:
        raise InputError(
            f"'{earliest}' ends in {when(last)}, before '{latest}' begins in {when(first)}."
        )
    if first > frame.index[0]:
        tell = notes.inform if settings.start is None else notes.warn
        tell(f"The sample starts in {when(first)}, since '{latest}' has no earlier value.")
    if last < frame.index[-1]:
        tell = notes.inform if settings.end is None else notes.warn
        tell(f"The sample ends in {when(last)}, since '{earliest}' has no later value.")
    return frame.loc[first:last]


def _covered(series: pd.Series, name: str) -> pd.Series:
    if series.isna().all():
        raise InputError(
            f"'{name}' has no values between {when(series.index[0])} and "
            f"{when(series.index[-1])}. Leave it out, or change data.start and data.end."
        )
    return series.loc[series.first_valid_index() : series.last_valid_index()]


def _remove_terms(series: pd.Series, used: pd.Index, name: str, variable: Variable) -> pd.Series:
    """The residual from the means and the trend asked for, fitted together where `used`."""
    if not variable.demean and not variable.detrend:
        return series
    terms = [np.ones(len(series))]
    for text in variable.demean if isinstance(variable.demean, list) else []:
        after = series.index >= locate(text, series.index, f"{name}.demean")
        if after.all() or not after.any():
            raise InputError(
                f"{name}.demean: the break {text} is not inside the sample, "
                f"{when(series.index[0])} to {when(series.index[-1])}."
            )
        terms.append(after.astype(float))
    if variable.detrend:
        terms.append(np.linspace(-1, 1, len(series)))
    regressors, rows = np.column_stack(terms), series.index.isin(used)
    residual = series - regressors @ np.linalg.lstsq(regressors[rows], series.to_numpy()[rows])[0]
    if residual[rows].abs().max() <= 1e-10 * series[rows].abs().max():
        raise InputError(f"'{name}' is constant once its mean and trend are gone. Leave it out.")
    return residual
