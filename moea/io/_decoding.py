"""From a path to its bytes, and from those to text."""

import bz2
import codecs
import gzip
import lzma
import re
import sys
import zlib
from collections.abc import Callable
from io import BytesIO
from pathlib import Path
from typing import Any, BinaryIO

from moea.core import InputError

MAX_BYTES = 512 * 2**20
Warn = Callable[[str], None]
_COMPRESSED: dict[bytes, Callable[[Any], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ": lzma.open,
    **{b"BZh%d" % level: bz2.open for level in range(1, 10)},
}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


def read_bytes(path: Path) -> bytes:
    """A file's content, decompressed."""
    try:
        if path.stat().st_size > MAX_BYTES:
            raise _too_large()
        with path.open("rb") as file:
            return _decompressed(file)
    except OSError as error:
        raise InputError(error.strerror or str(error)) from None


def read_standard_input() -> bytes:
    if sys.stdin is None:
        raise InputError("it is closed")
    return _decompressed(sys.stdin.buffer)


def _decompressed(file: BinaryIO) -> bytes:
    content = _up_to_the_limit(file)
    for magic, opener in _COMPRESSED.items():
        if content.startswith(magic):
            try:
                return _up_to_the_limit(opener(BytesIO(content)))
            except (OSError, EOFError, lzma.LZMAError, zlib.error) as error:
                raise InputError(f"its compression is damaged ({error})") from None
    return content


def _up_to_the_limit(file: BinaryIO) -> bytes:
    content = BytesIO()
    while chunk := file.read(2**20):
        if content.tell() + len(chunk) > MAX_BYTES:
            raise _too_large()
        content.write(chunk)
    return content.getvalue()


def _too_large() -> InputError:
    return InputError(f"it is over the limit of {MAX_BYTES // 2**20} MiB, uncompressed")


def decode(content: bytes, encoding: str | None, warn: Warn, hint: str = "") -> str:
    """The text, with \\n for every kind of line end. `hint` ends the messages about a doubtful encoding."""
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError("it is a workbook or an archive, not text")
    encoding = encoding or _encoding_of(content, warn, hint)
    try:
        text = content.decode(encoding)
    except LookupError:
        raise InputError(f"there is no encoding {encoding!r}") from None
    except UnicodeDecodeError as error:
        line = content[: error.start].count(b"\n") + 1
        raise InputError(f"line {line} is not {encoding} text; save the file as UTF-8{hint}") from None
    if "\0" in text:
        raise InputError(f"line {text[: text.index(chr(0))].count(chr(10)) + 1} holds binary data, not text")
    text = text.lstrip("\ufeff").rstrip("\x1a")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _encoding_of(content: bytes, warn: Warn, hint: str) -> str:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    start = content[:2000]
    if start.count(0) > len(start) / 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    if content.isascii() or _decodes(content, "utf-8"):
        return "utf-8"
    # Common Chinese characters are pairs of high bytes. Western text has such pairs mostly within words, as in "Größe".
    sample = re.sub(rb"(?<=[A-Za-z])[\x80-\xff]{2}(?=[a-z])", b"", content[:100_000])
    high = sum(byte > 127 for byte in sample)
    common = len(sample.decode("gb2312", "ignore").encode("gb2312").translate(None, bytes(range(128))))
    guess = "gb18030" if common > 0.6 * high and _decodes(content, "gb18030") else "cp1252"
    warn(f"it is not UTF-8, so its labels are read as {guess}{hint}")
    return guess


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
