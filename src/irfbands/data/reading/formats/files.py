"""Open a file and tell its format, by its content since extensions are often wrong."""

from dataclasses import replace
from pathlib import Path, PurePath

from irfbands.base.errors import InputError
from irfbands.config.data import ReadingOptions
from irfbands.data.reading.cells.grid import MAX_FILE_BYTES, Grid
from irfbands.data.reading.formats import (
    archives,
    delimited,
    matlab,
    r_objects,
    stata_parquet,
    workbooks,
)

_EVIEWS = "an EViews workfile. In EViews, export it with: wfsave(type=excelxml) data.xlsx"
_UNREAD = {
    b"New MicroTSP Workfile": _EVIEWS,
    b"EViews File": _EVIEWS,
    b"\x89HDF": "an HDF5 file. Export its table as CSV or Parquet.",
    b"$FL2": "an SPSS file. In SPSS, save it as CSV or xlsx.",
    b"$FL3": "an SPSS file. In SPSS, save it as CSV or xlsx.",
    bytes(12) + b"\xc2\xea\x81\x60": "a SAS data set. In SAS, write it as CSV with PROC EXPORT.",
    b"HEADER RECORD*******": "a SAS transport file. In SAS, write it as CSV with PROC EXPORT.",
    b"ARROW1": "an Arrow or Feather file. Save it as Parquet or CSV.",
    b"SQLite format 3": "an SQLite database. Export its table as CSV.",
    b"\x93NUMPY": "a NumPy array. Load it with numpy.load, and pass it in place of a frame.",
    b"7z\xbc\xaf": "a 7z archive. Unpack it first.",
    b"Rar!": "a RAR archive. Unpack it first.",
    b"\x28\xb5\x2f\xfd": "compressed with Zstandard. Unpack it first.",
}


def read_grid(path: Path, options: ReadingOptions) -> Grid:
    content, name, sheet = _content(path), path.name, options.sheet
    member = None
    if archives.is_compressed(content):
        content, name = archives.decompressed(content), path.stem
    if archives.is_zip(content) and not workbooks.is_zipped_workbook(content):
        content, member, sheet = archives.table_in_zip(content, sheet, str(path))
    suffix = PurePath(member or name).suffix.lower()
    if suffix in (".wf1", ".wf2") and (b"\0" in content or content.lstrip().startswith(b"{")):
        raise InputError(f"the file is {_EVIEWS}")
    grid = _by_format(content, suffix, options.model_copy(update={"sheet": sheet}), str(path))
    return replace(grid, sheet=grid.sheet or member)


def _by_format(content: bytes, suffix: str, options: ReadingOptions, source: str) -> Grid:
    for signature, advice in _UNREAD.items():
        if content.startswith(signature):
            raise InputError(f"the file is {advice}")
    if archives.is_zip(content) and workbooks.is_zipped_workbook(content):
        return workbooks.read_xlsx(content, options.sheet)
    is_tar = content[257:263] == b"ustar\0"
    if is_tar or archives.is_zip(content) or archives.is_compressed(content):
        raise InputError("the file is a tar archive, or one archive in another. Unpack it first.")
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        return workbooks.read_xls(content, options.sheet)
    # MATLAB's format 4, and Stata's before version 13, have no signature.
    if content.startswith((b"MATLAB 5", b"MATLAB 7.3")) or (suffix == ".mat" and b"\0" in content):
        return matlab.read_matlab(content, options.sheet, source)
    if r_objects.is_r(content):
        return r_objects.read_r(content, options.sheet, source)
    if options.sheet is not None:
        raise InputError("`sheet` is set, but the file is not a workbook.")
    if content.startswith(b"PAR1") and (content.endswith(b"PAR1") or suffix == ".parquet"):
        return stata_parquet.read_parquet(content)
    if content.startswith(b"<stata_dta>") or (suffix == ".dta" and b"\0" in content):
        return stata_parquet.read_stata(content, options.panel)
    return delimited.read_text(content, options, source)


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
