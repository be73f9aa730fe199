"""Short tables for readers, as text. The report and the LaTeX files both show them."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass

import numpy as np
import pandas as pd

from irfbands.config.methods import BAND_METHODS, RECOMMENDED_BAND
from irfbands.rendering import selection
from irfbands.rendering.selection import by_path, rows
from irfbands.rendering.text import wording
from irfbands.tables.results import Results

_HORIZONS_SHOWN = 5
_ERRING = (
    "With several restrictions, χ² tends to reject too often, and the default draws of a VAR too "
    "seldom."
)


@dataclass(frozen=True)
class Summary:
    name: str
    title: str
    note: str
    table: pd.DataFrame
    text_columns: int
    """The leading columns that are set flush left."""


def summaries(result: Results) -> Iterator[Summary]:
    yield significance(result)
    yield _limits(result)
    yield _wald_tests(result)
    if result.settings.tests:
        yield _hypotheses(result)
    if result.settings.anchors:
        yield _anchor_tests(result)
        yield _sensitivity(result)


def significance(result: Results) -> Summary:
    choice, records = selection.lead(result), []
    tests, names = _p_values(result, choice.source), (result.settings.band_test, "cumulative")
    if choice.method in tests.index.get_level_values("test"):
        return _weak_significance(result, tests)
    for path, band in _lead_bands(result).items():
        above, below = band.horizon[band.lower > 0], band.horizon[band.upper < 0]
        excluded = [wording.runs(horizons) or "none" for horizons in (above, below)]
        records.append([*path_names(result, path), *excluded, *(tests[*path, n] for n in names)])
    drawn = choice.method == RECOMMENDED_BAND
    heading = "Band p" if drawn else "Sup-t band p"
    columns = ["Shock", "Response", "Above zero at", "Below zero at", heading, "Cumulative p"]
    reading = (
        "The band is built to hold the whole path, so all horizons may be read together."
        if BAND_METHODS[choice.method].joint
        else "The band is not joint: horizons cannot be read together. Add sup_t to bands.methods."
    )
    note = (
        f"The {_lead_label(result)}. {reading} {heading} is the least α at which "
        f"{'this band' if drawn else 'the sup-t band, which is not the one above,'} leaves zero "
        "somewhere at the level 1 − α. Cumulative p tests that the sum over all horizons is zero, "
        f"with critical values from {wording.critical_values(result, choice.source)}."
    )
    if result.settings.identification.restrictions:
        note += " A sign that is imposed excludes zero by assumption, and its p-values say nothing."
    title = "Horizons at which the band excludes zero"
    return Summary("significance", title, note, pd.DataFrame(records, columns=columns), 4)


def _weak_significance(result: Results, tests: pd.Series) -> Summary:
    """For a band with a test of its own, and sets that may be unbounded."""
    method, records = selection.lead(result).method, []
    for path, band in _lead_bands(result).items():
        parts = band.lower > 0, band.upper < 0, np.isinf(band.upper - band.lower)
        horizons = [wording.runs(band.horizon[part]) or "none" for part in parts]
        records.append([*path_names(result, path), *horizons, tests[*path, method]])
    columns = ["Shock", "Response", "Above zero at", "Below zero at", "Unbounded at", "Band p"]
    note = (
        f"The {_lead_label(result)}. It is built to hold the whole path however weak the "
        "instrument is. Where the first stage could be zero, no finite limits are valid: the set "
        "is the whole line, or all but a gap. Band p is the least α at which this band leaves zero "
        "somewhere at the level 1 − α. The other tests in this report assume a strong instrument."
    )
    title = "Horizons at which the band excludes zero"
    return Summary("significance", title, note, pd.DataFrame(records, columns=columns), 5)


def _p_values(result: Results, source: str) -> pd.Series:
    """As text, by response, shock and test."""
    own = rows(result.tests, source=source)
    own = own[~own.test.isin(list(result.settings.tests))]
    return own.set_index(["response", "shock", "test"]).p_value.map(wording.p_value)


def _wald_tests(result: Results) -> Summary:
    """Of the leading source, and beside it Jordà's."""
    lead, paths = selection.lead(result).source, list(_lead_bands(result))
    table = pd.DataFrame(
        [path_names(result, path) for path in paths], columns=["Shock", "Response"]
    )
    note = "P-values of the tests that the path, and its sum, are zero."
    if result.settings.wald.rank_rule == "eigenvalues":
        note += " In a VAR, joint tests leave out an impact that is positive by construction."
    if lead != "asymptotic":
        drawn = _p_values(result, lead)
        table["Joint p"] = [drawn[*path, "joint"] for path in paths]
        note += (
            f" Joint p is from the {wording.source_label(lead)}, with critical values from "
            f"{wording.critical_values(result, lead)}. It weighs the horizons otherwise than the "
            "band, and so can disagree with it."
        )
    if len(asymptotic := _p_values(result, "asymptotic")):
        for test in ("joint", "cumulative"):
            table[f"Asymptotic {test} p"] = [asymptotic[*path, test] for path in paths]
        note += (
            " The asymptotic tests are Jordà's, against χ². In samples of the usual length they "
            "can reject far too often."
        )
    return Summary("wald_tests", "Wald tests of each path", note, table, 2)


def some_horizons(horizons: pd.Series) -> np.ndarray:
    """Evenly spaced, from the first to the last."""
    every = np.unique(horizons)
    return np.unique(every[np.linspace(0, len(every) - 1, _HORIZONS_SHOWN).round().astype(int)])


def _limits(result: Results) -> Summary:
    bands, records = _lead_bands(result), []
    shown = some_horizons(next(iter(bands.values())).horizon)
    for path, band in bands.items():
        band = band[band.horizon.isin(shown)]
        values = band[["estimate", "lower", "upper"]]
        estimate, lower, upper = _to_common_digits(values.to_numpy()).T
        records.append([*path_names(result, path), *estimate])
        records.append(["", "", *(f"[{a}, {b}]" for a, b in zip(lower, upper, strict=True))])
    table = pd.DataFrame(records, columns=["Shock", "Response", *(f"h = {h}" for h in shown)])
    centre = wording.centre_label(result, selection.lead(result).source)
    note = f"{centre}, and in brackets the {_lead_label(result)}. {wording.shock_size(result)}"
    return Summary("responses", "Responses at selected horizons", note, table, 2)


def _hypotheses(result: Results) -> Summary:
    own = result.tests[result.tests.test.isin(list(result.settings.tests))]
    note = f"Wald tests of the restrictions under the key tests. {_ERRING}"
    return Summary(
        "hypotheses", "Hypotheses", note, _wald_rows(result, own, "test", "Hypothesis"), 3
    )


def _anchor_tests(result: Results) -> Summary:
    table = _wald_rows(
        result, result.anchors.drop_duplicates(["anchor", "source"]), "anchor", "Anchor"
    )
    note = f"A small p-value says that the data reject the anchor. {_ERRING}"
    return Summary("anchor_tests", "Tests of the anchors", note, table, 3)


def _sensitivity(result: Results) -> Summary:
    source = selection.lead(result).source
    paths = rows(result.anchors, source=source, horizon=0).dropna(subset="sensitivity")
    ranked = paths[paths.sensitivity_rank <= 10].sort_values(["anchor", "sensitivity_rank"])
    records = [
        [row.anchor, *path_names(result, (row.response, row.shock)), f"{row.sensitivity:.2f}"]
        for row in ranked.itertuples()
    ]
    table = pd.DataFrame(records, columns=["Anchor", "Shock", "Response", "Wald distance"])
    note = (
        "How far each path moves when it is anchored, against its anchored covariance (source: "
        f"{wording.source_label(source)}). Up to ten paths for each anchor."
    )
    return Summary("anchor_sensitivity", "Paths most sensitive to the anchors", note, table, 3)


def _wald_rows(result: Results, tests: pd.DataFrame, key: str, heading: str) -> pd.DataFrame:
    """The draws come first."""
    tests = tests.sort_values("source", key=lambda name: name == "asymptotic", kind="stable")
    return pd.DataFrame(
        {
            heading: tests[key],
            "Source": tests.source.map(wording.source_label),
            "Against": [wording.critical_values(result, source) for source in tests.source],
            "Wald statistic": tests.statistic.map("{:.2f}".format),
            "D.f.": tests.df.map(str),
            "P-value": tests.p_value.map(wording.p_value),
        }
    ).sort_values(heading, kind="stable")


def _lead_bands(result: Results) -> dict[tuple[str, str], pd.DataFrame]:
    """Shock by shock."""
    bands, shocks = by_path(result.bands, **asdict(selection.lead(result))), result.responses.shock
    paths = [(name, shock) for shock in shocks.unique() for name in selection.responses(result)]
    return {path: bands[path] for path in paths}


def _lead_label(result: Results) -> str:
    choice = selection.lead(result)
    label = wording.band_label(result, **asdict(choice))
    return f"{label}; source: {wording.source_label(choice.source)}"


def path_names(result: Results, path: tuple[str, str]) -> list[str]:
    return [wording.shock_label(result, path[1]), wording.variable_label(result, path[0])]


def _to_common_digits(values: np.ndarray) -> np.ndarray:
    """As text, with at least two significant digits in the largest."""
    largest = np.abs(values[np.isfinite(values)]).max() or 1.0
    decimals = max(int(np.ceil(1.5 - np.log10(largest))), 0)
    form = f"{{:z.{decimals}f}}" if decimals <= 5 and largest < 1e7 else "{:z.1e}"
    return np.vectorize(lambda x: form.format(x).replace("-", "−").replace("inf", "∞"))(values)
