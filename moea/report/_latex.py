r"""Formats a table as LaTeX that fits the page and needs no package.

Widths are estimated for \scriptsize on the page of the standard article class. A table that is too wide first
puts each deviation under its mean, then wraps its text, and then continues in a block below. One that is too long
continues in another float. Where graphicx is loaded, it also shrinks to a narrower column.
"""

import functools
import math
import re
import textwrap
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal

from moea.report import _escape
from moea.report._tables import TableContent

_PAGE_WIDTH = 340  # points
_PAGE_LINES = 59
_GAP = 6  # between two columns
_NUMBER = r"-?\d[\d,]*(?:\.\d+)?(?:e[+-]\d+)?"
_QUANTITY = re.compile(rf"{_NUMBER}(?: ± {_NUMBER}| \((?:{_NUMBER}|NaN)\))?(?: \[\d+%\])?(?: [-+−=])?")
_QUANTITY_WITH_NOTE = re.compile(rf"{_NUMBER} ± {_NUMBER}(?= \()")  # such as a published value with its verdict
# The widths of Computer Modern's characters at 7 pt, rounded up.
_WIDTHS = {"il.,:;!' ": 2.4, "fjrst()-[]": 3.3, "0123456789/acegoz_": 4.1, "bdhknpquvxy": 4.6, "mw%": 6.7, "MW": 8.1}


@dataclass(frozen=True)
class _Entry:
    text: str
    bold: bool = False
    latex: str | None = None  # the user's own, which stands for the text
    stacked: bool = False  # the deviation is on a second line

    @property
    def is_quantity(self) -> bool:
        return self.latex is None and bool(_QUANTITY.fullmatch(self.text))

    @property
    def numbers(self) -> str:
        """The part of the text, from its start, that is a number or a mean with its deviation."""
        found = _QUANTITY.fullmatch(self.text) or _QUANTITY_WITH_NOTE.match(self.text)
        return found[0].partition(" [")[0] if found and self.latex is None else ""

    def lines(self) -> list[str]:
        if not (self.stacked and self.is_quantity and re.search("[±(]", self.text)):
            return [self.text]
        mean, deviation, *sign = self.text.replace("± ", "±").split()
        return [" ".join([mean, *sign]), deviation]

    def width(self) -> float:
        if self.latex is not None:
            return 1.15 * _width(re.sub(r"\\[a-zA-Z]+", "x", re.sub(r"[${}^_]", "", self.latex)))
        return (1.15 if self.bold else 1) * max(map(_width, self.lines()))

    def typeset(self, wrapped: bool) -> str:
        lines = [_escape.latex(line, breakable=wrapped) for line in self.lines()]
        if self.latex is not None:
            lines = [self.latex]
        elif self.is_quantity:
            lines = [re.sub("^-|(?<= )-$", "$-$", line) for line in lines]
        if self.bold:
            lines = [rf"\textbf{{{line}}}" for line in lines]
        return lines[0] if len(lines) == 1 else r"\vtop{\hbox{\strut %s}\hbox{\strut %s}}" % tuple(lines)  # noqa: UP031


@dataclass(frozen=True)
class _Column:
    cells: list[_Entry]  # the header first
    wrap_at: float | None = None

    def width(self) -> float:
        return self.wrap_at or max(cell.width() for cell in self.cells)

    def min_width(self) -> float:
        """Return the width that keeps numbers, the user's LaTeX and words of ordinary length unbroken."""
        whole = [cell.width() for cell in self.cells if cell.is_quantity or cell.latex is not None]
        words = [word for cell in self.cells if not cell.is_quantity for word in re.split(r"(?<=[ -])", cell.text)]
        return min(self.width(), max([*whole, *(min(_width(word), 55) for word in words), self.width() ** 0.6]))

    def height(self, row: int) -> int:
        cell = self.cells[row]
        if self.wrap_at is None or cell.width() <= self.wrap_at:
            return len(cell.lines())
        return len(textwrap.wrap(cell.text, max(int(len(cell.text) * self.wrap_at / cell.width()), 1)))


def as_latex(
    table: TableContent, caption: str, label: str | None = None, labels: Mapping[str, str] | None = None
) -> str:
    """Return one float, or several if the table is long. `labels` gives LaTeX for names in cells and the caption."""
    names = {**table.latex_names, **(labels or {})}
    columns = _with_uniform_notation(_columns(table, names))
    if _total_width([column.width() for column in columns]) > _PAGE_WIDTH:
        columns = [_Column([replace(cell, stacked=True) for cell in column.cells]) for column in columns]
    max_lines = max(_PAGE_LINES - math.ceil(len(caption) / 65 * 1.5), 10)
    floats: list[list[str]] = [[]]
    used = 0
    for block in _column_blocks(columns, table.key_columns):
        for rows, height in _pages(block, max_lines):
            if used + height > max_lines and floats[-1]:
                floats.append([])
                used = 0
            floats[-1].append(_tabular(block, rows))
            used += height
    label = re.sub(r"[^A-Za-z0-9:_.-]+", "-", label or f"tab:{table.name}")
    first = rf"\caption{{{_caption(caption, names)}}}\label{{{label}}}"
    captions = [first] + [rf"\caption{{Table~\ref{{{label}}}, continued.}}"] * (len(floats) - 1)
    return "".join(map(_float, captions, floats))


def _caption(text: str, names: Mapping[str, str]) -> str:
    """Escape a caption and substitute the `names`, except those of one letter, which could also be words."""
    longest_first = sorted((name for name in names if len(name) > 1), key=len, reverse=True)
    pattern = rf"(?<!\S)({'|'.join(map(re.escape, longest_first))})(?=†?[.,;:]?(?:\s|$))"
    parts = re.split(pattern, text) if longest_first else [text]
    return "".join(names[part] if k % 2 else _escape.latex(part, breakable=True) for k, part in enumerate(parts))


@functools.lru_cache(maxsize=10_000)
def _width(text: str) -> float:
    return sum(
        next((width for characters, width in _WIDTHS.items() if character in characters), 6.3)
        * (1 if _escape.in_pdflatex(character) else 6)
        for character in text
    )


def _total_width(widths: list[float]) -> float:
    return sum(widths) + _GAP * (len(widths) - 1)


def _columns(table: TableContent, names: Mapping[str, str]) -> list[_Column]:
    names = {**{f"{name}†": rf"{latex}\dag{{}}" for name, latex in names.items()}, **names}
    rows = list(enumerate([table.header, *table.rows], start=-1))
    return [
        _Column([_Entry(row[c], (r, c) in table.bold, names.get(row[c])) for r, row in rows])
        for c in range(len(table.header))
    ]


def _with_uniform_notation(columns: list[_Column]) -> list[_Column]:
    """Give all means an exponent if one of them has it. Columns without means are treated one by one."""
    quantities = [[cell.numbers for cell in column.cells[1:]] for column in columns]
    of_means = [any("±" in text for text in texts) for texts in quantities]
    exponents = [any("e" in text for text in texts) for texts in quantities]
    among_means = any(means and exponent for means, exponent in zip(of_means, exponents, strict=True))
    return [
        _Column([column.cells[0], *map(_with_exponents, column.cells[1:])])
        if exponent or (means and among_means)
        else column
        for column, means, exponent in zip(columns, of_means, exponents, strict=True)
    ]


def _with_exponents(cell: _Entry) -> _Entry:
    def rewritten(number: re.Match[str]) -> str:
        value = Decimal(number[0].replace(",", ""))
        digits = min(len(value.as_tuple().digits), 4) if value else 2
        return f"{float(value):.{digits - 1}e}"

    if not re.search("[.±]", cell.numbers) or "(" in cell.numbers:  # a count, or in a journal's form
        return cell
    return replace(cell, text=re.sub(_NUMBER, rewritten, cell.numbers) + cell.text.removeprefix(cell.numbers))


def _column_blocks(columns: list[_Column], n_keys: int) -> Iterator[list[_Column]]:
    """Split the columns into as few similar blocks as fit the page. Each begins with the key columns."""
    keys = columns[:n_keys]
    others = columns[n_keys:]
    for n_blocks in range(1, max(len(others), 1) + 1):
        size = max(math.ceil(len(others) / n_blocks), 1)
        blocks = [keys + others[start : start + size] for start in range(0, max(len(others), 1), size)]
        if all(_total_width([column.min_width() for column in block]) <= _PAGE_WIDTH for block in blocks):
            break
    return map(_wrapped, blocks)


def _wrapped(columns: list[_Column]) -> list[_Column]:
    """Share the space beyond the minimum widths in proportion to what each column lacks."""
    full = [column.width() for column in columns]
    if _total_width(full) <= _PAGE_WIDTH:
        return columns
    least = [column.min_width() for column in columns]
    share = (_PAGE_WIDTH - _total_width(least)) / max(_total_width(full) - _total_width(least), 1)
    return [
        replace(column, wrap_at=low + max(share, 0) * (high - low)) if high > low else column
        for column, low, high in zip(columns, least, full, strict=True)
    ]


def _pages(columns: list[_Column], max_lines: int) -> Iterator[tuple[list[int], int]]:
    """Yield the rows of each page, the header first, and the number of lines that they take."""
    header, *heights = (max(column.height(row) for column in columns) for row in range(len(columns[0].cells)))
    rows = [0]
    used = header + 2
    for row, height in enumerate(heights, start=1):
        if used + height > max_lines and len(rows) > 1:
            yield rows, used
            rows = [0]
            used = header + 2
        rows.append(row)
        used += height
    yield rows, used


def _tabular(columns: list[_Column], rows: list[int]) -> str:
    def cell(column: _Column, row: int) -> str:
        text = column.cells[row].typeset(wrapped=column.wrap_at is not None)
        return rf"\raggedright\leavevmode {text}" if column.wrap_at else text

    kinds = "".join(f"p{{{column.wrap_at:.1f}pt}}" if column.wrap_at else "l" for column in columns)
    ending = r" \tabularnewline" if columns[-1].wrap_at else r" \\"
    if any(column.height(row) > 1 for column in columns for row in rows[1:]):
        ending += "[1.5pt]"
    header, *body = (" & ".join(cell(column, row) for column in columns) + ending for row in rows)
    lines = [rf"\sbox0{{\begin{{tabular}}{{@{{}}{kinds}@{{}}}}", r"\hline", header, r"\hline", *body, r"\hline"]
    fitted = r"\ifdim\wd0>\linewidth\ifdefined\resizebox\sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi\fi\usebox0"
    return "\n".join([*lines, r"\end{tabular}}%", fitted])


def _float(caption: str, tabulars: list[str]) -> str:
    style = rf"\smallskip\fontsize{{7}}{{8}}\selectfont\setlength{{\tabcolsep}}{{{_GAP // 2}pt}}"
    body = "\n\\par\\medskip\n".join(tabulars)
    return "\n".join([r"\begin{table}[htbp]", r"\centering", caption, style, body, r"\end{table}", ""])
