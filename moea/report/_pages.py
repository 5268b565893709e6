"""The files of a report: its two pages, and those of each table and figure."""

import functools
import json
import re
from collections.abc import Mapping
from pathlib import Path

import jinja2
import pandas as pd
from markupsafe import Markup

from moea.report import _escape
from moea.report._blocks import Figure, Link, Report, Section, Table, with_lead
from moea.report._latex import as_latex
from moea.report._pictures import Files, all_pictures
from moea.report._tables import as_markdown
from moea.writing import csv_lines, escape_formula


def figures_of(report: Report) -> dict[str, Figure]:
    """Return a report's figures by their paths without a suffix."""
    blocks = ((section.folder, block) for section in report.sections for block in section.blocks)
    return {f"{folder}/{block.name}".lstrip("/"): block for folder, block in blocks if isinstance(block, Figure)}


def report_files(
    report: Report, folder: str = "", processes: int | None = None, drawn: Mapping[str, Files] | None = None
) -> dict[str, str | bytes]:
    """Return the content of each of a report's files by its path.

    Parameters
    ----------
    folder
        The name of the report's folder, which becomes part of each table's LaTeX label.
    processes
        The most processes to draw the figures with. The default is one per core.
    drawn
        The pictures that there are already, by the names that `figures_of` gives.
    """
    files: dict[str, str | bytes] = {}
    for section in [*report.sections, Section("", "", list(report.unlisted))]:
        for table in (block for block in section.blocks if isinstance(block, Table)):
            label = ":".join(filter(None, ["tab", folder, section.folder, table.name]))
            files |= _table_files(table, f"{section.folder}/{table.name}".lstrip("/"), label, report.warning)
    figures, drawn = figures_of(report), dict(drawn or {})
    missing = {stem: figure for stem, figure in figures.items() if stem not in drawn}
    drawn |= zip(missing, all_pictures(list(missing.values()), report.formats, report.warning, processes), strict=True)
    for stem, figure in figures.items():
        files[f"{stem}.csv"] = csv_text(figure.data)
        files |= {f"{stem}.{suffix}": picture for suffix, picture in drawn[stem].items()}
    for page, template in (("index.html", "page.html"), ("README.md", "page.md")):
        files[page] = _templates().get_template(template).render(report=report) + "\n"
    return files


def links_back(out: Path) -> list[Link]:
    """Return a link from a page in `out` to the papers' first page, if that is in the folder above."""
    return [Link("← All papers", "../")] if (out.parent / "cells.csv").exists() else []


def csv_text(data: pd.DataFrame) -> str:
    """Return a data frame as CSV, with text escaped so that a spreadsheet does not run it as a formula."""
    text = {name: data[name].map(_escaped) for name in data if not pd.api.types.is_numeric_dtype(data[name])}
    rows = data.assign(**text).to_csv(index=False, header=False, float_format="%.12g", lineterminator="\n")
    return csv_lines([list(map(escape_formula, data.columns))]) + rows


def json_text(content: dict[str, object]) -> str:
    """Return the content as indented JSON."""
    return json.dumps(content, indent=2) + "\n"


def _escaped(value: object) -> object:
    return escape_formula(value) if isinstance(value, str) else value


def _table_files(table: Table, stem: str, label: str, warning: str) -> dict[str, str]:
    shown = pd.DataFrame(table.rows, columns=table.header)
    caption = table.caption if warning in table.caption else f"{table.caption} {warning}"
    return {
        f"{stem}.csv": csv_text(shown if table.data is None else table.data),
        f"{stem}.tex": as_latex(table, caption, label),
        f"{stem}.md": f"{_escape.markdown(caption)}\n\n{as_markdown(table)}\n",
    }


def _with_line_breaks(text: str) -> Markup:
    """Let a cell wrap between words, but not at a hyphen, after a ±, or before a sign."""
    words = re.split(r"(?<!±) (?![+−=]$)", text)
    return Markup(" ").join(
        Markup("<span>{}</span>").format(word) if re.search("[- ]", word) else word for word in words
    )


@functools.cache
def _templates() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("moea.report"),
        autoescape=jinja2.select_autoescape(["html"]),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {"text": _escape.markdown, "phrase": _escape.markdown_phrase, "table": as_markdown}
    templates.filters |= {"line_breaks": _with_line_breaks, "with_lead": with_lead}
    templates.filters["kind"] = lambda block: type(block).__name__
    return templates
