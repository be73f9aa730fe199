"""Open a file and tell its format, by its content since extensions are often wrong."""

from pathlib import Path

from irfbands.base.errors import InputError
from irfbands.config.data import ReadingOptions
from irfbands.data.reading import delimited, typed, workbooks
from irfbands.data.reading.grid import MAX_FILE_BYTES, Grid

_ARCHIVES = (b"\x1f\x8b", b"BZh9", b"\xfd7zXZ", b"7z\xbc\xaf", b"Rar!")


def read_grid(path: Path, options: ReadingOptions) -> Grid:
    content = _content(path)
    if content.startswith(b"PK\x03\x04"):
        return workbooks.read_xlsx(content, options.sheet)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        return workbooks.read_xls(content, options.sheet)
    if options.sheet is not None:
        raise InputError("`sheet` is set, but the file is not a workbook.")
    if content.startswith(b"PAR1") and (content.endswith(b"PAR1") or path.suffix == ".parquet"):
        return typed.read_parquet(content)
    # Stata's formats before version 13 have no signature.
    if content.startswith(b"<stata_dta>") or (path.suffix.lower() == ".dta" and b"\0" in content):
        return typed.read_stata(content)
    if content.startswith(_ARCHIVES):
        raise InputError("the file is a compressed archive. Unpack it first.")
    return delimited.read_text(content, options, str(path))


def _content(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError("this is a folder, not a file.")
        if not path.is_file():
            raise InputError(f"there is no such file (looked for {path.absolute()}).")
        size = path.stat().st_size
        if size > MAX_FILE_BYTES:
            raise InputError(
                f"the file has {size / 1e6:.0f} MB, and the limit is {MAX_FILE_BYTES / 1e6:g} MB. "
                "Save the series that you need in a file of their own."
            )
        return path.read_bytes()
    except OSError as fault:
        raise InputError(f"the file cannot be opened ({fault.strerror}).") from None
