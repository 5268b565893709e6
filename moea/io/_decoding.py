"""Read a file's bytes, decompress them and decode them as text."""

import sys
from collections.abc import Callable
from io import BytesIO
from pathlib import Path
from typing import BinaryIO

import chardet
from xopen import xopen

from moea.core import InputError

MAX_BYTES = 512 * 2**20
WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # of a zip file, and of Excel's older format
Warn = Callable[[str], None]
_ENCODINGS = ("ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "gb18030")


def read_bytes(path: Path) -> bytes:
    """Return a file's content, decompressed."""
    try:
        with path.open("rb") as file:
            return _decompress(file)
    except OSError as error:
        raise InputError(error.strerror or str(error)) from None


def read_standard_input() -> bytes:
    """Return the content of standard input, decompressed."""
    if sys.stdin is None:
        raise InputError("it is closed")
    return _decompress(sys.stdin.buffer)


def check_byte_count(count: int) -> None:
    """Raise an InputError if that many bytes are more than a file may hold."""
    if count > MAX_BYTES:
        raise InputError(f"it is over the limit of {MAX_BYTES // 2**20} MiB, uncompressed")


def _decompress(file: BinaryIO) -> bytes:
    content = file.read(MAX_BYTES + 1)
    check_byte_count(len(content))
    try:
        with xopen(BytesIO(content), "rb", threads=0) as unpacked:  # given a name, xopen would go by its suffix
            content = unpacked.read(MAX_BYTES + 1)
    except Exception as error:  # each decompressor has exceptions of its own
        raise InputError(f"its compression is damaged ({error})") from None
    check_byte_count(len(content))
    return content


def decode(content: bytes, encoding: str | None, warn: Warn, hint: str = "") -> str:
    """Return bytes as text, with a line feed for every kind of line end.

    Parameters
    ----------
    content : bytes
        The content of a file.
    encoding : str or None
        Its encoding, which is detected if this is None.
    warn : callable
        Receives a warning if a code page had to be guessed.
    hint : str
        Advice to append to the messages about the encoding.
    """
    if content.startswith(WORKBOOK_SIGNATURES):
        raise InputError("it is a workbook or an archive, not text")
    if not encoding:
        detected = chardet.detect(content, max_bytes=MAX_BYTES, include_encodings=_ENCODINGS, compat_names=False)
        encoding = detected["encoding"] or "utf-8"
        if not encoding.startswith(("ascii", "utf")):
            warn(f"it is not UTF-8, so its labels are read as {encoding}{hint}")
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
