"""Short tables for readers, as text. The report and the LaTeX files both show them."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass

import numpy as np
import pandas as pd

from irfbands.config.methods import BAND_METHODS
from irfbands.rendering import selection, wording
from irfbands.rendering.selection import by_path, rows
from irfbands.tables.results import Results

_HORIZONS_SHOWN = 5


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
    if result.settings.tests:
        yield _hypotheses(result)
    if result.settings.anchors:
        yield _anchor_tests(result)
        yield _sensitivity(result)


def significance(result: Results) -> Summary:
    choice, records = selection.lead(result), []
    tested = result.tests.source.iloc[0]  # the asymptotic source, if there is one
    tests = rows(result.tests, source=tested).set_index(["response", "shock", "test"]).p_value
    for path, band in _lead_bands(result).items():
        above, below = band.horizon[band.lower > 0], band.horizon[band.upper < 0]
        excluded = [wording.runs(horizons) or "none" for horizons in (above, below)]
        p_values = [wording.p_value(tests[*path, test]) for test in ("joint", "cumulative")]
        records.append([*path_names(result, path), *excluded, *p_values])
    columns = ["Shock", "Response", "Above zero at", "Below zero at", "Joint p", "Cumulative p"]
    reading = (
        "The band is built to hold the whole path, so all horizons may be read together."
        if BAND_METHODS[choice.method].joint
        else "The band is not joint: horizons cannot be read together. Add sup_t to bands.methods."
    )
    note = (
        f"The {_lead_label(result)}. {reading} The p-values are of Wald tests that the path, and "
        f"its sum, are zero (source: {wording.source_label(tested)})."
    )
    title = "Horizons at which the band excludes zero"
    return Summary("significance", title, note, pd.DataFrame(records, columns=columns), 4)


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
    note = "Wald tests of the restrictions under the key tests."
    return Summary("hypotheses", "Hypotheses", note, _wald_rows(own, "test", "Hypothesis"), 2)


def _anchor_tests(result: Results) -> Summary:
    table = _wald_rows(result.anchors.drop_duplicates(["anchor", "source"]), "anchor", "Anchor")
    note = "A small p-value says that the data reject the anchor."
    return Summary("anchor_tests", "Tests of the anchors", note, table, 2)


def _sensitivity(result: Results) -> Summary:
    source = result.anchors.source.iloc[0]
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


def _wald_rows(tests: pd.DataFrame, key: str, heading: str) -> pd.DataFrame:
    return pd.DataFrame(
        {
            heading: tests[key],
            "Source": tests.source.map(wording.source_label),
            "Wald statistic": tests.statistic.map("{:.2f}".format),
            "D.f.": tests.df.map(str),
            "P-value": tests.p_value.map(wording.p_value),
        }
    ).sort_values(heading, kind="stable")


def _lead_bands(result: Results) -> dict[tuple[str, str], pd.DataFrame]:
    """Shock by shock."""
    bands, shocks = by_path(result.bands, **asdict(selection.lead(result))), result.responses.shock
    return {path: bands[path] for shock in shocks.unique() for path in bands if path[1] == shock}


def _lead_label(result: Results) -> str:
    choice = selection.lead(result)
    label = wording.band_label(result, **asdict(choice))
    return f"{label}; source: {wording.source_label(choice.source)}"


def path_names(result: Results, path: tuple[str, str]) -> list[str]:
    return [wording.shock_label(result, path[1]), wording.variable_label(result, path[0])]


def _to_common_digits(values: np.ndarray) -> np.ndarray:
    """As text, with at least two significant digits in the largest."""
    largest = np.abs(values).max() or 1.0
    decimals = max(int(np.ceil(1.5 - np.log10(largest))), 0)
    form = f"{{:z.{decimals}f}}" if decimals <= 5 and largest < 1e7 else "{:z.1e}"
    return np.vectorize(lambda value: form.format(value).replace("-", "−"))(values)
