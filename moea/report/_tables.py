"""Formats numbers as text, and tables as Markdown, plain text and HTML."""

import html
import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from rich.cells import cell_len, set_cell_size

from moea.core import Floats
from moea.report import _escape


@dataclass(frozen=True)
class TableContent:
    """The content of a table, which the functions of this package format.

    Attributes
    ----------
    name, caption
        The stem of the table's files, and its caption as plain text.
    header, rows
        The text that is shown.
    data
        The values behind the text, at full precision. If given, they are what the CSV file holds.
    bold
        The (row, column) of each bold cell.
    prose
        Whether the cells are sentences, which may wrap.
    folded
        Whether a page hides the table until it is clicked.
    key_columns
        The number of leading columns that name a row.
    latex_names
        The user's own LaTeX for some labels.
    offers_latex
        Whether a page links to the LaTeX file.
    leads
        By (row, column): the cell's opening words, which a page sets in bold, and the folder that they link to or "".
    """

    name: str
    caption: str
    header: list[str]
    rows: list[list[str]]
    data: pd.DataFrame | None = None
    bold: set[tuple[int, int]] = field(default_factory=set)
    prose: bool = False
    folded: bool = False
    key_columns: int = 1
    latex_names: Mapping[str, str] = field(default_factory=dict)
    offers_latex: bool = True
    leads: Mapping[tuple[int, int], tuple[str, str]] = field(default_factory=dict)


def number(value: float, digits: int = 4) -> str:
    """Format a value with `digits` significant digits, or as a dash if it is NaN."""
    if math.isnan(value):
        return "–"
    return f"{value:,.0f}" if 10**digits <= abs(value) < 1e9 else f"{value:#.{digits}g}".rstrip(".")


def plus_minus(mean: float, deviation: float, digits: int = 4) -> str:
    """Format a mean with its standard deviation, or alone if the deviation is NaN."""
    return (
        number(mean, digits)
        if math.isnan(deviation)
        else f"{number(mean, digits)} ± {number(deviation, 2) if deviation < 100 else f'{deviation:,.0f}'}"
    )


def deviation_of(values: Floats) -> float:
    """Return the sample standard deviation, which is NaN for a single value."""
    return float(np.std(values, ddof=1)) if len(values) > 1 else math.nan


def as_markdown(table: TableContent) -> str:
    """Return the table as Markdown, without its caption."""

    def cell(r: int, c: int, text: str) -> str:
        if (r, c) not in table.leads:
            return f"**{_escape.markdown(text)}**" if (r, c) in table.bold else _escape.markdown(text)
        words, folder = table.leads[r, c]
        lead = f"[{_escape.markdown(words)}]({folder}README.md)" if folder else _escape.markdown(words)
        return f"**{lead}**{_escape.markdown_phrase(text.removeprefix(words))}"

    header, *body = (
        [cell(r, c, text) for c, text in enumerate(row)] for r, row in enumerate([table.header, *table.rows], start=-1)
    )
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *body])


def as_text(table: TableContent) -> str:
    """Return the caption and the aligned columns, for a terminal."""
    rows = [table.header, *table.rows]
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    lines = ("  ".join(map(set_cell_size, row, widths)).rstrip() for row in rows)
    return "\n".join([table.caption, *lines])


def as_html(table: TableContent) -> str:
    """Return the caption and the table as HTML, for a notebook."""
    header = "".join(f"<th>{html.escape(cell)}</th>" for cell in table.header)
    body = ""
    for r, row in enumerate(table.rows):
        cells = (f"<b>{text}</b>" if (r, c) in table.bold else text for c, text in enumerate(map(html.escape, row)))
        body += "<tr>" + "".join(f"<td>{cell}</td>" for cell in cells) + "</tr>"
    grid = f"<table><thead><tr>{header}</tr></thead><tbody>{body}</tbody></table>"
    return f'<div class="tex2jax_ignore mathjax_ignore"><p>{html.escape(table.caption)}</p>{grid}</div>'
