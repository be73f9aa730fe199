"""All figures of an analysis, and their files."""

import json
import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path

from irfbands.config.figures import FigureSettings
from irfbands.rendering.figures.anchors import anchor_pictures
from irfbands.rendering.figures.audit import audit_pictures
from irfbands.rendering.figures.details import detail_pictures
from irfbands.rendering.figures.fonts import lean_font
from irfbands.rendering.figures.layout import Picture
from irfbands.rendering.figures.look import finish, style
from irfbands.rendering.figures.model_checks import model_pictures
from irfbands.rendering.figures.responses import lag_check_pictures, response_pictures
from irfbands.tables.results import Results


def pictures(result: Results) -> Iterator[Picture]:
    """Each is made when it is asked for, which must be within `style`."""
    names = result.responses
    result.settings.figures.check_paths(list(names.response.unique()), list(names.shock.unique()))
    leading = response_pictures, lag_check_pictures, anchor_pictures
    for kind in (*leading, detail_pictures, audit_pictures, model_pictures):
        yield from kind(result)


def save_figures(result: Results, folder: Path) -> None:
    save_pictures(pictures(result), folder, result.settings.figures)


def save_pictures(
    pictures: Iterable[Picture], folder: Path, look: FigureSettings | None = None
) -> None:
    """Also writes `captions.json`, which lists the figures in their order."""
    folder.mkdir(parents=True, exist_ok=True)
    look, captions = look or FigureSettings(), {}
    with style(look), lean_font(), warnings.catch_warnings():
        # A letter that the font lacks shows as a box, which says as much as a warning for each.
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        for picture in pictures:
            figure = finish(picture.figure, look)
            figure.savefig(folder / f"{picture.name}.pdf", metadata={"CreationDate": None})
            figure.savefig(folder / f"{picture.name}.png", dpi=160)
            if look.svg:
                figure.savefig(folder / f"{picture.name}.svg", metadata={"Date": None})
            captions[picture.name] = picture.caption
    (folder / "captions.json").write_text(json.dumps(captions, indent=1), encoding="utf-8")
