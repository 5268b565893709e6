"""Read delimited text or printed lists, in the way that the tool that wrote them requires."""

import re

import numpy as np

from moea.core import InputError
from moea.io._annotation import column_kinds, recognize_tools
from moea.io._brackets import bracketed_rows
from moea.io._decoding import Warn
from moea.io._layout import table_from_rows
from moea.io._rows import TextRows, detect_and_split, join_rows
from moea.io._snapshots import EVERY_SNAPSHOT, final_sets
from moea.io._table import MAX_COLUMNS, RawTable, ReadOptions, check_size
from moea.io._tools import Tool

_HEAD = 10_000
_QUOTED_LIST = re.compile(r"""("[\[(]|[\[(]')[+-]?\d""")


def from_text(text: str, options: ReadOptions, warn: Warn) -> RawTable:
    end = text.find("\n", _HEAD) % (len(text) + 1)  # of a line, or of the text
    has_later_notes = any(text.find(mark, end) >= 0 for mark in "#%/")  # far quicker than the pattern
    notes = text[:end] + "".join(re.compile(r"\n[#%/].*").findall(text, end) if has_later_notes else ())
    tools = recognize_tools("comments", notes)
    set_lines = None
    for tool in tools:
        if tool.snapshot:
            text, set_lines = final_sets(text, tool, list(options.runs or ()) == [EVERY_SNAPSHOT], warn)
        if tool.comment:
            text = re.sub(rf"(?im)^[ \t]*{tool.comment}.*", "#", text)
    table = _table(text, next((tool for tool in tools if tool.rows), None), notes, options, warn)
    if set_lines and set_lines[1:]:
        table.run_starts = np.searchsorted(table.lines, set_lines[1:]).tolist()
    table.has_snapshots = set_lines is not None
    table.notes["comments"] = notes
    return table


def _table(text: str, tool: Tool | None, notes: str, options: ReadOptions, warn: Warn) -> RawTable:
    if lists := bracketed_rows(text):
        table = table_from_rows(lists, options, warn)
        table.divider = "outer brackets, blank lines or comments"
        return table
    rows = detect_and_split(text, prefer_spaces=bool(tool and tool.spaced))
    if rows.widths.max() > MAX_COLUMNS:
        raise InputError(f"line {rows.lines[rows.widths.argmax()]} is over the limit of {MAX_COLUMNS:,} columns")
    if tool and tool.ragged:
        rows = _padded(rows, len(column_kinds(tool.rows[0], tool, notes)))
    try:
        return table_from_rows(rows, options, warn)
    except InputError as error:
        quoted = _QUOTED_LIST.search(text, 0, _HEAD)
        advice = "; give each objective a column, in place of a list or a number in quotes" if quoted else ""
        raise InputError(f"{error}{advice}") from None


def _padded(rows: TextRows, least: int) -> TextRows:
    """Return the rows, with those that have at least so many values made equally long."""
    check_size(len(rows), width := int(rows.widths.max()))
    padded = (cells + [""] * (width - len(cells)) if len(cells) >= least else cells for cells in rows.between())
    return TextRows(join_rows(padded), rows.delimiter, rows.lines.tolist())
