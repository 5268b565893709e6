"""Find the header of delimited text, among titles and comments."""

import re
from collections.abc import Sequence

from moea.core import InputError
from moea.io._decoding import Warn
from moea.io._multirow_header import Header, are_units, multirow_header
from moea.io._numbers import is_missing, is_number, is_quantity
from moea.io._row_pattern import RowPattern
from moea.io._rows import SAMPLE, TextRows
from moea.io._table import ReadOptions

_UNNAMED = re.compile(r"^Unnamed: \d+_level_\d+$")
_WHOLE = re.compile(r"\s*[-+]?\d+\s*")


def find_header(rows: TextRows, pattern: RowPattern, options: ReadOptions, warn: Warn) -> Header:
    """Return the names of the columns, if there are any, and where the data begin."""
    if stacked := multirow_header(_head(rows, pattern), rows.lines, pattern.numeric, options, warn):
        return stacked
    first = _first_data_row(rows, pattern)
    header_row = _header_row(rows, first, pattern, warn)
    comments = [cells for cells in rows.between(0, first) if cells and pattern.is_comment(cells)]
    names = header_row or (_names_in_comment(comments[-1], pattern.width, rows.delimiter) if comments else None)
    is_unnamed = names is None or len(set(pattern.values(names))) < len(pattern.numeric)
    is_numbered = options.header is None and is_unnamed and _is_numbered_header(rows, first, pattern)
    if is_numbered or (header_row is None and options.header):
        return Header([cell.strip() for cell in rows.cells(first)], first + 1)
    return Header(names, first, is_comment=header_row is None)


def _head(rows: TextRows, pattern: RowPattern) -> list[tuple[int, list[str]]]:
    """Return the rows that are as wide as the data, each with its index, down to the first row of plain numbers."""
    head: list[tuple[int, list[str]]] = []
    comments: set[int] = set()
    for index, cells in enumerate(rows.between(0, SAMPLE)):
        if cells and pattern.is_comment(cells):
            cells = _names_in_comment(cells, pattern.width, rows.delimiter) or []
            comments.add(index)
        elif cells and pattern.as_header(cells) and not are_units([cell.strip() for cell in pattern.values(cells)]):
            head = [row for row in head if row[0] not in comments]  # a comment is a header only if no other follows
        if cells and (len(cells) == pattern.width or (rows.delimiter and not "".join(cells[pattern.width :]).strip())):
            cells = [_UNNAMED.sub("", cell.strip()) for cell in cells[: pattern.width]]
            head.append((index, cells + [""] * (pattern.width - len(cells))))
            if all(map(is_number, pattern.values(cells))):
                return head
    return []


def _first_data_row(rows: TextRows, pattern: RowPattern) -> int:
    """Return the index of the first row of numbers, or of an earlier row that should be one and is broken."""
    broken, under_header = None, False
    for index, cells in enumerate(rows.between()):
        if not cells or pattern.is_comment(cells):
            continue
        values = pattern.values(cells)
        if all(map(is_number, values)):
            return index if broken is None else broken
        if pattern.as_header(cells):
            # Whatever is above a header is a title, unless it stands between two lines that could be the header.
            broken, under_header = broken if under_header else None, True
        elif broken is None and not pattern.is_units(cells):
            numberlike = any(is_quantity(value) or (value.strip() and is_missing(value)) for value in values)
            broken = index if numberlike or under_header else None
    if broken is None:
        raise InputError("it holds no rows of numbers")
    return broken


def _header_row(rows: TextRows, first: int, pattern: RowPattern, warn: Warn) -> list[str] | None:
    """Return the names in the last row above the data that could be a header."""
    above = [(rows.lines[k], cells) for k, cells in enumerate(rows.between(0, first)) if cells]
    above = [(line, cells) for line, cells in above if not pattern.is_comment(cells)]
    candidates = [(line, names) for line, cells in above if (names := pattern.as_header(cells))]
    if not candidates:
        return None
    header_line, names = candidates[-1]
    for line, cells in above:
        filled = [value for value in pattern.values(cells) if value.strip()]
        if line < header_line and (len(filled) == len(pattern.numeric) or any(map(is_number, filled))):
            warn(f"line {line} is taken as a title, and line {header_line} as the header")
    return names


def _names_in_comment(cells: Sequence[str], width: int, delimiter: str | None) -> list[str] | None:
    """Return the names of a header as numpy's savetxt writes it, or of one whose first name is # itself."""
    first, *names = (cell.strip() for cell in cells)
    if first != "#" or (delimiter is not None and len(names) != width):
        names.insert(0, first.lstrip("# ") or "#")
    return names if len(names) == width and all(name and not is_number(name) for name in names) else None


def _is_numbered_header(rows: TextRows, first: int, pattern: RowPattern) -> bool:
    """Return whether a first row 0,1 is the header that pandas writes, and not a point.

    pandas writes no whole number among floats without its decimal point, so a column that has both shows a point.
    """
    values = [value.strip() for value in pattern.values(rows.cells(first))]
    if len(values) < 2 or values != list(map(str, range(len(values)))):
        return False
    sample = [*rows.between(first + 1, first + SAMPLE), *rows.between(max(len(rows) - SAMPLE, first + SAMPLE))]
    below = [pattern.values(cells) for cells in sample if cells and not pattern.is_comment(cells)]
    columns = [
        {bool(_WHOLE.fullmatch(cell)) for cell in column if is_number(cell)} for column in zip(*below, strict=True)
    ]
    has_only_floats = all(column == {False} for column in columns)
    if not below or {True, False} in columns or (rows.delimiter is None and not has_only_floats):
        return False
    if {False} in columns and rows.delimiter is not None:
        return True
    raise InputError(
        f"line {rows.lines[first]} ({(rows.delimiter or ' ').join(values[:6])}) may be a point, or a header as pandas "
        "writes one; say --header or --no-header"
    )
