"""Read points as programs print them: [0, 1], (0, 1), {0, 1}, numpy's array([[0, 1]]) and MATLAB's [0 1; 1 0]."""

import re
from itertools import islice

from moea.core import InputError
from moea.io._numbers import is_missing, is_number
from moea.io._roles import Role
from moea.io._rows import TextRows, join_rows
from moea.io._table import MAX_CELLS, MAX_COLUMNS, RawTable, check_size

_SAMPLE_LENGTH = 100_000
_START = re.compile(r"^[ \t]*+(\w++ *+= *+)?((np\.)?array(?=\()|[\[({<])", re.MULTILINE)
_INNERMOST = re.compile(r"[\[({<]([^\[\](){}<>]*+)[\])}>]")
_BETWEEN = re.compile(r"(?:[\s,;\[\](){}]++|(?:np\.)?array|dtype=\w++|\.\.\.)*+")
_SCALAR = re.compile(r"np\.(?:float|int)\d\d\(([^()]*+)\)")
_VALUE = re.compile(r"[^\s,;]+|[,;](?=\s*+[,;])")  # a value, or a missing one
_COMMENT = re.compile(r"^[ \t]*+#.*", re.MULTILINE)
_NumberedRows = list[tuple[int, list[str]]]


def bracketed_rows(text: str) -> TextRows | None:
    """Return a row for each innermost list and a blank row between runs, or None if the text is not such lists."""
    start = next(
        (found for found in _START.finditer(text, 0, _SAMPLE_LENGTH) if _begins_numbers(text, found.end())), None
    )
    if start is None:
        return None
    head = text[: start.start()].split("\n")[:-1]
    rows: _NumberedRows = [(number, _cells(line.strip("[](){} "))) for number, line in enumerate(head, start=1)]
    if any(sum(map(is_number, cells)) >= 2 and "#" not in cells[0] for _, cells in rows):
        return None
    if not _is_lists(_without_decoration(text[start.start(2) : start.start(2) + _SAMPLE_LENGTH])):
        return None
    if sum(map(text.count, "[({<\n")) > MAX_CELLS // 2 or sum(map(text.count, ",; \t")) > 2 * MAX_CELLS:
        raise InputError(
            f"its lists are over the limit of {MAX_CELLS // 2:,} brackets and lines, or of {2 * MAX_CELLS:,} separators"
        )
    body = _without_decoration(text[start.start(2) :])
    pieces = _INNERMOST.split(body)
    if len(pieces) <= 3 and not _BETWEEN.fullmatch(pieces[-1]):
        return None
    if "..." in body:
        raise InputError("it was printed with ... in place of some values; save the array with numpy.savetxt")
    if sum(map(body.count, "[({")) != sum(map(body.count, "])}")):
        raise InputError("a bracket is not closed; the file may be cut short")
    rows += _matrix(pieces[1], len(head) + 1) if len(pieces) == 3 else _lists(pieces, len(head) + 1)
    return TextRows(join_rows(cells for _, cells in rows), None, [line for line, _ in rows])


def _without_decoration(text: str) -> str:
    return _COMMENT.sub("", _SCALAR.sub(r"\1", text))


def _is_lists(sample: str) -> bool:
    """Return whether only punctuation separates the lists. The sample may end in the middle of one."""
    return all(map(_BETWEEN.fullmatch, _INNERMOST.split(sample)[:-1:2]))


def _begins_numbers(text: str, place: int) -> bool:
    first = re.match(
        r"[\s\[({]*(?:(?:np\.)?(?:array|float\d\d|int\d\d)[\s\[(]+)*([^\s,;\])}>]+)", text[place : place + 200]
    )
    return first is not None and (is_number(first[1]) or (is_missing(first[1]) and first[1] != "-"))


def _matrix(inside: str, line: int) -> _NumberedRows:
    lines = enumerate(inside.split("\n"), start=line)
    return [(number, _cells(row)) for number, text in lines for row in text.split(";") if row.strip()]


def _lists(pieces: list[str], line: int) -> _NumberedRows:
    """Return the rows, given `pieces` that are alternately outside and inside the innermost lists."""
    rows: _NumberedRows = []
    depth = 0
    has_lines = any("\n" in between for between in pieces[2:-1:2])
    for between, inside in zip(pieces[::2], [*pieces[1::2], None], strict=True):
        if between != "\n" and not _BETWEEN.fullmatch(between):
            line += between[: len(between) - len(between.lstrip())].count("\n")
            raise InputError(f"line {line}: {between.strip()[:40]!r} stands outside the brackets")
        if inside is None:
            break
        depth += between.count("[") + between.count("(") + between.count("{")
        depth -= between.count("]") + between.count(")") + between.count("}")
        if rows and not depth and "\n" not in between and has_lines:
            raise InputError(f"line {line} holds several lists; keep only that of the objectives")
        closes_outer_list = "]" in between or "}" in between or (")" in between and "array" not in between)
        if rows and (closes_outer_list or (not depth and between.count("\n") > 1)):
            rows.append((line, []))
        line += between.count("\n")
        rows.append((line, _cells(inside) or [" "]))  # an empty list is a short row, not a blank one
        line += inside.count("\n")
    return rows


def _cells(inside: str) -> list[str]:
    """Split a list. If semicolons or spaces separate its values, a comma within one is a decimal mark."""
    if len(inside) > MAX_COLUMNS and sum(1 for _ in islice(_VALUE.finditer(inside), MAX_COLUMNS + 1)) > MAX_COLUMNS:
        raise InputError(f"a list is over the limit of {MAX_COLUMNS:,} columns")
    inside = inside.strip().removesuffix(",")
    if ";" in inside:
        return inside.split(";")
    words = [word for word in inside.split() if word != ","]
    if len(words) > 1:
        return [word.strip(",") for word in words]
    return inside.split(",") if inside else []


def expand_lists(table: RawTable, k: int, stem: str) -> None:
    """Add a column for each item of the lists in column `k`, as pandas writes them: "[0.0, 1.0]"."""
    assert table.names
    labels = table.labels(k)
    lists = [_INNERMOST.fullmatch(_SCALAR.sub(r"\1", label)) for label in labels]
    if not any(lists) or any(label and not found for label, found in zip(labels, lists, strict=True)):
        return
    items = [_cells(found[1]) if found else [] for found in lists]
    width = max(map(len, items))
    check_size(len(items), width)
    table.roles[k] = Role.BOOKKEEPING  # its items get the role instead
    if f"{stem}1" in table.names:
        return
    for item in range(width):
        column = [cells[item] if item < len(cells) else "" for cells in items]
        table.append(f"{stem}{item + 1}", column, is_numeric=True, is_generated=True)
