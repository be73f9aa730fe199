"""What the outputs call variables, shocks, sources and bands."""

import re
import unicodedata
from collections.abc import Iterable
from hashlib import sha256

import numpy as np
import pandas as pd

from irfbands.base.prose import counted
from irfbands.config.methods import BAND_METHODS, SOURCES
from irfbands.config.series import Variable
from irfbands.config.states import split_state
from irfbands.data.placing import periods_of
from irfbands.identification.scheme import scheme_named
from irfbands.tables.results import Results

_PERIODS = {"Y": "years", "Q": "quarters", "M": "months", "W": "weeks", "D": "days"}
_FAMILIES = {"path": "", "shock": " across responses", "all": " across responses and shocks"}


def variable_label(result: Results, name: str) -> str:
    return _variable(result, name).label or name


def shock_label(result: Results, name: str) -> str:
    """A shock that is named after a variable takes its label."""
    if result.settings.state is None:
        return variable_label(result, name)
    shock, state = split_state(name)
    return f"{variable_label(result, shock)} ({result.settings.state.label(state)})"


def states(result: Results) -> str:
    state = result.settings.state
    assert state is not None
    when = f"{counted(state.lag, 'period')} earlier" if state.lag else "in the period of the shock"
    name = f"{variable_label(result, state.column)}, {when},"
    if state.above is None:
        meaning = f"{name} is the weight of the state “above”"
    elif state.steepness is None:
        meaning = f"“above” means that {name} is at least {state.above:g}"
    else:
        meaning = (
            f"the weight of “above” is logistic in {name} with one half at {state.above:g} and a "
            f"steepness of {state.steepness:g}"
        )
    return f"{meaning}; the difference is above less below"


def policy(result: Results) -> str:
    return result.settings.identification.policy or result.responses.response.iloc[0]


def unit(result: Results, name: str) -> str:
    """Of the variable's responses: the user's, or else what the transform makes of the column."""
    if result.settings.model.multiplier:
        return "multiplier"
    text = change_unit(result, name)
    return f"cumulated {text}" if name in result.settings.cumulate else text


def change_unit(result: Results, name: str) -> str:
    """Of a change in the series as it enters the model."""
    variable = _variable(result, name)
    return _implied_unit(variable) if variable.unit is None else variable.unit


def series_unit(result: Results, name: str) -> str:
    """The user's unit for a log, such as percent, is that of its changes and not of its level."""
    variable = _variable(result, name)
    return (
        _implied_unit(variable)
        if variable.unit is None or variable.transform == "log"
        else variable.unit
    )


def horizon_label(result: Results) -> str:
    index = None if result.series is None else periods_of(result.series.index)
    periods = _PERIODS.get(index.freqstr[0]) if isinstance(index, pd.PeriodIndex) else None
    return f"{(periods or 'periods').capitalize()} after the shock"


def shock_size(result: Results) -> str:
    identification = result.settings.identification
    if result.settings.imported:
        return ""
    if result.settings.model.multiplier:
        label = variable_label(result, policy(result))
        return f"A multiplier is a response summed up to its horizon, over that of {label}."
    subject = "The shock" if identification.external else "Each shock"
    if not identification.unit:
        size = "one standard deviation"
    else:
        multiple = f"{identification.multiple:g}".replace("-", "−")
        size = "one unit" if multiple == "1" else f"{multiple} units"
    if whose := scheme_named(identification.scheme).shock_wording:
        return f"{subject} is {size} of {whose}."
    return f"{subject} is {size}{' on impact' if identification.unit else ''}."


def is_bias_corrected(result: Results, source: str) -> bool:
    """Whether a source's central line differs from the table `responses`."""
    own = result.tables["t_ratios"]
    drawn, plain = own.estimate[own.source == source].to_numpy(), result.responses.estimate
    return not np.allclose(drawn, plain, rtol=1e-7, atol=0)


def centre_label(result: Results, source: str) -> str:
    if is_bias_corrected(result, source):
        return "Bias-corrected estimate"
    return scheme_named(result.settings.identification.scheme).centre_wording


def central_model_note(result: Results) -> str:
    several = result.settings.identification.traits.set_identified
    return "Estimates are those of the central model, one of many that fit." if several else ""


def variance_note(result: Results) -> str:
    own = scheme_named(result.settings.identification.scheme).variance_note
    return own or central_model_note(result)


def source_label(source: str) -> str:
    return SOURCES[source].label if source in SOURCES else source.replace("_", " ")


def critical_values(result: Results, source: str) -> str:
    every = result.settings.wald.critical_values == "draws"
    drawn = source in SOURCES and (every or SOURCES[source].pivotal)
    return "the draws" if drawn else "χ²"


def is_bayesian(source: str) -> bool:
    return source in SOURCES and SOURCES[source].bayesian


def band_label(result: Results, source: str, method: str, level: float) -> str:
    """For instance "90% sup-t band (joint)". A Bayesian band is a credible one."""
    traits, bands = BAND_METHODS[method], result.settings.bands
    scope = f"joint{_FAMILIES[bands.family]}" if traits.joint else "not joint"
    if traits.around_zero:
        scope += ", around zero"
    kind = "credible band" if is_bayesian(source) else "band"
    return f"{percent(level)} {traits.label} {kind} ({scope})"


def percent(level: float) -> str:
    return f"{100 * level:.4g}%"


def p_value(value: float) -> str:
    if pd.isna(value):
        return "–"
    return "<0.001" if value < 0.0005 else f"{value:.3f}"


def runs(horizons: Iterable[int]) -> str:
    """For instance "0–3, 8"."""
    spans: list[list[int]] = []
    for horizon in horizons:
        if spans and horizon == spans[-1][1] + 1:
            spans[-1][1] = horizon
        else:
            spans.append([horizon, horizon])
    return ", ".join(str(first) if first == last else f"{first}–{last}" for first, last in spans)


def file_name(name: str) -> str:
    """Safe in any file system and in LaTeX. A changed name gets a digest, so that none collide."""
    if re.fullmatch(r"[a-z0-9_]{1,40}", name):
        return name
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    stem = re.sub(r"[^A-Za-z0-9]+", "_", plain).strip("_")[:40]
    return f"{stem}_{sha256(name.encode()).hexdigest()[:6]}".lstrip("_")


def _variable(result: Results, name: str) -> Variable:
    return result.settings.named_series().get(name) or Variable()


def _implied_unit(variable: Variable) -> str:
    forms = {"log": "log points", "diff": "change", "dlog": "change in log"}
    text = forms.get(variable.transform, "units of the series")
    return text if variable.scale == 1 else f"{text} × {variable.scale:g}"
