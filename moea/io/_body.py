"""The rows below the header, as columns: row by row, or by pandas if they are many and regular.

The careful way defines the answer and gives every message. The quick way gives the same answer, or none.
"""

import functools
import re
from collections.abc import Callable, Sequence
from io import BytesIO
from typing import Any, NamedTuple

import numpy as np

from moea.core import InputError, Ints
from moea.io._lines import Lines
from moea.io._numbers import has_commas, is_number
from moea.io._rows import Row
from moea.io._shape import Shape
from moea.io._table import Numerals, Options

_UNUSUAL_SPACE = re.compile(r"[^\S \t\n]")  # Python splits at these, and pandas does not


class Body(NamedTuple):
    columns: list[Sequence[str]]
    lines: Sequence[int] | Ints
    gaps: list[int]  # for each blank line or comment, how many rows are above it


def careful_body(
    rows: Sequence[Row], width: int, shape: Shape, header: list[str] | None, delimiter: str | None, options: Options
) -> Body:
    body: list[list[str]] = []
    lines, gaps, repeated = [], [], 0
    for line, cells in rows:
        if _is_gap(cells, shape):
            gaps.append(len(body))
            continue
        if len(cells) != width:
            cells = _fitted((line, cells), width, shape, delimiter, options.skip_failed)
        if cells == header:
            repeated = repeated or line
        body.append(cells)
        lines.append(line)
    if not body:
        raise InputError("it holds no rows of numbers")
    if repeated and not all(cell.strip().lstrip("-").isdecimal() for cells in body for cell in shape.values(cells)):
        raise InputError(f"line {repeated} repeats the header; give each run a file of its own, or a column 'run'")
    return Body([[cells[k] for cells in body] for k in range(width)], lines, gaps)


def _is_gap(cells: list[str], shape: Shape) -> bool:
    return not cells or ("#" in cells[0] and shape.is_remark(cells))


def _fitted(row: Row, width: int, shape: Shape, delimiter: str | None, skip_failed: bool) -> list[str]:
    """A row of another width than the rest, if only blanks or labels at its end make the difference."""
    line, cells = row
    is_short = len(cells) < width and (delimiter is None or len(cells) <= shape.numeric[-1])
    if is_short and skip_failed:
        return [""] * width  # which of its values are absent is not known
    if is_short or delimiter is None or "".join(cells[width:]).strip():
        hint = "; --skip-failed skips such rows" * is_short
        raise InputError(f"line {line} has {len(cells)} values where the others have {width}{hint}")
    return (cells + [""] * width)[:width]


def regular_body(rows: Lines, first: int, width: int, shape: Shape, header: list[str] | None) -> Body | None:
    """None unless every row from `first` on has `width` cells without quotation marks, and plain numbers."""
    gaps = np.array([k for k in rows.blank_or_with_hash(first) if _is_gap(rows[k][1], shape)], np.int64)
    places = np.delete(np.arange(first, len(rows)), gaps - first)
    content = rows.content_from(first, gaps)
    if not len(places) or b'"' in content:
        return None
    _, top = rows[places[0]]  # pandas goes by its width, and takes a column of nothing but True for numbers
    if len(top) != width or not all(map(is_number, shape.values(top))) or has_commas(shape.values(top)):
        return None
    frame = _frame(content, rows.delimiter, width, shape.numeric)
    if frame is None or frame.shape != (len(places), width) or frame[shape.numeric].isna().any(axis=None):
        return None
    values = {k: frame[k].to_numpy() for k in shape.numeric}
    cells = functools.cache(functools.partial(_cells, content, rows.delimiter))
    has_labels = len(values) < width  # a row may then be short, and pandas would fill it up
    if has_labels and (len(cells()) != frame.size or (not rows.delimiter and _UNUSUAL_SPACE.search(content.decode()))):
        return None
    columns: list[Sequence[str]] = [
        Numerals(values[k], functools.partial(_column, cells, k, width)) if k in values else cells()[k::width]
        for k in range(width)
    ]
    if header and all(map(is_number, shape.values(header))) and tuple(header) in zip(*columns, strict=True):
        return None
    return Body(columns, places + 1, (gaps - first - np.arange(len(gaps))).tolist())


def _frame(content: bytes, delimiter: str | None, width: int, numeric: list[int]) -> Any:
    import pandas as pd

    is_always_exact = tuple(map(int, pd.__version__.split(".")[:2])) >= (3, 1)  # and it warns of that option
    try:
        return pd.read_csv(
            BytesIO(content),
            sep=delimiter or r"\s+",
            header=None,
            dtype={k: float if k in numeric else object for k in range(width)},
            skipinitialspace=True,
            skip_blank_lines=False,
            na_filter=False,
            low_memory=False,
            **({} if is_always_exact else {"float_precision": "round_trip"}),
        )
    except ValueError:
        return None


def _cells(content: bytes, delimiter: str | None) -> list[str]:
    """Those of all rows, one after another."""
    text = content.decode().removesuffix("\n")
    cells = text.replace("\n", delimiter).split(delimiter) if delimiter else text.split()
    return [cell.lstrip(" ") for cell in cells] if delimiter and " " in text else cells


def _column(cells: Callable[[], list[str]], k: int, width: int) -> list[str]:
    return cells()[k::width]
