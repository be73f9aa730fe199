"""Tables in booktabs LaTeX, in which any text stays text."""

import re
import unicodedata
from collections.abc import Iterable

import pandas as pd

_ROWS_ON_A_PAGE = 44
_ESCAPES = {
    **{character: f"\\{character}" for character in "#$%&_{}"},
    # Bare, these would continue the previous row's line break, or form ligatures.
    **{character: f"{{{character}}}" for character in "[]*-"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    '"': "''",
    "–": "--",
    "−": "$-$",
    "×": r"$\times$",
    "±": r"$\pm$",
    "≤": r"$\leq$",
    "≥": r"$\geq$",
}
_GREEK = {letter: unicodedata.name(letter).split()[-1] for letter in "αβγδεζηθικλμνξπρστυφχψω"}
_ESCAPES |= {letter: f"$\\{name.lower()}$" for letter, name in _GREEK.items()}
_ESCAPES |= {letter: f"$\\{_GREEK[letter.lower()].title()}$" for letter in "ΓΔΘΛΞΠΣΥΦΨΩ"}
_ESCAPES |= {"λ": r"$\lambda$", "Λ": r"$\Lambda$"}  # Unicode spells it "lamda"
_TRANSLATION = str.maketrans(_ESCAPES)


def escape(text: object) -> str:
    printable = re.sub(r"[\s\x00-\x1f\x7f]+", " ", unicodedata.normalize("NFC", str(text)))
    return printable.translate(_TRANSLATION)


def tabular(table: pd.DataFrame, text_columns: int, note: str) -> str:
    """The table alone, to go into a float of the author's. Past one page it is a longtable."""
    long = len(table) > _ROWS_ON_A_PAGE
    environment = "longtable" if long else "tabular"
    alignment = "l" * text_columns + "r" * (table.shape[1] - text_columns)
    lines = [
        f"% {' '.join(note.split())}",
        f"% Needs the package{'s longtable and' if long else ''} booktabs.",
        f"\\begin{{{environment}}}{{{alignment}}}",
        r"\toprule",
        _row(table.columns),
        r"\midrule" + (r"\endhead" if long else ""),
        *map(_row, table.itertuples(index=False)),
        r"\bottomrule",
        f"\\end{{{environment}}}",
    ]
    return "\n".join(lines) + "\n"


def _row(cells: Iterable[object]) -> str:
    return " & ".join(map(escape, cells)) + r" \\"
