"""Writing a file, for commands that must not wait for the plotting libraries."""

import contextlib
import csv
import errno
import io
import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from moea.core import Floats, RunError

_NUMBER = re.compile(r"[+-]?(([\d.,]*\d[\d.,]*)([eE][+-]?\d+)?|inf(inity)?)", re.IGNORECASE)


def write_file(path: Path, content: str | bytes, *, durably: bool = False) -> None:
    """Whole or not at all, so that a full disk leaves the earlier file as it was; `durably`, so does a power loss."""
    content = content.encode() if isinstance(content, str) else content
    try:
        if path.exists() and not path.is_file():  # a device or a pipe is written to, not replaced
            path.write_bytes(content)
            return
        target = path.resolve()
        partial = target.with_name(f".{target.name}.partial")
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            partial.write_bytes(content)
            if durably:
                _to_disk(partial, os.O_WRONLY)
            partial.replace(target)
            if durably:
                with contextlib.suppress(OSError):  # not every system can do that to a folder
                    _to_disk(target.parent, os.O_RDONLY)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise RunError(f"cannot write {path}: {error.strerror}") from None


def _to_disk(path: Path, mode: int) -> None:
    descriptor = os.open(path, mode)
    try:
        os.fsync(descriptor)
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.ENOTSUP):  # from a file system that has no such thing
            raise
    finally:
        os.close(descriptor)


def column_names(n_obj: int, n_var: int) -> list[str]:
    return [f"f{k + 1}" for k in range(n_obj)] + [f"x{k + 1}" for k in range(n_var)]


def maximised_names(signs: Floats | None) -> list[str]:
    return [] if signs is None else [f"f{k + 1}" for k in np.flatnonzero(signs < 0)]


def front_as_csv(F: Floats, X: Floats, signs: Floats | None) -> str:
    return as_csv(column_names(F.shape[1], X.shape[1]), np.hstack([F, X]).tolist(), maximised_names(signs))


def as_csv(header: Sequence[str], rows: Iterable[Sequence[object]], maximised: Sequence[str] = ()) -> str:
    """The names of `maximised` objectives get quotation marks, which our reader heeds and all others drop."""
    names = [f'"{name}"' if name in maximised else _lines([[name]])[:-1] for name in header]
    return (",".join(names) + "\n" if maximised else _lines([header])) + _lines(rows)


def _lines(rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def spreadsheet(text: str) -> str:
    """A leading apostrophe on what a spreadsheet would take for a formula."""
    bare = text.strip()
    is_formula = len(bare) > 1 and bare[0] in "=+-@" and not _NUMBER.fullmatch(bare)
    return f"'{text}" if is_formula else text
