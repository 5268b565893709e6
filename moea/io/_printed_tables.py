"""Read the tables that papers print, from a workbook, LaTeX, Markdown or delimited text."""

import re
from collections import Counter
from pathlib import Path

from moea.core import InputError, match
from moea.io._aligned import aligned_rows
from moea.io._containers import unpack_workbook
from moea.io._decoding import WORKBOOK_SIGNATURES, Warn, decode, read_bytes
from moea.io._rows import DECLARED_DELIMITER, is_comment, split_rows
from moea.io._sheet import Sheet, SheetRow, check_printed_size

_MAX_CHARACTERS = 2_000_000
_MAX_CELL_LENGTH = 1000
_DELIMITERS = ("\t", ";", "|", ",")  # a comma may also be a decimal mark, so it comes last


def read_sheets(path: Path, sheet: str | None, warn: Warn) -> list[Sheet]:
    """Read every table in a file. The content decides the format, never the suffix.

    Parameters
    ----------
    path : Path
        The file.
    sheet : str or None
        The sheet of a workbook to read. None reads all visible sheets.
    warn : callable
        Receives each warning as a string.
    """
    sheets = _read_sheets(path, sheet, warn)
    widths = (max((len(cells) for _, cells in each.rows), default=0) for each in sheets)
    n_cells = sum(len(each.rows) * width for each, width in zip(sheets, widths, strict=True))
    check_printed_size(sum(len(each.rows) for each in sheets), n_cells, len(sheets))
    return sheets


def _read_sheets(path: Path, sheet: str | None, warn: Warn) -> list[Sheet]:
    content = read_bytes(path)
    if content.startswith(WORKBOOK_SIGNATURES):
        return _workbook_sheets(content, sheet)
    if sheet is not None:
        raise InputError(f"it is no workbook, and has no sheet {sheet!r}")
    if content.startswith(b"%PDF"):
        raise InputError("it is a PDF; copy its table into a spreadsheet or a CSV file")
    from moea.io._latex import is_latex, read_tabulars  # pylatexenc is slow to import

    text = decode(content, None, warn)
    if len(text) > _MAX_CHARACTERS:
        raise InputError(f"it is over the limit of {_MAX_CHARACTERS:,} characters for a printed table")
    return read_tabulars(text) if is_latex(text) else [_text_sheet(text)]


def _workbook_sheets(content: bytes, wanted: str | None) -> list[Sheet]:
    sheets = unpack_workbook(content)
    names = [match("sheet", wanted, sheets)] if wanted else [name for name in sheets if not sheets[name]["hidden"]]
    found = []
    for name in names:
        margin: SheetRow = [""] * sheets[name]["first_column"]
        rows = [margin + [cell if type(cell) is float else str(cell) for cell in row] for row in sheets[name]["rows"]]
        found.append(Sheet(list(enumerate(rows, start=sheets[name]["first_row"])), name, in_workbook=True))
    return found


def _text_sheet(text: str) -> Sheet:
    """A comment, or a heading of Markdown, becomes a row of one cell, since it may name the table below it."""
    from moea.io._latex import without_mathematics

    declared = DECLARED_DELIMITER.match(text)
    lines = text[declared.end() if declared else 0 :].split("\n")
    rows: list[tuple[int, SheetRow]] = [(k, [line]) for k, line in enumerate(lines, start=1) if is_comment(line)]
    lines = ["" if is_comment(line) or line.startswith("```") else line for line in lines]
    check_printed_size(sum(map(bool, lines)), 0, 1)
    if delimiter := declared[1] if declared else _delimiter(lines):
        split = split_rows("\n".join(lines), delimiter)
        numbered = list(zip(split.lines.tolist(), split.between(), strict=True))
    else:
        numbered = list(enumerate(aligned_rows(lines), start=1))
    for number, cells in numbered:
        if any(len(cell) > _MAX_CELL_LENGTH for cell in cells):
            raise InputError(f"line {number} has a cell of over {_MAX_CELL_LENGTH:,} characters")
        if delimiter == "|" and lines[number - 1].lstrip().startswith("|"):  # that bar divides nothing
            cells = cells[1:]
        if not all(re.fullmatch(r":?-+:?|", cell.strip()) for cell in cells):  # Markdown's rule
            rows.append((number, [_without_markdown(cell) if delimiter == "|" else cell for cell in cells]))
    rows.sort(key=lambda row: row[0])
    return Sheet([(number, [without_mathematics(str(cell)) for cell in cells]) for number, cells in rows])


def _without_markdown(cell: str) -> str:
    """Return a cell without the marks of bold type, and without the backslashes that escape other marks."""
    return re.sub(r"\\([\[\]_*~])|\*\*", r"\1", cell)


def _delimiter(lines: list[str]) -> str | None:
    """Return the first delimiter that divides most of the lines, or None if they are lined up with spaces."""
    unquoted = [re.sub(r'"[^"]*"', "", line) for line in lines if line.strip()]
    divided = Counter(delimiter for line in unquoted for delimiter in _DELIMITERS if delimiter in line)
    most = max(divided.values(), default=0)
    is_lined_up = sum("  " in line.strip() for line in unquoted) > most
    return next((each for each in _DELIMITERS if divided[each] > most / 2 and not is_lined_up), None)
