"""Which rows are the title, the header and the data, and where one run ends."""

import re
from collections.abc import Sequence

from moea.core import InputError
from moea.io._body import careful_body, regular_body
from moea.io._decoding import Warn
from moea.io._headers import Header, are_units, stacked_header
from moea.io._lines import Lines
from moea.io._numbers import is_missing, is_number, is_quantity
from moea.io._roles import Role, role_of
from moea.io._rows import SAMPLE, Row
from moea.io._shape import Shape
from moea.io._table import Numerals, Options, Table

_UNNAMED = re.compile(r"^Unnamed: \d+_level_\d+$")
_WHOLE = re.compile(r"\s*[-+]?\d+\s*")
_TOTAL = re.compile(r"\s*(grand )?(totals?|sum|summe|mean|average|合计|总计|平均):?\s*", re.IGNORECASE)


def lay_out(rows: Sequence[Row], delimiter: str | None, options: Options, warn: Warn) -> Table:
    shape = Shape(rows)
    if stacked := _stacked(rows, shape, delimiter, options, warn):
        first = next(place for place, (line, _) in enumerate(rows, start=1) if line == stacked.last_line)
        header: list[str] | None = stacked.names
        names = header
    else:
        first, header, names = _single_header(rows, shape, delimiter, options, warn)
    width = max(shape.width, len(names or ()) if delimiter else 0)
    body = regular_body(rows, first, width, shape, header) if isinstance(rows, Lines) else None
    columns, lines, starts = body or careful_body(rows[first:], width, shape, header, delimiter, options)
    if names and len(names) > width:
        warn(f"the line above line {lines[0]} has {len(names)} words for {width} columns, and is taken as a title")
        names = None
    names = names and names + [""] * (width - len(names))
    for k, cells in enumerate(columns):
        is_variable = names and role_of(names[k]) == Role.VARIABLE
        if not (isinstance(cells, Numerals) or is_variable) and _TOTAL.fullmatch(cells[-1]):
            raise InputError(f"line {lines[-1]} is a total, not a point; remove it")
    starts = sorted(set(starts) - {0, len(lines)})
    if starts and not (delimiter is None or (delimiter == "\t" and header is None and shape.numeric[0] == 0)):
        is_double_spaced = len(starts) == len(lines) - 1
        if names is None and options.runs is None and not is_double_spaced:
            raise InputError(
                f"the gap before line {lines[starts[0]]} may divide runs; --runs none takes all rows together, "
                "and a header with a column 'run' keeps them apart"
            )
        starts = []
    table = Table(
        names=names, columns=list(columns), lines=lines, numeric=shape.numeric, run_starts=starts, delimiter=delimiter
    )
    table.directions += [stacked.directions] if stacked and stacked.directions else []
    return table


def _stacked(rows: Sequence[Row], shape: Shape, delimiter: str | None, options: Options, warn: Warn) -> Header | None:
    head: list[Row] = []
    comments: set[int] = set()
    for line, cells in rows[:SAMPLE]:
        if cells and shape.is_remark(cells):
            cells = _commented_header([cells], shape.width, delimiter) or []
            comments.add(line)
        elif cells and shape.as_header(cells) and not are_units([cell.strip() for cell in shape.values(cells)]):
            head = [row for row in head if row[0] not in comments]  # a comment is a header only if no other follows
        if cells and (len(cells) == shape.width or (delimiter and not "".join(cells[shape.width :]).strip())):
            cells = [_UNNAMED.sub("", cell.strip()) for cell in cells[: shape.width]]
            head.append((line, cells + [""] * (shape.width - len(cells))))
            if all(map(is_number, shape.values(cells))):
                return stacked_header(head, shape.numeric, options, warn)
    return None


def _single_header(
    rows: Sequence[Row], shape: Shape, delimiter: str | None, options: Options, warn: Warn
) -> tuple[int, list[str] | None, list[str] | None]:
    """Where the data begin, the row that is their header, and their names, which a comment may give instead."""
    first = _first_data_row(rows, shape)
    above = [row for row in rows[:first] if row[1]]
    remarks = [cells for _, cells in above if shape.is_remark(cells)]
    header = _header([row for row in above if not shape.is_remark(row[1])], shape, warn)
    names = header or _commented_header(remarks, shape.width, delimiter)
    is_unnamed = names is None or len(set(shape.values(names))) < len(shape.numeric)
    is_numbered = options.header is None and is_unnamed and _is_numbered_header(rows, first, shape, delimiter)
    if is_numbered or (header is None and options.header):
        names = header = [cell.strip() for cell in rows[first][1]]
        first += 1
    return first, header, names


def _is_numbered_header(rows: Sequence[Row], first: int, shape: Shape, delimiter: str | None) -> bool:
    """Return whether a first row 0,1 is the header that pandas writes, and not a point.

    pandas writes no whole number among floats without its decimal point, so a column that has both shows a point.
    """
    line, cells = rows[first]
    values = [value.strip() for value in shape.values(cells)]
    if len(values) < 2 or values != list(map(str, range(len(values)))):
        return False
    some = [*rows[first + 1 : first + SAMPLE], *rows[max(len(rows) - SAMPLE, first + SAMPLE) :]]
    below = [shape.values(cells) for _, cells in some if cells and not shape.is_remark(cells)]
    columns = [
        {bool(_WHOLE.fullmatch(cell)) for cell in column if is_number(cell)} for column in zip(*below, strict=True)
    ]
    has_only_floats = all(column == {False} for column in columns)
    if not below or {True, False} in columns or (delimiter is None and not has_only_floats):
        return False
    if {False} in columns and delimiter is not None:
        return True
    raise InputError(
        f"line {line} ({(delimiter or ' ').join(values[:6])}) may be a point, or a header as pandas writes one; "
        "say --header or --no-header"
    )


def _first_data_row(rows: Sequence[Row], shape: Shape) -> int:
    """The first row of numbers, or an earlier one that ought to be such a row and is broken."""
    broken, under_header = None, False
    for place, (_, cells) in enumerate(rows):
        if not cells or shape.is_remark(cells):
            continue
        values = shape.values(cells)
        if all(map(is_number, values)):
            return place if broken is None else broken
        if shape.as_header(cells):
            # Whatever is above a header is a title, unless it stands between two lines that could be the header.
            broken, under_header = broken if under_header else None, True
        elif broken is None and not shape.is_units(cells):
            numberlike = any(is_quantity(value) or (value.strip() and is_missing(value)) for value in values)
            broken = place if numberlike or under_header else None
    if broken is None:
        raise InputError("it holds no rows of numbers")
    return broken


def _header(above: list[Row], shape: Shape, warn: Warn) -> list[str] | None:
    candidates = [(line, names) for line, cells in above if (names := shape.as_header(cells))]
    if not candidates:
        return None
    header_line, header = candidates[-1]
    for line, cells in above:
        filled = [value for value in shape.values(cells) if value.strip()]
        if line < header_line and (len(filled) == len(shape.numeric) or any(map(is_number, filled))):
            warn(f"line {line} is taken as a title, and line {header_line} as the header")
    return header


def _commented_header(remarks: list[list[str]], width: int, delimiter: str | None) -> list[str] | None:
    """As numpy's savetxt writes one; or a header whose first name is # itself."""
    if not remarks:
        return None
    first, *others = (cell.strip() for cell in remarks[-1])
    names = (
        others if first == "#" and (delimiter is None or len(others) == width) else [first.lstrip("# ") or "#", *others]
    )
    plausible = len(names) == width and all(name and not is_number(name) for name in names)
    return names if plausible else None
