"""Read numbers as people and spreadsheets write them."""

import functools
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from moea.core import Floats, InputError

_PLAIN = re.compile(r"[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|inf(inity)?)", re.IGNORECASE)
_WRITTEN = re.compile(r"[+-]?([.,]?\d([\d.,]*\d)?\.?(e[+-]?\d+)?|inf(inity)?)", re.IGNORECASE)
_DECORATED = re.compile(r"[(<>~]?[+-]?[$€£¥]? ?[+-]?\d[\d.,]* ?([%$€£¥*-]|(?<!,)\)|(?<= )[^\d\s]{1,5})?")
_MISSING = re.compile(r"|[+-]?nan|n/?a|null|none|[-–?.]+|#(n/a|div/0!|value!|num!|ref!|name\?)", re.IGNORECASE)
_SPACED_GROUP = re.compile(r"(?<=\d)['\u2019 \u00a0\u202f](?=\d{3}(?!\d))")
_FULL_WIDTH = {code + 0xFEE0: code for code in map(ord, "0123456789.+-")}
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+(\{other}\d*)?") for mark, other in (",.", ".,")}


class ParsedColumn(Sequence[str]):
    """A column of plain numbers whose `values` are known. Its text is split only if that is asked for."""

    def __init__(self, values: Floats, text: Callable[[], Sequence[str]]) -> None:
        self.values = values
        self._text = functools.cache(text)

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, key: Any) -> Any:
        return self._text()[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._text())


def normalize_number(cell: str) -> str:
    cell = cell.translate(_FULL_WIDTH).strip().lstrip("'").replace("−", "-").replace("∞", "inf")
    return re.sub(r"(?<=\d)[dD](?=[+-]\d)", "e", _SPACED_GROUP.sub("", cell))  # Fortran's exponent


def is_number(cell: str) -> bool:
    return bool(_WRITTEN.fullmatch(cell) or _WRITTEN.fullmatch(normalize_number(cell)))  # the first is far quicker


def is_missing(cell: str) -> bool:
    return bool(_MISSING.fullmatch(cell.strip()))


def has_no_value(cell: str) -> bool:
    """Return whether a cell is blank, NaN or a word, as a failed trial leaves it. A mistyped number is not."""
    return is_missing(cell) or not (re.search(r"\d", cell) or is_number(cell))


def is_quantity(cell: str) -> bool:
    """Return whether a cell is a number, perhaps with a unit. Such a cell is no label, even if it cannot be read."""
    return is_number(cell) or bool(_DECORATED.fullmatch(normalize_number(cell)))


def has_commas(cells: Sequence[str]) -> bool:
    return not isinstance(cells, ParsedColumn) and "," in "".join(cells)


def decimal_mark(columns: Sequence[Sequence[str]], lines: Iterable[int], delimiter: str | None) -> str:
    """Return the file's decimal mark. The first number that can be read in only one way decides."""
    if not columns or (delimiter != ";" and not any(map(has_commas, columns))):
        return "."
    doubtful = None
    for line, row in zip(lines, zip(*columns, strict=True), strict=True):
        for cell in filter(is_number, map(normalize_number, row)):
            marks = re.findall("[.,]", cell)
            if len(marks) > 1:
                return marks[-1] if marks[0] != marks[-1] else {",": ".", ".": ","}[marks[0]]
            if marks and not _GROUPED[marks[0]].fullmatch(cell):
                return str(marks[0])
            doubtful = doubtful or (marks and f"line {line}: {cell!r}")
    if doubtful:
        raise InputError(f"{doubtful} may have a decimal mark or a thousands separator; say which with --decimal")
    return "."


def parse(
    cells: Sequence[str], where: Callable[[int], str], decimal: str, if_missing: str
) -> tuple[Floats, Sequence[str]]:
    """Return a column's values, and its cells with a decimal point. `where` names a row for a message."""
    if isinstance(cells, ParsedColumn) and decimal == ".":
        return cells.values, ParsedColumn(cells.values, lambda: list(map(str.strip, cells)))
    other, joined = "," if decimal == "." else ".", "\n".join(cells)
    if other not in joined and "_" not in joined and joined.isascii() and joined.count("\n") == len(cells) - 1:
        try:
            plain = joined.replace(",", ".").split("\n") if decimal == "," else cells
            values = np.array(plain, dtype=float)
            if not np.isnan(values).any():
                return values, list(map(str.strip, plain))
        except ValueError:
            pass
    plain = []
    for row, cell in enumerate(cells):
        text = normalize_number(cell)
        text = text.replace(other, "") if _GROUPED[other].fullmatch(text) else text.replace(other, "?")
        plain.append(text.replace(",", "."))
        if not _PLAIN.fullmatch(plain[-1]):
            fault = f"{cell.strip()[:40]!r} is not a number" if cell.strip() else "the value is missing"
            mixed = f" with the file's decimal mark {decimal!r}" if is_number(cell) else ""
            raise InputError(f"{where(row)}: {fault}{mixed}{if_missing if has_no_value(cell) else ''}")
    return np.array(plain, dtype=float), plain
