"""All tables of an analysis as CSV, and the summaries and the text for a paper as LaTeX."""

from pathlib import Path

import pandas as pd

from irfbands.rendering.chapter import Chapter
from irfbands.rendering.documents.latex import tabular
from irfbands.rendering.text.check_summaries import check_summaries
from irfbands.rendering.text.facts import facts_of
from irfbands.rendering.text.paragraph import figure_note, methods_paragraph
from irfbands.rendering.text.summaries import significance, summaries
from irfbands.tables.results import Results

SETTINGS = "settings.json"


def save_tables(result: Results, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    tables = {"significance": significance(result).table, **result.tables}
    if result.series is not None:
        series = result.series.rename_axis(["unit", "period"][-result.series.index.nlevels :])
        series = series.reset_index(allow_duplicates=True)
        if result.excluded:
            flags = series.index.isin(result.excluded)
            series.insert(series.shape[1], "excluded", flags, allow_duplicates=True)
        tables["series"] = series
    for name, table in tables.items():
        if len(table):
            write_csv(table, folder / f"{name}.csv")
    for summary in (*summaries(result), *check_summaries(result)):
        text = tabular(summary.table, summary.text_columns, f"{summary.title}. {summary.note}")
        (folder / f"{summary.name}.tex").write_text(text, encoding="utf-8")
    facts = facts_of(Chapter("", result))
    methods = methods_paragraph(result, facts)
    texts = {
        "methods.tex": f"% Needs the package natbib, and references.bib.\n{methods.latex}\n",
        "figure_note.tex": f"{figure_note(result, facts).latex}\n",
        "references.bib": methods.bibtex,
        SETTINGS: result.settings.model_dump_json(indent=1),
    }
    for name, text in texts.items():
        (folder / name).write_text(text, encoding="utf-8")


def write_csv(table: pd.DataFrame, path: Path) -> None:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    guarded = table.set_axis(range(table.shape[1]), axis=1)
    for column, kind in guarded.dtypes.items():
        if pd.api.types.is_string_dtype(kind):
            guarded[column] = _guard(guarded[column])
    header = _guard(pd.Series(table.columns, dtype="str")).tolist()
    guarded.to_csv(path, index=False, header=header, lineterminator="\n")


def _guard(texts: pd.Series) -> pd.Series:
    return texts.astype("string").str.replace(r"^(\s*[=+\-@]|[\t\r])", r"'\1", regex=True)
