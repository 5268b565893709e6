"""From a file to the tables that it shows: a workbook's sheets, LaTeX's tabulars, or delimited text."""

import re
from collections import Counter
from pathlib import Path

from moea.core import InputError, match
from moea.io._containers import sheets_of
from moea.io._decoding import WORKBOOK_SIGNATURES, Warn, decode, read_bytes
from moea.io._rows import DECLARED_DELIMITER, is_comment, split_rows
from moea.io._sheet import Cells, Sheet, check_printed_size

_MOST_CHARACTERS = 2_000_000
_MOST_IN_A_CELL = 1000
_DELIMITERS = ("\t", ";", "|", ",")  # a comma may also be a decimal mark, so it comes last


def read_sheets(path: Path, sheet: str | None, warn: Warn) -> list[Sheet]:
    """The content decides, never the suffix. Of a workbook: the `sheet` that is named, or all that are visible."""
    sheets = _sheets_in(path, sheet, warn)
    widths = (max((len(cells) for _, cells in each.rows), default=0) for each in sheets)
    n_cells = sum(len(each.rows) * width for each, width in zip(sheets, widths, strict=True))
    check_printed_size(sum(len(each.rows) for each in sheets), n_cells, len(sheets))
    return sheets


def _sheets_in(path: Path, sheet: str | None, warn: Warn) -> list[Sheet]:
    content = read_bytes(path)
    if content.startswith(WORKBOOK_SIGNATURES):
        return _of_workbook(content, sheet)
    if sheet is not None:
        raise InputError(f"it is no workbook, and has no sheet {sheet!r}")
    if content.startswith(b"%PDF"):
        raise InputError("it is a PDF; copy its table into a spreadsheet or a CSV file")
    from moea.io._latex import is_latex, read_tabulars  # pylatexenc is slow to import

    text = decode(content, None, warn)
    if len(text) > _MOST_CHARACTERS:
        raise InputError(f"it is over the limit of {_MOST_CHARACTERS:,} characters for a printed table")
    return read_tabulars(text) if is_latex(text) else [_of_text(text)]


def _of_workbook(content: bytes, wanted: str | None) -> list[Sheet]:
    sheets = sheets_of(content)
    names = [match("sheet", wanted, sheets)] if wanted else [name for name in sheets if not sheets[name]["hidden"]]
    found = []
    for name in names:
        margin: Cells = [""] * sheets[name]["first_column"]
        rows = [margin + [cell if type(cell) is float else str(cell) for cell in row] for row in sheets[name]["rows"]]
        found.append(Sheet(list(enumerate(rows, start=sheets[name]["first_row"])), name, in_workbook=True))
    return found


def _of_text(text: str) -> Sheet:
    declared = DECLARED_DELIMITER.match(text)
    lines = text[declared.end() if declared else 0 :].split("\n")
    remarks = " ".join(line for line in lines if is_comment(line))
    lines = ["" if is_comment(line) or line.startswith("```") else line for line in lines]
    delimiter = declared[1] if declared else _delimiter(lines)
    if delimiter is None:  # columns that are lined up with spaces
        lines, delimiter = [re.sub(r" {2,}", "\t", line.strip()) for line in lines], "\t"
    rows: list[tuple[int, Cells]] = []
    split = split_rows("\n".join(lines), delimiter)
    for number, cells in zip(split.lines.tolist(), split.between(), strict=True):
        if any(len(cell) > _MOST_IN_A_CELL for cell in cells):
            raise InputError(f"line {number} has a cell of over {_MOST_IN_A_CELL:,} characters")
        if not all(re.fullmatch(r":?-{2,}:?|", cell.strip()) for cell in cells):  # Markdown's rule
            rows.append((number, [cell.replace("**", "") if delimiter == "|" else cell for cell in cells]))
    return Sheet(rows, remarks)


def _delimiter(lines: list[str]) -> str | None:
    """The first that divides most of the lines."""
    unquoted = [re.sub(r'"[^"]*"', "", line) for line in lines if line.strip()]
    divided = Counter(delimiter for line in unquoted for delimiter in _DELIMITERS if delimiter in line)
    most = max(divided.values(), default=0)
    is_lined_up = sum("  " in line.strip() for line in unquoted) > most
    return next((each for each in _DELIMITERS if divided[each] > most / 2 and not is_lined_up), None)
