"""A lean copy of Matplotlib's default font, for the figures that are saved.

Each PDF embeds the letters that it uses, and cutting them out of the full font takes longer than
drawing the figure. The copy has the same shapes, and the full font supplies any that it lacks.
"""

from contextlib import AbstractContextManager, suppress
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import matplotlib
from fontTools import subset
from matplotlib import font_manager

_FULL, _LEAN = "DejaVu Sans", "DejaVu Sans Lean"
_LETTERS = "20-17f,391-3c9,2010-2026,2212"  # Latin, Greek, punctuation and the minus sign


def lean_font() -> AbstractContextManager[None]:
    """Changes nothing for a user who has chosen another font, or has no cache to write to."""
    source = font_manager.findfont(font_manager.FontProperties())
    if Path(source).name != "DejaVuSans.ttf" or not _registered(str(source)):
        return matplotlib.rc_context()
    return matplotlib.rc_context({"font.family": [_LEAN, *matplotlib.rcParams["font.family"]]})


@cache
def _registered(source: str) -> bool:
    path = Path(matplotlib.get_cachedir(), f"irfbands-lean-{matplotlib.__version__}.ttf")
    with suppress(OSError, RuntimeError):  # a damaged font file raises RuntimeError
        if not path.is_file():
            _write(source, path)
        font_manager.fontManager.addfont(path)
        return True
    return False


def _write(source: str, path: Path) -> None:
    options = subset.Options(legacy_kern=True, glyph_names=True, notdef_outline=True)
    options.drop_tables += ["GSUB", "GPOS", "GDEF", "MATH", "FFTM"]
    with subset.load_font(source, options) as font, TemporaryDirectory(dir=path.parent) as own:
        subsetter = subset.Subsetter(options)
        subsetter.populate(unicodes=subset.parse_unicodes(_LETTERS))
        subsetter.subset(font)
        for record in font["name"].names:
            text = record.toUnicode().replace(_FULL, _LEAN)
            record.string = text.replace("DejaVuSans", "DejaVuSansLean")
        partial = Path(own, path.name)  # jobs that start together may each write it
        subset.save_font(font, str(partial), options)
        partial.replace(path)
