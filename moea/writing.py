"""Write files and CSV safely. This is not part of `io`, so that writing need not import the readers."""

import contextlib
import csv
import errno
import io
import os
import re
import shutil
from collections.abc import Iterable, Sequence
from pathlib import Path

from moea.core import Columns, Floats, InputError, RunError

_NUMBER = re.compile(r"[+-]?(([\d.,]*\d[\d.,]*)([eE][+-]?\d+)?|inf(inity)?)", re.IGNORECASE)


def write_file(path: Path, content: str | bytes, *, durably: bool = False) -> None:
    """Write a file completely or not at all, so that a full disk leaves the earlier file as it was.

    Parameters
    ----------
    path : Path
        The file. Missing folders are made.
    content : str or bytes
        What to write. Text is encoded as UTF-8.
    durably : bool
        Whether to wait until the file is on the disk, so that it also survives a loss of power.
    """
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
            with contextlib.suppress(OSError):  # a file that the user has made private stays so
                shutil.copymode(target, partial)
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


def front_as_csv(F: Floats, X: Floats, columns: Columns) -> str:
    """Return the objectives and variables of a front as CSV, with a column `directions` if that is needed."""
    names = columns.names(F.shape[1], X.shape[1])
    rows = [[*f, *x] for f, x in zip(F.tolist(), variable_cells(X.tolist(), columns), strict=True)]
    if not needs_directions(columns, F.shape[1]):
        return as_csv(names, rows)
    directions = columns.directions(F.shape[1])
    return as_csv(header_with_directions(names), ([*row, directions] for row in rows))


def needs_directions(columns: Columns, n_obj: int) -> bool:
    """Return whether a file needs a column `directions` to tell which objectives it has or maximises."""
    return columns.is_named or any(columns.maximised(n_obj))


def variable_cells(points: list[list[float]], columns: Columns) -> Sequence[Sequence[object]]:
    """Return the points as rows of a CSV file, in which a choice is the option itself."""
    if not (texts := columns.option_texts()):
        return points
    return [[escape_formula(texts[k][int(x)]) if k in texts else x for k, x in enumerate(point)] for point in points]


def variable_values(rows: Iterable[Sequence[str]], columns: Columns) -> list[list[float]]:
    """Return the points that `variable_cells` has written. A cell that is no value raises a ValueError."""
    numbers = {
        k: {_as_resaved(escape_formula(text)): number for number, text in enumerate(texts)}
        | {form: number for number, text in enumerate(texts) for form in (text, escape_formula(text))}
        for k, texts in columns.option_texts().items()
    }

    def value(k: int, cell: str) -> float:
        if k not in numbers:
            return float(cell)
        if (number := numbers[k].get(cell, numbers[k].get(_as_resaved(cell)))) is None:
            raise InputError(f"{cell!r} is none of the options of {columns.of_variables(k + 1)[k]}")
        return float(number)

    return [[value(k, cell.strip()) for k, cell in enumerate(row)] for row in rows]


def _as_resaved(cell: str) -> str:
    """Return a form of a cell that survives a spreadsheet, which may save 2 as 2.0 and True as TRUE."""
    return str(float(cell)) if re.fullmatch(r"[-+]?\d+\.?\d*([eE][-+]?\d+)?", cell) else cell.lower()


def header_with_directions(names: list[str], further: Sequence[str] = ()) -> list[str]:
    """Return the names, then `directions` and any `further` columns, which get a _ if their name is taken."""
    header = list(map(escape_formula, names))
    for name in ("directions", *further):
        while name in header:
            name += "_"
        header.append(name)
    return header


def as_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Return a header and rows as CSV."""
    return csv_lines([header]) + csv_lines(rows)


def csv_lines(rows: Iterable[Sequence[object]]) -> str:
    """Return rows as lines of CSV."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def escape_formula(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    bare = text.strip()
    is_formula = len(bare) > 1 and bare[0] in "=+-@" and not _NUMBER.fullmatch(bare)
    return f"'{text}" if is_formula else text
