"""Writing files and CSV safely, for commands that must wait for neither the readers nor the plotting libraries."""

import contextlib
import csv
import errno
import io
import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from moea.core import Columns, Floats, RunError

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


def maximised_names(signs: Floats | None) -> list[str]:
    return [] if signs is None else [f"f{k + 1}" for k in np.flatnonzero(signs < 0)]


def front_as_csv(F: Floats, X: Floats, columns: Columns) -> str:
    names, rows = columns.names(F.shape[1], X.shape[1]), np.hstack([F, X]).tolist()
    if not columns.is_named:
        return as_csv(names, rows, maximised_names(columns.signs))
    directions = directions_of(columns, F.shape[1])
    return as_csv(declared_header(names), ([*row, directions] for row in rows))


def directions_of(columns: Columns, n_obj: int) -> str:
    """A cell of the column `directions`. Where names do not tell, it says how many leading columns are objectives."""
    return " ".join("max" if is_maximised else "min" for is_maximised in columns.maximised(n_obj))


def declared_header(names: list[str], further: Sequence[str] = ()) -> list[str]:
    """The objectives and variables, `directions`, and further columns of ours, which give way to the user's names."""
    header = list(map(spreadsheet, names))
    for name in ("directions", *further):
        while name in header:
            name += "_"
        header.append(name)
    return header


def as_csv(header: Sequence[str], rows: Iterable[Sequence[object]], maximised: Sequence[str] = ()) -> str:
    """The names of `maximised` objectives get quotation marks, which our reader heeds and all others drop."""
    names = [f'"{name}"' if name in maximised else csv_lines([[name]])[:-1] for name in header]
    return (",".join(names) + "\n" if maximised else csv_lines([header])) + csv_lines(rows)


def csv_lines(rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def spreadsheet(text: str) -> str:
    """A leading apostrophe on what a spreadsheet would take for a formula."""
    bare = text.strip()
    is_formula = len(bare) > 1 and bare[0] in "=+-@" and not _NUMBER.fullmatch(bare)
    return f"'{text}" if is_formula else text
