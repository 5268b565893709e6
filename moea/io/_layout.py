"""Which rows are the title, the header and the data, and where one run ends."""

import re
from collections import Counter

from moea.core import InputError
from moea.io._decoding import Warn
from moea.io._headers import Header, are_units, stacked_header
from moea.io._numbers import is_missing, is_number, is_quantity
from moea.io._roles import Role, role_of
from moea.io._rows import SAMPLE, Row, is_comment
from moea.io._table import Column, Options, Table

_UNIT = re.compile(r"\s*([\[(].*[\])]|[%$€£¥])\s*")
_UNNAMED = re.compile(r"^Unnamed: \d+_level_\d+$")
_TOTAL = re.compile(r"\s*(grand )?(totals?|sum|summe|mean|average|合计|总计|平均):?\s*", re.IGNORECASE)


class _Shape:
    """What a row of data looks like, judged from a sample of the file."""

    def __init__(self, rows: list[Row]) -> None:
        some = rows[:SAMPLE] + rows[SAMPLE :: len(rows) // SAMPLE + 1]
        sample = [cells for _, cells in some if any(map(is_quantity, cells)) and cells[0].strip() != "#"]
        sample = [cells for cells in sample if not is_comment(cells[0])] or sample
        self.width = Counter(map(len, reversed(sample))).most_common(1)[0][0] if sample else 0
        self.numeric = [k for k in range(self.width) if _is_numeric([cells[k] for cells in sample if k < len(cells)])]
        if not self.numeric:
            raise InputError("it holds no rows of numbers")
        counted = self.width > 2 and [cells[0] for cells in sample[:3]] == ["1", "2", "3"]
        self.has_row_names = self.numeric[0] > 0 or counted

    def values(self, cells: list[str]) -> list[str]:
        return [cells[k] if k < len(cells) else "" for k in self.numeric]

    def is_remark(self, cells: list[str]) -> bool:
        """A label such as #1 begins a row, not a comment."""
        labelled = self.numeric[0] > 0 and cells[0].strip() != "#" and any(map(is_number, self.values(cells)))
        return is_comment(cells[0]) and not labelled

    def as_header(self, cells: list[str]) -> list[str] | None:
        names = [name.strip() for name in cells[cells[:1] == ["%"] and len(cells) > self.width :]]
        if self.has_row_names and len(names) == self.width - 1 == self.numeric[-1]:  # R leaves the first name out
            names = ["", *names]
        if self.width > 2 and names == ["", *map(str, range(self.width - 1))]:  # pandas, given no names
            return names
        values = self.values(names)[self.numeric[0] == 0 and self.width > 2 and not names[0] :]
        if not values or any(is_number(name) or is_missing(name) for name in values) or self.is_units(names):
            return None
        while len(names) > self.width and not names[-1]:
            names.pop()
        return names

    def is_units(self, cells: list[str]) -> bool:
        values = self.values(cells)
        return any(map(_UNIT.fullmatch, values)) and not any(map(is_quantity, values))


def _is_numeric(cells: list[str]) -> bool:
    """Whether at least half of what is filled in is a quantity. A column of nothing but NaN is numeric too."""
    known = [cell for cell in cells if not is_missing(cell)]
    if not known:
        return any("nan" in cell.lower() or "#" in cell for cell in cells)
    return 2 * sum(map(is_quantity, known)) >= len(known)


def lay_out(rows: list[Row], delimiter: str | None, options: Options, warn: Warn) -> Table:
    shape = _Shape(rows)
    if stacked := _stacked(rows, shape, delimiter, options, warn):
        first = next(place for place, (line, _) in enumerate(rows, start=1) if line == stacked.last_line)
        header: list[str] | None = stacked.names
        names = header
    else:
        first, header, names = _single_header(rows, shape, delimiter, options, warn)
    width = max(shape.width, len(names or ()) if delimiter else 0)
    body: list[list[str]] = []
    lines, gaps = [], set()
    for line, cells in rows[first:]:
        if not cells or ("#" in cells[0] and shape.is_remark(cells)):
            gaps.add(len(body))
            continue
        if len(cells) != width:
            cells = _fitted((line, cells), width, shape, delimiter, options.skip_failed)
        if cells == header:
            _repeated_header(line, cells, warn)
        body.append(cells)
        lines.append(line)
    if not body:
        raise InputError("it holds no rows of numbers")
    if names and len(names) > width:
        warn(f"the line above line {lines[0]} has {len(names)} words for {width} columns, and is taken as a title")
        names = None
    names = names and names + [""] * (width - len(names))
    for k, cell in enumerate(body[-1]):
        if _TOTAL.fullmatch(cell) and not (names and role_of(names[k]) == Role.VARIABLE):
            raise InputError(f"line {lines[-1]} is a total, not a point; remove it")
    starts = sorted(gaps - {0, len(body)})
    if starts and not (delimiter is None or (delimiter == "\t" and header is None and shape.numeric[0] == 0)):
        if names is None:
            warn(f"the gap before line {lines[starts[0]]} is ignored: in this form only a column 'run' divides runs")
        starts = []
    columns: list[Column] = [[cells[k] for cells in body] for k in range(width)]
    table = Table(
        names=names, columns=columns, lines=lines, numeric=shape.numeric, run_starts=starts, delimiter=delimiter
    )
    table.directions += [stacked.directions] if stacked and stacked.directions else []
    return table


def _stacked(rows: list[Row], shape: _Shape, delimiter: str | None, options: Options, warn: Warn) -> Header | None:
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
    rows: list[Row], shape: _Shape, delimiter: str | None, options: Options, warn: Warn
) -> tuple[int, list[str] | None, list[str] | None]:
    """Where the data begin, the row that is their header, and their names, which a comment may give instead."""
    first = _first_data_row(rows, shape)
    above = [row for row in rows[:first] if row[1]]
    remarks = [cells for _, cells in above if shape.is_remark(cells)]
    header = _header([row for row in above if not shape.is_remark(row[1])], shape, warn)
    if header is None and options.header:
        header = [cell.strip() for cell in rows[first][1]]
        first += 1
    names = header or _commented_header(remarks, shape.width, delimiter)
    if options.header is None and (names is None or len(set(shape.values(names))) < len(shape.numeric)):
        _doubt_numbered_header(rows[first], shape, warn)
    return first, header, names


def _fitted(row: Row, width: int, shape: _Shape, delimiter: str | None, skip_failed: bool) -> list[str]:
    """A row of another width than the rest, if only blanks or labels at its end make the difference."""
    line, cells = row
    is_short = len(cells) < width and (delimiter is None or len(cells) <= shape.numeric[-1])
    if is_short and skip_failed:
        return [""] * width  # which of its values are absent is not known
    if is_short or delimiter is None or "".join(cells[width:]).strip():
        hint = "; --skip-failed skips such rows" * is_short
        raise InputError(f"line {line} has {len(cells)} values where the others have {width}{hint}")
    return (cells + [""] * width)[:width]


def _doubt_numbered_header(row: Row, shape: _Shape, warn: Warn) -> None:
    line, cells = row
    values = [value.strip() for value in shape.values(cells)]
    if len(values) > 1 and values == list(map(str, range(len(values)))):
        warn(
            f"line {line} ({','.join(values[:6])}) is taken as a point, but pandas writes such a header; "
            "--header or --no-header settles it"
        )


def _repeated_header(line: int, cells: list[str], warn: Warn) -> None:
    if not any(map(is_number, cells)):
        raise InputError(f"line {line} repeats the header; give each run a file of its own, or a column 'run'")
    warn(f"line {line} is the same as the header, and is taken as a point")


def _first_data_row(rows: list[Row], shape: _Shape) -> int:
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


def _header(above: list[Row], shape: _Shape, warn: Warn) -> list[str] | None:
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
