"""Compressed files. What comes out of one is held to the limit of a file that was never packed."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
from collections.abc import Callable
from typing import Any

from irfbands.base import notes
from irfbands.base.errors import InputError, suggest
from irfbands.base.prose import counted
from irfbands.data.reading.cells import grid
from irfbands.data.reading.formats.damage import refusing_damage

_OPENERS: dict[bytes, Callable[..., Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d1AY": bz2.open,
    rb"\xfd7zXZ": lzma.open,
}
_DOCUMENTATION = re.compile(
    r"(?:^|/)(?:(?:meta_?data|read_?me|codebook)(?![a-z])[^/]*|licen[cs]e(?:\.\w+)?)$"
    r"|[ _-](?:meta_?data|read_?me|codebook)\.\w+$|\.(?:pdf|docx?|html?|xml|json|md)$",
    re.IGNORECASE,
)
_NO_FILE = re.compile(r"/$|(?:^|/)(?:__MACOSX/|\.[^./])")
_DAMAGED = "the archive is damaged or has a password. Download it again, or unpack it first."


def is_compressed(content: bytes) -> bool:
    return any(re.match(signature, content) for signature in _OPENERS)


def is_zip(content: bytes) -> bool:
    return content.startswith(b"PK\x03\x04")


def decompressed(content: bytes) -> bytes:
    opener = next(_OPENERS[signature] for signature in _OPENERS if re.match(signature, content))
    with refusing_damage(_DAMAGED), opener(io.BytesIO(content)) as stream:
        return _within_limit(stream)


def table_in_zip(content: bytes, sheet: str | None, source: str) -> tuple[bytes, str, str | None]:
    """The table's content and name, and `sheet` unless it served to choose among the files."""
    with refusing_damage(_DAMAGED), zipfile.ZipFile(io.BytesIO(content)) as archive:
        files = [name for name in archive.namelist() if not _NO_FILE.search(name)]
        tables = [name for name in files if not _DOCUMENTATION.search(name)] or files
        if sheet in files:
            tables, sheet = [sheet], None
        elif len(tables) == 1 < len(files):
            others = [name for name in files if name not in tables]
            notes.inform(
                f"{source}: {tables[0]} was read, and {counted(len(others), 'other file')}, such "
                f"as {others[0]}, taken to document it. To read one of those, name it as `sheet`."
            )
        if not tables:
            raise InputError("the archive holds no file.")
        if len(tables) > 1:
            hint = suggest(sheet or "", tables)
            raise InputError(f"the archive holds several files. Name one as `sheet`. {hint}")
        require_bounded_steps(archive)
        with archive.open(tables[0]) as stream:
            return _within_limit(stream), tables[0], sheet


def require_bounded_steps(archive: zipfile.ZipFile) -> None:
    """Python unpacks a zip's other methods in steps of any size, so no limit could be kept."""
    methods = {member.compress_type for member in archive.infolist()}
    if methods - {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
        raise InputError("the archive is packed by an unusual method. Unpack it first.")


def _within_limit(stream: Any) -> bytes:
    content = stream.read(grid.MAX_FILE_BYTES + 1)
    grid.require_small_unpacked(len(content), grid.MAX_FILE_BYTES)
    return content
