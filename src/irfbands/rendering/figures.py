"""All figures of an analysis, as PDF and PNG."""

import json
import warnings
from collections.abc import Iterable
from itertools import chain
from pathlib import Path

from irfbands.rendering.anchors import anchor_pictures
from irfbands.rendering.audit import audit_pictures
from irfbands.rendering.details import detail_pictures
from irfbands.rendering.layout import Picture, style
from irfbands.rendering.model_checks import model_pictures
from irfbands.rendering.responses import response_pictures
from irfbands.tables.results import Results


def save_figures(result: Results, folder: Path) -> None:
    names = result.responses
    result.settings.figures.check_paths(list(names.response.unique()), list(names.shock.unique()))
    kinds = response_pictures, anchor_pictures, detail_pictures, audit_pictures, model_pictures
    save_pictures(chain.from_iterable(kind(result) for kind in kinds), folder)


def save_pictures(pictures: Iterable[Picture], folder: Path) -> None:
    """Also writes `captions.json`, which lists the figures in their order."""
    folder.mkdir(parents=True, exist_ok=True)
    captions = {}
    with style(), warnings.catch_warnings():
        # A letter that the font lacks shows as a box, which says as much as a warning for each.
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        for picture in pictures:
            picture.figure.savefig(folder / f"{picture.name}.pdf", metadata={"CreationDate": None})
            picture.figure.savefig(folder / f"{picture.name}.png", dpi=160)
            captions[picture.name] = picture.caption
    (folder / "captions.json").write_text(json.dumps(captions, indent=1), encoding="utf-8")
