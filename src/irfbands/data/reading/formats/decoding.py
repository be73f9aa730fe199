"""From bytes to text."""

import codecs
import re
from typing import NamedTuple

from irfbands.base.errors import InputError

# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
# Cyrillic, Greek, Hebrew, Arabic, Thai, Chinese, Japanese and Korean, as Windows saves them.
_OTHER_ALPHABETS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp874"]
_EAST_ASIAN = ["gb18030", "big5", "cp932", "cp949"]


class Decoded(NamedTuple):
    text: str
    encoding: str
    guessed: bool


def decode(content: bytes, encoding: str | None) -> Decoded:
    encoding = encoding or _evident_encoding(content)
    guessed = encoding is None
    if guessed and (mended := _without_stray_bytes(content)):
        content, encoding = mended, "utf-8"
    encoding = encoding or _likely_code_page(content)
    try:
        text = content.decode(encoding)
    except UnicodeError as fault:
        line = content.count(b"\n", 0, getattr(fault, "start", 0)) + 1
        raise InputError(
            f"row {line} is not valid {encoding}. Set `encoding` to that of the file."
        ) from None
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")  # old programs pad or mark the end
    if "\r" in text:
        text = re.sub(r"\r+\n|\r", "\n", text)
    if control := _CONTROL.search(text):
        raise _not_text(text.count("\n", 0, control.start()) + 1)
    return Decoded(text, encoding, guessed)


def _not_text(row: int) -> InputError:
    return InputError(
        f"row {row} has a control character, so the file is damaged, or is not text or another "
        "format that is read. Save it as CSV or xlsx, or set `encoding`."
    )


def _evident_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    # In UTF-16, every other byte of a digit is zero.
    for encoding, half in (("utf-16-le", content[1::2]), ("utf-16-be", content[::2])):
        if half.count(0) > 0.7 * len(half):
            return encoding
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _without_stray_bytes(content: bytes) -> bytes | None:
    """UTF-8 into which an editor has put a few letters of a Western code page; else None."""
    text = content.decode("utf-8", "surrogateescape")
    strays = len(_STRAY_BYTE.findall(text))
    if len(text) - len(text.encode("ascii", "ignore")) <= 4 * strays:
        return None
    return _STRAY_BYTE.sub(lambda byte: chr(ord(byte[0]) - 0xDC00), text).encode()


def _likely_code_page(content: bytes) -> str:
    if b"\0" in content.rstrip(b"\0"):
        raise _not_text(content.count(b"\n", 0, content.index(b"\0")) + 1)
    # A table has too few words for statistics to tell Western code pages apart. Other scripts
    # show themselves by runs of bytes beyond ASCII.
    if not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", content):
        return "cp1252"
    from charset_normalizer import from_bytes

    wordy = [line for line in content.splitlines() if not line.isascii()]
    candidates = [*_OTHER_ALPHABETS, *_EAST_ASIAN, "cp1250", "cp1252"]
    best = from_bytes(b"\n".join(wordy), cp_isolation=candidates).best()
    return best.encoding if best else "latin-1"
