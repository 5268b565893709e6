"""Recognise rows of data, and so tell them from comments and headers."""

import re
from collections import Counter
from collections.abc import Sequence

from moea.core import InputError
from moea.io._numbers import is_missing, is_number, is_quantity
from moea.io._rows import SAMPLE, TextRows, is_comment

_UNIT = re.compile(r"\s*([\[(].*[\])]|[%$€£¥])\s*")


class RowPattern:
    """The width of a file's data rows and which of their cells are numbers, judged from a sample."""

    def __init__(self, rows: TextRows) -> None:
        some = [*rows.between(0, SAMPLE), *rows.between(SAMPLE, step=len(rows) // SAMPLE + 1)]
        sample = [cells for cells in some if any(map(is_quantity, cells)) and cells[0].strip() != "#"]
        sample = [cells for cells in sample if not is_comment(cells[0])] or sample
        self.width = Counter(map(len, reversed(sample))).most_common(1)[0][0] if sample else 0
        self.numeric = [k for k in range(self.width) if _is_numeric([cells[k] for cells in sample if k < len(cells)])]
        if not self.numeric:
            raise InputError("it holds no rows of numbers")
        counted = self.width > 2 and [cells[0] for cells in sample[:3]] == ["1", "2", "3"]
        self.has_row_names = self.numeric[0] > 0 or counted

    def values(self, cells: Sequence[str]) -> list[str]:
        return [cells[k] if k < len(cells) else "" for k in self.numeric]

    def is_comment(self, cells: Sequence[str]) -> bool:
        """Return whether a row is a comment. A label such as #1 begins a row of data."""
        labelled = self.numeric[0] > 0 and cells[0].strip() != "#" and any(map(is_number, self.values(cells)))
        return is_comment(cells[0]) and not labelled

    def as_header(self, cells: Sequence[str]) -> list[str] | None:
        """Return the names in a row if it could be the header, and None otherwise."""
        names = [name.strip() for name in cells]
        if cells[0] == "%" and len(cells) > self.width:
            del names[0]
        if self.has_row_names and len(names) == self.width - 1 == self.numeric[-1]:  # R leaves the first name out
            names = ["", *names]
        if self.width > 2 and names == ["", *map(str, range(self.width - 1))]:  # pandas, given no names
            return names
        values = self.values(names)
        if self.numeric[0] == 0 and self.width > 2 and not names[0]:  # an index needs no name
            del values[0]
        if not values or any(is_number(name) or is_missing(name) for name in values) or self.is_units(names):
            return None
        while len(names) > self.width and not names[-1]:
            names.pop()
        return names

    def is_units(self, cells: Sequence[str]) -> bool:
        values = self.values(cells)
        return any(map(_UNIT.fullmatch, values)) and not any(map(is_quantity, values))


def _is_numeric(cells: list[str]) -> bool:
    """Return whether at least half of the filled cells are quantities, or all cells are NaN."""
    known = [cell for cell in cells if not is_missing(cell)]
    if not known:
        return any("nan" in cell.lower() or "#" in cell for cell in cells)
    return 2 * sum(map(is_quantity, known)) >= len(known)
