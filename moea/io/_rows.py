"""Find the delimiter of a text, and split the text into rows and cells."""

import csv
import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from moea.core import InputError, Ints
from moea.io._numbers import is_missing, is_number
from moea.io._table import MAX_COLUMNS

MAX_LINES = 20_000_000
SAMPLE = 300  # the number of rows from which a file's layout is judged
SEPARATOR = "\x1f"  # ASCII's unit separator
_LINE_BREAK = "\x1e"  # stands for a line feed within a cell
DECLARED_DELIMITER = re.compile(r'"?sep=(.)"?$', re.MULTILINE)  # Excel's first line
_DELIMITERS = ("\t", ";", ",", "|", None)


class TextRows:
    """The rows of a file in one form, whatever its delimiter and quoting were.

    `text` has a line for each row, with SEPARATOR between the cells. Rows are split only when they are looked at,
    since a few hundred show the layout. `lines` says where each row begins in the file. `delimiter` is the file's own,
    and None stands for white space.
    """

    def __init__(self, text: str, delimiter: str | None, lines: Sequence[int] = ()) -> None:
        """`lines` may leave out the last rows, which are then taken to follow line by line."""
        self.text, self.delimiter = text if text.endswith("\n") else text + "\n", delimiter
        codes = np.frombuffer(self.text.encode("ascii", "replace"), np.uint8)  # a byte for each character
        self.offsets = np.append(0, np.flatnonzero(codes == ord("\n")) + 1)
        known = np.array(lines or [1])
        self.lines: Ints = np.append(known, known[-1] + np.arange(1, len(self)))[: len(self)]

        def count(character: str) -> Ints:
            return np.diff(np.searchsorted(np.flatnonzero(codes == ord(character)), self.offsets))

        self.widths = count(SEPARATOR) + 1
        ends = codes[self.offsets[:-1]], codes[np.maximum(self.offsets[1:] - 2, 0)]
        may_be_blank = np.all([(code <= ord(" ")) | (code == ord("?")) for code in ends], axis=0)
        self.may_be_gap = may_be_blank | (count("#") > 0) if "#" in text else may_be_blank

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def cells(self, index: int) -> list[str]:
        """Return the cells of one row. A blank row has none."""
        text = self.text[self.offsets[index] : self.offsets[index + 1] - 1]
        return split_cells(text) if (text.strip() if self.delimiter else text) else []

    def between(self, start: int = 0, stop: int | None = None, step: int = 1) -> Iterator[list[str]]:
        """Yield the cells of each row in a slice."""
        return map(self.cells, range(len(self))[start:stop:step])


def join_rows(rows: Iterable[Iterable[str]]) -> str:
    """Return rows of cells in the form that `TextRows` holds."""
    return "".join([SEPARATOR.join(cells).replace("\n", _LINE_BREAK) + "\n" for cells in rows])


def split_cells(text: str) -> list[str]:
    cells = text.replace(_LINE_BREAK, "\n").split(SEPARATOR)
    return [cell.lstrip(" ") for cell in cells] if " " in text else cells


def is_comment(first_cell: str) -> bool:
    return first_cell.lstrip()[:1] == "#" and not is_missing(first_cell)


def split_rows(text: str, delimiter: str | None) -> TextRows:
    """Split a text into rows. A `delimiter` of None stands for white space."""
    if delimiter is None and _has_single_spaces(text):
        return TextRows(text.replace(" ", SEPARATOR), None)
    if delimiter is None:
        rows = [SEPARATOR.join(_quoted_words(line) if '"' in line else line.split()) for line in text.split("\n")]
        return TextRows("\n".join(rows), None)
    lines = [1]
    unquoted = join_rows(_quoted_rows(text, delimiter, lines)) if '"' in text else ""
    rest = "".join(text.split("\n", lines[-1] - 1)[lines[-1] - 1 :])
    return TextRows(unquoted + rest.replace(delimiter, SEPARATOR), delimiter, lines)


def _has_single_spaces(text: str) -> bool:
    """Return whether one space stands between the cells and none elsewhere, so that no line has to be split."""
    irregular = ("  ", " \n", "\n ", *'"\t\v\f\r\x1c\x1d\x1e\x1f')
    return text.isascii() and " " not in (text[:1], text[-1:]) and not any(mark in text for mark in irregular)


def _quoted_rows(text: str, delimiter: str, lines: list[int]) -> Iterator[list[str]]:
    """Yield the rows down to the last that has a quotation mark, and append to `lines` where each next row begins."""
    last_line = text.count("\n", 0, text.rfind('"')) + 1
    # A lone quotation mark in a comment must not swallow the lines after it.
    source = (line.replace('"', "'") if line[:1] == "#" and line.count('"') % 2 else line for line in _lines(text))
    reader = csv.reader((line + "\n" for line in source), delimiter=delimiter, skipinitialspace=True)
    try:
        while reader.line_num < last_line:
            cells = next(reader)
            if reader.line_num > lines[-1] and _holds_rows(cells, delimiter):
                raise csv.Error("a quotation mark is not closed")
            lines.append(reader.line_num + 1)
            yield cells
    except csv.Error as error:
        raise InputError(f"line {lines[-1]}: {error}") from None


def _holds_rows(cells: list[str], delimiter: str) -> bool:
    """Return whether a cell of several lines holds what looks like rows of data."""
    inner = (line.split(delimiter) for cell in cells if "\n" in cell for line in cell.split("\n"))
    return any(sum(map(is_number, parts)) >= 2 for parts in inner)


def _quoted_words(line: str) -> list[str]:
    return [quoted + bare for quoted, bare in re.findall(r'"([^"]*)"|(\S+)', line)]


def detect_and_split(text: str, prefer_spaces: bool) -> TextRows:
    """Split a text at the delimiter that it declares, or else at the one that best explains its first rows."""
    if len(text) > MAX_LINES and text.count("\n") > MAX_LINES:
        raise InputError(f"it is over the limit of {MAX_LINES:,} lines")
    if declared := DECLARED_DELIMITER.match(text):
        return split_rows(text[declared.end() :], declared[1])
    sample = list(itertools.islice((line for line in _lines(text) if line.strip() and not is_comment(line)), SAMPLE))
    if not re.search(r"\d", "".join(sample[1:] or sample)):  # every label may begin with #
        sample = list(itertools.islice(_lines(text), SAMPLE))
    if any(len(line) > 100 * MAX_COLUMNS for line in sample):
        raise InputError(f"a line is over the limit of {100 * MAX_COLUMNS:,} characters")
    if prefer_spaces and len(sample[0].split()) > 1 and not re.search(r"[,;]\s", sample[0]):
        return split_rows(text, None)
    return split_rows(text, max(_DELIMITERS, key=lambda delimiter: _merit(delimiter, sample)))


def _lines(text: str) -> Iterator[str]:
    return (found[0] for found in re.finditer("^.*", text, re.MULTILINE))


def _merit(delimiter: str | None, sample: list[str]) -> tuple[int, int, int]:
    """Rate a delimiter by how many lines it gives two numbers, and then by how little text it leaves beside them."""
    rows = [
        line.split() if delimiter is None else next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        for line in (line[:2000] for line in sample)
    ]
    numeric_rows = [(cells, count) for cells in rows if (count := sum(map(is_number, cells)))]
    widths = Counter(len(cells) for cells, _ in numeric_rows if len(cells) > 1)
    n_points = sum(count >= 2 for _, count in numeric_rows)
    n_words = sum(sum(not is_missing(cell) for cell in cells) - count for cells, count in numeric_rows)
    are_most_points = 2 * n_points >= max(len(numeric_rows), 1)
    # A tab or a semicolon that divides every line alike is no accident.
    is_deliberate = delimiter in ("\t", ";") and len(widths) == 1 and 2 * widths.total() >= len(sample) - 3
    return are_most_points + bool(widths), is_deliberate, 1000 * n_points - n_words
