"""Numbers as text, and tables as LaTeX and Markdown."""

import html
import math

import numpy as np
from rich.cells import cell_len, set_cell_size

from moea.core import Floats
from moea.report import _escape
from moea.report._contents import Grid


def number(value: float, digits: int = 4) -> str:
    if math.isnan(value):
        return "–"
    return f"{value:,.0f}" if 10**digits <= abs(value) < 1e9 else f"{value:#.{digits}g}".rstrip(".")


def plus_minus(mean: float, deviation: float, digits: int = 4) -> str:
    return (
        number(mean, digits)
        if math.isnan(deviation)
        else f"{number(mean, digits)} ± {number(deviation, 2) if deviation < 100 else f'{deviation:,.0f}'}"
    )


def deviation_of(values: Floats) -> float:
    return float(np.std(values, ddof=1)) if len(values) > 1 else math.nan


def as_markdown(table: Grid) -> str:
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


def as_text(table: Grid) -> str:
    """For a terminal: the caption, and aligned columns."""
    rows = [table.header, *table.rows]
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    lines = ("  ".join(map(set_cell_size, row, widths)).rstrip() for row in rows)
    return "\n".join([table.caption, *lines])


def as_html(table: Grid) -> str:
    """For a notebook."""
    header = "".join(f"<th>{html.escape(cell)}</th>" for cell in table.header)
    body = ""
    for r, row in enumerate(table.rows):
        cells = (f"<b>{text}</b>" if (r, c) in table.bold else text for c, text in enumerate(map(html.escape, row)))
        body += "<tr>" + "".join(f"<td>{cell}</td>" for cell in cells) + "</tr>"
    grid = f"<table><thead><tr>{header}</tr></thead><tbody>{body}</tbody></table>"
    return f'<div class="tex2jax_ignore mathjax_ignore"><p>{html.escape(table.caption)}</p>{grid}</div>'
