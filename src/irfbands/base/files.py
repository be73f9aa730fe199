"""Writing files so that a reader sees the whole of one or none of it."""

import hashlib
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from irfbands.base.errors import InputError

LOCKED = "Close it in the program that has it open, or check its permissions, and run again."


@contextmanager
def atomic(path: str | Path) -> Iterator[Path]:
    """Yield a path to make a file or a folder at, which becomes `path` once it is complete.

    The name is fixed, so that what a killed run leaves behind is cleared by the next.
    """
    path = Path(path)
    partial = path.with_name(f".{path.name}.partial")
    path.parent.mkdir(parents=True, exist_ok=True)
    _remove(partial)
    try:
        yield partial
        try:
            if path.is_dir():
                _remove(path)
            partial.replace(path)
        except PermissionError:  # as on Windows, while Excel or a PDF viewer holds the file
            raise InputError(f"{path} cannot be replaced. {LOCKED}") from None
    finally:
        _remove(partial)


def digest(path: str | Path) -> str:
    with Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _remove(path: Path) -> None:
    if path.is_dir():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)
