import shutil
import subprocess

import matplotlib
import pytest
from matplotlib.figure import Figure

from irfbands.rendering.figures import fonts
from irfbands.rendering.figures.gallery import save_pictures
from irfbands.rendering.figures.layout import Picture

pytestmark = pytest.mark.skipif(not shutil.which("pdffonts"), reason="needs pdffonts")

TITLE = "Zinsänderung π ставка"


def saved(folder, title=TITLE):
    """The text of a figure's PDF, and the names of its fonts."""

    def pictures():
        figure = Figure()
        figure.suptitle(title)
        yield Picture("a", "", figure)

    save_pictures(pictures(), folder)
    text, table = (
        subprocess.check_output(command, cwd=folder, encoding="utf-8")
        for command in (["pdftotext", "a.pdf", "-"], ["pdffonts", "a.pdf"])
    )
    return text.strip(), {row.split()[0].split("+")[-1] for row in table.splitlines()[2:]}


def test_the_lean_font_serves_text_whose_letters_it_has(tmp_path):
    assert saved(tmp_path, "Zinsänderung π") == ("Zinsänderung π", {"DejaVuSansLean"})
    assert saved(tmp_path) == (TITLE, {"DejaVuSans"})


def test_a_users_own_font_stays(tmp_path):
    with matplotlib.rc_context({"font.family": "DejaVu Serif"}):
        assert saved(tmp_path) == (TITLE, {"DejaVuSerif"})


def test_figures_need_no_cache(tmp_path, monkeypatch):
    monkeypatch.setattr(matplotlib, "get_cachedir", lambda: tmp_path / "absent")
    monkeypatch.setattr(fonts, "_lean_file", fonts._lean_file.__wrapped__)
    assert saved(tmp_path, "Rate") == ("Rate", {"DejaVuSans"})
