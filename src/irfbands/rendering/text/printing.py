"""A result in short, for a terminal and for a notebook."""

import textwrap
from html import escape

from irfbands.rendering import selection
from irfbands.rendering.chapter import Chapter
from irfbands.rendering.text import lag_check, wording
from irfbands.rendering.text.facts import facts_of
from irfbands.rendering.text.paragraph import source_in_words
from irfbands.rendering.text.summaries import Summary, summaries
from irfbands.tables.results import Results

_MOST_ROWS = 16
_WIDTH = 100
# Our own typography, which a console with a legacy code page would refuse to print.
_ASCII = str.maketrans(
    {"–": "-", "−": "-", "×": "x", "α": "alpha", "χ": "chi", "²": "2", "“": '"', "”": '"'}
)


def as_text(chapter: Chapter) -> str:
    lines = [_title(chapter.result)]
    for name, text in _entries(chapter):
        indents = f"{name + ':':<16} ", " " * 17
        lines += textwrap.wrap(
            text, _WIDTH, initial_indent=indents[0], subsequent_indent=indents[1]
        )
    for summary in _tests(chapter.result):
        table = summary.table.head(_MOST_ROWS).to_string(index=False)
        lines += ["", summary.title, table, *_remainder(summary)]
    return "\n".join(lines).translate(_ASCII)


def as_html(chapter: Chapter) -> str:
    cell = '<{0} style="text-align: left">{1}</{0}>'.format
    rows = [cell("th", escape(name)) + cell("td", escape(text)) for name, text in _entries(chapter)]
    parts = [f"<h4>{escape(_title(chapter.result))}</h4>"]
    parts += ["<table>", *(f"<tr>{row}</tr>" for row in rows), "</table>"]
    for summary in _tests(chapter.result):
        table = summary.table.head(_MOST_ROWS).to_html(index=False, border=0)
        parts += [f"<h5>{summary.title}</h5>", table, *map("<p>{}</p>".format, _remainder(summary))]
    # These classes keep a notebook from reading two dollar signs as mathematics.
    return "\n".join(['<div class="tex2jax_ignore mathjax_ignore">', *parts, "</div>"])


def _title(result: Results) -> str:
    return result.settings.title or "Impulse responses"


def _entries(chapter: Chapter) -> list[tuple[str, str]]:
    result, lead = chapter.result, selection.lead(chapter.result)
    band = wording.band_label(result, lead.source, lead.method, lead.level)
    return [
        *facts_of(chapter).items(),
        ("Band", f"{band}, based on {source_in_words(result)}"),
        *(("Lag check", text) for text in [lag_check.finding(result)] if text),
        *(("Warning", note.text) for note in result.notes if note.level == "warning"),
    ]


def _tests(result: Results) -> list[Summary]:
    return [each for each in summaries(result) if each.name in ("significance", "hypotheses")]


def _remainder(summary: Summary) -> list[str]:
    more = len(summary.table) - _MOST_ROWS
    return [f"and {more} more: see .tests and .bands"] if more > 0 else []
