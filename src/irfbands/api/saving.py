"""Writing a result's outputs into a folder that may hold the user's own files."""

import json
import shutil
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from irfbands.artifacts.saved import SAVED, write_saved
from irfbands.base.errors import InputError
from irfbands.base.files import atomic, digest
from irfbands.pipeline.processes.allocation import processors
from irfbands.rendering.chapter import Chapter
from irfbands.rendering.documents.report import render_report
from irfbands.rendering.documents.tables import save_tables
from irfbands.rendering.figures.gallery import save_figures
from irfbands.rendering.figures.side_by_side import may_fork

_RECORD = ".irfbands-saved.json"
"""The digests of the files that were saved here. Only a file that still has its own is ours."""


def save_outputs(chapter: Chapter, seed: int | None, folder: Path) -> Path:
    with TemporaryDirectory() as scratch:
        made = Path(scratch)
        save_figures(chapter.result, made / "figures", min(processors(), 4) if may_fork() else 1)
        save_tables(chapter.result, made / "tables")
        write_saved(made / SAVED, chapter.result, chapter.data, seed)
        page = render_report([replace(chapter, figures=made / "figures")], seed)
        (made / "report.html").write_text(page, encoding="utf-8")
        try:
            _bring_over(made, folder)
        except OSError as error:
            raise InputError(
                f"{error.filename or folder} cannot be written ({error.strerror}). Close it, or "
                "save to another folder."
            ) from None
    return folder / "report.html"


def _bring_over(made: Path, folder: Path) -> None:
    new, recorded = _digests(made, "report.html", "*/*"), _recorded(folder)
    present = _digests(folder, "report.html", "figures/*", "tables/*", f"{SAVED}/*")
    ours = {name for name, found in present.items() if found in (recorded.get(name), new.get(name))}
    for name in new:
        if name not in ours and ((folder / name).exists() or (folder / name).is_symlink()):
            raise InputError(
                f"{folder / name} would be replaced, and save did not write it as it is now. "
                "Move it, or save to another folder."
            )
    try:
        for name in new:
            with atomic(folder / name) as partial:
                shutil.copyfile(made / name, partial)
            recorded[name] = new[name]
        # Files from an earlier save with other settings could be mistaken for current ones.
        for name in ours - set(new):
            (folder / name).unlink()
    finally:
        if folder.is_dir():
            with atomic(folder / _RECORD) as partial:
                partial.write_text(json.dumps(recorded, indent=1), encoding="utf-8")


def _digests(folder: Path, *patterns: str) -> dict[str, str]:
    paths = [path for pattern in patterns for path in folder.glob(pattern) if path.is_file()]
    return {path.relative_to(folder).as_posix(): digest(path) for path in paths}


def _recorded(folder: Path) -> dict[str, str]:
    try:
        return dict(json.loads((folder / _RECORD).read_bytes()))
    except (OSError, TypeError, ValueError):
        return {}
