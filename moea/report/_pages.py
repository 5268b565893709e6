"""Writes a report: its two pages, and the files of each table and figure."""

import functools
import json
import re
from collections.abc import Sequence
from pathlib import Path

import jinja2
import pandas as pd
from markupsafe import Markup

from moea.report import _escape
from moea.report._blocks import Figure, Link, Report, Section, Table
from moea.report._latex import as_latex
from moea.report._pictures import all_pictures
from moea.report._tables import as_markdown
from moea.writing import as_csv, spreadsheet, write_file


def write_report(report: Report, out: Path, folder: str = "", processes: int | None = None) -> None:
    """Writes into `out`, or into a `folder` of it, which then joins the LaTeX label of each table.

    At most so many `processes` draw the figures; None is one per core.
    """
    out /= folder
    figures: dict[Path, Figure] = {}
    for section in [*report.sections, Section("", "", list(report.unlisted))]:
        for block in section.blocks:
            if isinstance(block, Table):
                label = ":".join(filter(None, ["tab", folder, section.folder, block.name]))
                _write_table(block, out / section.folder, label, report.warning)
            elif isinstance(block, Figure):
                figures[out / section.folder / block.name] = block
    drawn = all_pictures(list(figures.values()), report.formats, report.warning, processes)
    for stem, files in zip(figures, drawn, strict=True):
        write_csv(Path(f"{stem}.csv"), figures[stem].data)
        for suffix, picture in files.items():
            write_file(Path(f"{stem}.{suffix}"), picture)
    for page, template in (("index.html", "page.html"), ("README.md", "page.md")):
        write_file(out / page, _templates().get_template(template).render(report=report) + "\n")


def links_back(out: Path) -> list[Link]:
    """For a page in the folder `out`: to the papers' first page, if that is in the folder above."""
    return [Link("← All papers", "../")] if (out.parent / "cells.csv").exists() else []


def write_csv(path: Path, data: pd.DataFrame, maximised: Sequence[str] = ()) -> None:
    text = {name: data[name].map(_cell) for name in data if not pd.api.types.is_numeric_dtype(data[name])}
    rows = data.assign(**text).to_csv(index=False, header=False, float_format="%.12g", lineterminator="\n")
    write_file(path, as_csv(list(map(spreadsheet, data.columns)), [], maximised) + rows)


def write_json(path: Path, content: dict[str, object]) -> None:
    write_file(path, json.dumps(content, indent=2) + "\n")


def _cell(value: object) -> object:
    return spreadsheet(value) if isinstance(value, str) else value


def _write_table(table: Table, folder: Path, label: str, warning: str) -> None:
    shown = pd.DataFrame(table.rows, columns=table.header)
    caption = table.caption if warning in table.caption else f"{table.caption} {warning}"
    write_csv(folder / f"{table.name}.csv", shown if table.data is None else table.data)
    write_file(folder / f"{table.name}.tex", as_latex(table, caption, label))
    write_file(folder / f"{table.name}.md", f"{_escape.markdown(caption)}\n\n{as_markdown(table)}\n")


def _in_words(text: str) -> Markup:
    """A cell may wrap between its words. It may not at a hyphen, after a ±, or before a sign."""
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
    templates.filters["in_words"] = _in_words
    templates.filters["kind"] = lambda block: type(block).__name__
    return templates
