"""Arrange rows of text as a table: the header, the columns below it, and the gaps that divide runs."""

import re
from collections.abc import Sequence

import numpy as np

from moea.core import Bools, InputError, Ints
from moea.io._cells import split_columns
from moea.io._decoding import Warn
from moea.io._header import find_header
from moea.io._numbers import ParsedColumn, is_number
from moea.io._roles import Role, role_of
from moea.io._row_pattern import RowPattern
from moea.io._rows import TextRows, join_rows
from moea.io._table import RawTable, ReadOptions

_TOTAL = re.compile(r"\s*(grand )?(totals?|sum|summe|mean|average|合计|总计|平均):?\s*", re.IGNORECASE)


def table_from_rows(rows: TextRows, options: ReadOptions, warn: Warn) -> RawTable:
    """Return the table that the rows hold."""
    pattern = RowPattern(rows)
    header = find_header(rows, pattern, options, warn)
    names, delimiter = header.names, rows.delimiter
    has_header_row = names is not None and not header.is_comment
    width = max(pattern.width, len(names or ()) if delimiter else 0)
    text, is_data = _data_rows(rows, header.end, width, pattern, options.skip_failed)
    columns, lines = split_columns(text, width, pattern.numeric), rows.lines[is_data]
    if names and has_header_row:
        _refuse_repeated_header(columns, lines, names, pattern)
    if names and len(names) > width:
        warn(f"the line above line {lines[0]} has {len(names)} words for {width} columns, and is taken as a title")
        names = None
    names = names and names + [""] * (width - len(names))
    for k, cell in enumerate(rows.cells(int(np.flatnonzero(is_data)[-1]))[:width]):
        if _TOTAL.fullmatch(cell) and not (names and role_of(names[k]) == Role.VARIABLE):
            raise InputError(f"line {lines[-1]} is a total, not a point; remove it")
    starts = sorted(set(np.cumsum(is_data)[~is_data].tolist()) - {0, len(lines)})
    gaps_divide_runs = delimiter is None or (delimiter == "\t" and not has_header_row and pattern.numeric[0] == 0)
    if starts and not gaps_divide_runs:
        is_double_spaced = len(starts) == len(lines) - 1
        if names is None and options.runs is None and not is_double_spaced:
            raise InputError(
                f"the gap before line {lines[starts[0]]} may divide runs; --runs none takes all rows together, "
                "and a header with a column 'run' keeps them apart"
            )
        starts = []
    return RawTable(
        names=names,
        columns=list(columns),
        lines=lines,
        numeric=pattern.numeric,
        run_starts=starts,
        delimiter=delimiter,
        directions=[header.directions] if header.directions else [],
    )


def _data_rows(rows: TextRows, first: int, width: int, pattern: RowPattern, skip_failed: bool) -> tuple[str, Bools]:
    """Return the text of the data from row `first` on, with `width` cells in each row, and which rows those are."""
    is_data = np.arange(len(rows)) >= first
    pieces, position = [], rows.offsets[first]
    for k in np.flatnonzero(is_data & (rows.may_be_gap | (rows.widths != width))).tolist():
        cells = rows.cells(k)
        pieces.append(rows.text[position : rows.offsets[k]])
        position = rows.offsets[k + 1]
        if not cells or pattern.is_comment(cells):
            is_data[k] = False
            continue
        # A row is padded or cut only if blanks or labels at its end make it differ from the others.
        is_short = len(cells) < width and (rows.delimiter is None or len(cells) <= pattern.numeric[-1])
        if is_short and skip_failed:
            cells = []  # which of its values are absent is not known
        elif is_short or (len(cells) > width and (rows.delimiter is None or "".join(cells[width:]).strip())):
            hint = "; --skip-failed skips such rows" if is_short else ""
            raise InputError(f"line {rows.lines[k]} has {len(cells)} values where the others have {width}{hint}")
        pieces.append(join_rows([(cells + [""] * width)[:width]]))
    if not is_data.any():
        raise InputError("it holds no rows of numbers")
    return "".join([*pieces, rows.text[position:]]), is_data


def _refuse_repeated_header(columns: list[Sequence[str]], lines: Ints, header: list[str], pattern: RowPattern) -> None:
    if isinstance(columns[pattern.numeric[0]], ParsedColumn) and not all(map(is_number, pattern.values(header))):
        return  # every row holds numbers
    repeats = (line for line, *cells in zip(lines, *columns, strict=True) if cells == header)
    # Among whole numbers, a row that equals a header such as 0,1 is a point.
    are_whole = all(cell.strip().lstrip("-").isdecimal() for k in pattern.numeric for cell in columns[k])
    if not are_whole and header[0] in columns[0] and (line := next(repeats, None)):
        raise InputError(f"line {line} repeats the header; give each run a file of its own, or a column 'run'")
