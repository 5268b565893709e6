"""From text to rows of cells, each with its line number."""

import csv
import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from moea.core import InputError
from moea.io._numbers import is_missing, is_number
from moea.io._table import MAX_COLUMNS

MAX_LINES = 20_000_000
SAMPLE = 300
DELIMITERS = ("\t", ";", ",", "|", None)
Row = tuple[int, list[str]]


def is_comment(first_cell: str) -> bool:
    return first_cell.lstrip()[:1] == "#" and not is_missing(first_cell)


def with_delimiter(text: str, spaced: bool) -> tuple[str, str | None]:
    """The text, with a line blanked that declares the delimiter; and the delimiter, None being white space."""
    if len(text) > MAX_LINES and text.count("\n") > MAX_LINES:
        raise InputError(f"it is over the limit of {MAX_LINES:,} lines")
    if declared := re.match(r'"?sep=(.)"?$', text, re.MULTILINE):
        return text[declared.end() :], declared[1]
    data = list(itertools.islice((line for line in _lines(text) if line.strip() and not is_comment(line)), SAMPLE))
    if not re.search(r"\d", "".join(data[1:] or data)):  # every label may begin with #
        data = list(itertools.islice(_lines(text), SAMPLE))
    if any(len(line) > 100 * MAX_COLUMNS for line in data):
        raise InputError(f"a line is over the limit of {100 * MAX_COLUMNS:,} characters")
    has_spaces = spaced and any(len(line.split()) > 1 and not re.search(r"[,;]\s", line) for line in data[:1])
    return text, None if has_spaces else _delimiter([line[:2000] for line in data])


def _lines(text: str) -> Iterator[str]:
    return (found[0] for found in re.finditer("^.*", text, re.MULTILINE))


def check_widths(rows: Sequence[Row]) -> None:
    for line, cells in rows[:SAMPLE]:
        if len(cells) > MAX_COLUMNS:
            raise InputError(f"line {line} is over the limit of {MAX_COLUMNS:,} columns")


def rows_in(lines: Iterable[str], delimiter: str | None) -> Iterator[Row]:
    """An empty row has no cells."""
    if delimiter is None:
        for number, line in enumerate(lines, start=1):
            quoted = '"' in line and (a + b for a, b in re.findall(r'"([^"]*)"|(\S+)', line))
            yield number, list(quoted) if quoted else line.split()
        return
    # A lone quotation mark in a comment must not swallow the lines after it.
    ended = (f"{line}\n" if line[:1] != "#" or line.count('"') % 2 == 0 else line.replace('"', "'") for line in lines)
    reader, number = csv.reader(ended, delimiter=delimiter, skipinitialspace=True), 1
    try:
        for cells in reader:
            if reader.line_num > number and _swallowed_rows(cells, delimiter):
                raise csv.Error("a quotation mark is not closed")
            yield number, cells if cells and (cells[0].strip() or "".join(cells).strip()) else []
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {number}: {error}") from None


def _swallowed_rows(cells: list[str], delimiter: str) -> bool:
    """Whether a cell of several lines holds what looks like data."""
    inner = (line.split(delimiter) for cell in cells if "\n" in cell for line in cell.split("\n"))
    return any(sum(map(is_number, parts)) >= 2 for parts in inner)


def _delimiter(sample: list[str]) -> str | None:
    """The one that makes the most lines hold two numbers, then the one that leaves the least text."""

    def merit(delimiter: str | None) -> tuple[int, int, int]:
        rows = [
            line.split() if delimiter is None else next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
            for line in sample
        ]
        numbers = [sum(map(is_number, cells)) for cells in rows]
        widths = Counter(len(cells) for cells, count in zip(rows, numbers, strict=True) if count and len(cells) > 1)
        mostly_pairs = 2 * sum(count >= 2 for count in numbers) >= max(sum(count >= 1 for count in numbers), 1)
        texts = sum(
            sum(not is_missing(cell) for cell in cells) - count
            for cells, count in zip(rows, numbers, strict=True)
            if count
        )
        # A tab or a semicolon that divides every line alike is no accident.
        deliberate = delimiter in ("\t", ";") and len(widths) == 1 and 2 * widths.total() >= len(sample) - 3
        return mostly_pairs + bool(widths), deliberate, sum(count >= 2 for count in numbers) * 1000 - texts

    return max(DELIMITERS, key=merit)
