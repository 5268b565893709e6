"""Replaces the built-in names throughout a report by their display names."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

import pandas as pd

from moea.report._blocks import Block, Bullets, Figure, Gallery, Heading, Paragraph, Picture, Report, Table
from moea.report._names import as_written
from moea.report._theme import Canvas

_LABEL_COLUMNS = ["panel", "series", "row", "group"]


def with_written_names(report: Report, keep: Iterable[str] = ()) -> Report:
    """Return the report with display names. Its CSV files and the user's labels, in `keep`, are not changed."""
    rename = partial(as_written, keep=tuple(keep))
    sections = [
        replace(section, title=rename(section.title), blocks=[_block(block, rename) for block in section.blocks])
        for section in report.sections
    ]
    return replace(report, sections=sections, unlisted=[_table(table, rename) for table in report.unlisted])


def in_written_names(blocks: Iterable[Block]) -> list[Block]:
    """Return the blocks with display names."""
    return [_block(block, as_written) for block in blocks]


def _block(block: Block, rename: Callable[[str], str]) -> Block:
    match block:
        case str():
            return rename(block)
        case Heading():
            return replace(block, text=rename(block.text))
        case Paragraph():
            return _paragraph(block, rename)
        case Bullets():
            return Bullets([_paragraph(item, rename) for item in block.items])
        case Gallery():
            return Gallery(
                [Picture(each.file, rename(each.caption), rename(each.comparison)) for each in block.pictures]
            )
        case Table():
            return _table(block, rename)
        case Figure():
            draw = partial(_draw, replace(block, caption="", comparison=""), rename)
            return replace(block, caption=rename(block.caption), comparison=rename(block.comparison), draw=draw)
    return block


def _paragraph(paragraph: Paragraph, rename: Callable[[str], str]) -> Paragraph:
    return replace(paragraph, parts=[rename(part) if isinstance(part, str) else part for part in paragraph.parts])


def _table(table: Table, rename: Callable[[str], str]) -> Table:
    return replace(
        table,
        caption=rename(table.caption),
        header=list(map(rename, table.header)),
        rows=[list(map(rename, row)) for row in table.rows],
        data=pd.DataFrame(table.rows, columns=table.header) if table.data is None else table.data,
    )


def _draw(figure: Figure, rename: Callable[[str], str], data: pd.DataFrame) -> Canvas:
    labels = data.filter(_LABEL_COLUMNS)
    written = {name: labels[name].map({text: rename(text) for text in labels[name].unique()}) for name in labels}
    return figure.draw(data.assign(**written))
