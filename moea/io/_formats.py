"""Turn a file's bytes into a table. The content decides the format, never the suffix."""

import re

from moea.core import InputError
from moea.io._arrays import from_npy
from moea.io._containers import from_matlab, from_workbook, from_zip
from moea.io._decoding import WORKBOOK_SIGNATURES, Warn, decode
from moea.io._json import from_json
from moea.io._table import RawTable, ReadOptions
from moea.io._text import from_text

_FENCES = re.compile(r"\A```\w*$|^```\s*\Z", re.MULTILINE)  # of text that was copied from Markdown
_NOT_READ = {
    **{b"\x80%c" % protocol: "a pickle, which could run code and is never opened" for protocol in range(2, 6)},
    b"\x89HDF": "an HDF5 file",
    b"PAR1\x15": "a Parquet file",
    b"ARROW1\0": "an Arrow file",
    b"SQLite format 3\0": "an SQLite database (`moea export` writes out a store)",
}


def parse_table(content: bytes, options: ReadOptions, warn: Warn) -> RawTable:
    for magic, kind in _NOT_READ.items():
        if content.startswith(magic):
            raise InputError(f"it is {kind}; save the objectives as CSV or .npy")
    if content.startswith(b"\x93NUMPY"):
        return from_npy(content)
    if content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return from_zip(content, options, warn)
    if content.startswith(WORKBOOK_SIGNATURES):
        return from_workbook(content, options, warn)
    if content.startswith(b"MATLAB") and content[124:128] in (b"\0\1IM", b"\1\0MI", b"\0\2IM"):
        return from_matlab(content, options.table)
    text = decode(content, options.encoding, warn, " (--encoding names another encoding)")
    text = _FENCES.sub("", text) if "`" in text else text
    return from_json(text, options.table) or from_text(text, options, warn)
