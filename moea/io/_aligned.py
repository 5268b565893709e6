"""Split text whose columns are lined up with spaces, as `pdftotext -layout` writes it."""

import itertools
import re
from typing import NamedTuple

from moea.core import InputError
from moea.io._printed_scores import has_no_score, is_score
from moea.io._sheet import check_printed_size

_BETWEEN_WIDE_GAPS = re.compile(r"\S+(?: \S+)*")
# A word, with the deviation, the power of ten, the citation or the sign of significance that follows it.
_WORD = re.compile(r"\S+(?: (?:[±×] \S+|[(\[±×]\S*|[-+=≈−†‡*](?!\S)))*")


class _Cell(NamedTuple):
    text: str
    start: int
    end: int


def aligned_rows(lines: list[str]) -> list[list[str]]:
    """Return the cells of each line. A blank cell keeps its place, so that no number moves to another column."""
    cells = [_cells(line.expandtabs(), _BETWEEN_WIDE_GAPS) for line in lines]
    check_printed_size(0, max(map(len, cells)) ** 2, 1)  # each cell of a line is held against each column
    rows = []
    for table in _tables(cells):
        width = max(len(cells[k]) for k in table)
        fullest = [cells[k] for k in table if len(cells[k]) == width]
        fullest = [line for line in fullest if _has_scores(line)] or fullest
        columns = [(min(c.start for c in each), max(c.end for c in each)) for each in zip(*fullest, strict=True)]
        rows += [_in_columns(lines[k].expandtabs(), cells[k], columns, k + 1) for k in table]
    return rows


def _cells(line: str, pattern: re.Pattern[str]) -> list[_Cell]:
    return [_Cell(found[0], *found.span()) for found in pattern.finditer(re.sub(r"\s", " ", line))]


def _has_scores(cells: list[_Cell]) -> bool:
    return any(is_score(cell.text) for cell in cells)


def _tables(cells: list[list[_Cell]]) -> list[list[int]]:
    """Return the lines of each table. Another table begins where a line of headings follows numbers."""
    tables: list[list[int]] = [[]]
    has_numbers = False
    for k, line in enumerate(cells):
        is_heading = len(line) > 1 and not _has_scores(line) and not all(has_no_score(c.text) for c in line[1:])
        if is_heading and has_numbers:
            tables.append([])
        has_numbers = _has_scores(line) or (has_numbers and not is_heading)
        tables[-1].append(k)
    return tables


def _in_columns(line: str, cells: list[_Cell], columns: list[tuple[int, int]], number: int) -> list[str]:
    """A line with too few cells has either a blank, or two cells with a single space between them."""
    words = _cells(line, _WORD)
    is_text = len(cells) < 2 and not _has_scores(cells) and not (len(words) == len(columns) and _has_scores(words[-1:]))
    if is_text or len(cells) == len(columns):
        return [cell.text for cell in cells]
    # Words that stand alone show whether a split at the single spaces puts everything in its place.
    alone = [(k, word) for k, word in enumerate(words) if word in cells and (k > len(words) / 2 or is_score(word.text))]
    if len(words) == len(columns) and all(_nearest(word, columns) == k for k, word in alone):
        return [word.text for word in words]
    cells = [part for cell in cells for part in _parts(cell, words, columns)]
    places = [_nearest(cell, columns) for cell in cells]
    if any(first >= second for first, second in itertools.pairwise(places)):
        if not _has_scores(cells):
            return [" ".join(cell.text for cell in cells)]  # a sentence with wide gaps
        raise InputError(f"line {number} does not line up with the others; put tabs or commas between the columns")
    row = [""] * len(columns)
    for place, cell in zip(places, cells, strict=True):
        row[place] = cell.text
    return row


def _parts(cell: _Cell, words: list[_Cell], columns: list[tuple[int, int]]) -> list[_Cell]:
    """Return the cell's words if each lies in a column of its own, and otherwise the cell."""
    own = [word for word in words if cell.start <= word.start < cell.end]
    return own if len({_nearest(word, columns) for word in own}) == len(own) else [cell]


def _nearest(cell: _Cell, columns: list[tuple[int, int]]) -> int:
    """Return the column that the cell overlaps most, or else is closest to."""
    overlaps = [min(cell.end, end) - max(cell.start, start) for start, end in columns]
    return overlaps.index(max(overlaps))
