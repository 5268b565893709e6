"""Finds what each number of a printed table is about.

A number is described by the headings above it and by the labels to its left, where a blank continues its neighbour.
So one rule reads long and wide tables, either way round, and with any number of levels.
"""

import contextlib
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from moea.core import InputError
from moea.io import Sheet, has_no_score, is_score
from moea.replication.tables._captions import caption_tags
from moea.replication.tables._groups import names_by_row
from moea.replication.tables._headings import (
    ALGORITHM,
    INDICATOR,
    N_OBJ,
    PROBLEM,
    SIZES,
    STATISTIC,
    UNUSED,
    Tags,
    Vocabulary,
    folded,
    key_column,
)

_LIKE_A_PROBLEM = re.compile(r"[A-Za-z][\w-]*\d")
_NumberedRow = tuple[int, list[str | float]]  # with its place among the sheet's rows


@dataclass(frozen=True)
class TableCell:
    """A cell of the table's body. Its `tags` may hold words that the vocabulary lacks."""

    content: str | float
    tags: Tags
    place: str


@dataclass
class _Block:
    """Headings and the rows under them. `titles` are the lines of text above the headings."""

    titles: list[str]
    headings: list[_NumberedRow]
    body: list[_NumberedRow]


def cells_of(sheet: Sheet, words: Vocabulary) -> Iterator[TableCell]:
    """Yield the cells of a sheet with their tags. A column that is not understood has its heading as the tag UNUSED."""
    context = caption_tags([sheet.title], words)
    for block in _blocks(sheet, words):
        context = context | caption_tags(block.titles, words)
        keys = _key_columns(block, words)
        columns = _column_tags(block, keys, words)
        _refuse_shifted_headings(sheet, block, keys, words)
        above: dict[int, Tags] = {}
        for row, cells in _with_problems_filled_in(sheet, block, keys, words):
            if across := _line_across(cells, words):
                context = context | across
                continue
            above = _labels(cells, keys, above, words)
            for column, of_column in columns.items():
                nearest_on_the_left_last = sorted(above, key=lambda key: (key < column, key))
                of_row = {kind: text for key in nearest_on_the_left_last for kind, text in above[key].items()}
                if not has_no_score(cells[column]) or "reading" in of_row:
                    yield TableCell(
                        cells[column], context | of_row | of_column, sheet.place(sheet.rows[row][0], column)
                    )


def _line_across(cells: list[str | float], words: Vocabulary) -> Tags:
    """Return what a line such as "5 objectives" or "IGD" says about the rows below it."""
    texts = [cell for cell in cells if _text(cell)]
    if len(texts) != 1 or not isinstance(texts[0], str):
        return {}
    tags = {INDICATOR: texts[0].strip()} if words.is_indicator(texts[0]) else words.tags(texts[0])
    return tags if tags.keys() <= {INDICATOR, N_OBJ} else {}


def _refuse_shifted_headings(sheet: Sheet, block: _Block, keys: dict[int, str], words: Vocabulary) -> None:
    """If the corner is missing from a row of headings, each algorithm would get the numbers of its neighbour."""
    row, cells = block.headings[-1]
    lacks_the_last = len(block.headings) == 1 and not _text(cells[-1]) and any(is_score(b[-1]) for _, b in block.body)
    for column, kind in keys.items():
        heading, other = _text(cells[column]), {PROBLEM: ALGORITHM, ALGORITHM: PROBLEM}.get(kind)
        if other and (other in words.tags(heading) or (lacks_the_last and heading and not key_column(heading))):
            raise InputError(
                f"{sheet.place(sheet.rows[row][0], column)}: {heading!r} stands above the names of {kind}s; the "
                "headings seem to lack one for that column"
            )


def _with_problems_filled_in(
    sheet: Sheet, block: _Block, keys: dict[int, str], words: Vocabulary
) -> list[_NumberedRow]:
    """Return the body with each problem's name in the first row of its group, wherever the table has it."""
    columns = [column for column, kind in keys.items() if kind == PROBLEM]
    others = [column for column, kind in keys.items() if kind not in (PROBLEM, "table", "reading")]
    if len(columns) != 1 or not others or "case" in keys.values():
        return block.body
    (column,) = columns
    rows = [
        (row, cells)
        for row, cells in block.body
        if any(map(is_score, filter(_text, cells))) or _is_a_lone_name(cells) or PROBLEM in words.tags(cells[column])
    ]
    names = [_text(cells[column]) for _, cells in rows]
    if all(names) or not any(names) or min(others) < column or any(_line_across(c, words) for _, c in block.body):
        return block.body
    details = [tuple(_text(cells[other]) for other in others) for _, cells in rows]
    details = [each if all(each) else () for each in details]
    n_obj = [next((_text(cells[other]) for other in others if keys[other] == N_OBJ), "") for _, cells in rows]
    filled = names_by_row(names, details, n_obj, [k for k, (row, _) in enumerate(rows) if row in sheet.ruled])
    if filled is None:
        place = sheet.place(sheet.rows[rows[names.index("")][0]][0], column)
        raise InputError(f"{place}: it is not clear which problem this row belongs to; write the name in each row")
    firsts = {row: name if name != before else "" for (row, _), name, before in zip(rows, filled, ["", *filled])}  # noqa: B905
    return [(row, [*cells[:column], firsts.get(row, cells[column]), *cells[column + 1 :]]) for row, cells in block.body]


def _is_a_lone_name(cells: list[str | float]) -> bool:
    texts = [_text(cell) for cell in cells if _text(cell)]
    return len(texts) == 1 and bool(_LIKE_A_PROBLEM.fullmatch(texts[0]))


def _text(cell: str | float) -> str:
    return cell.strip() if isinstance(cell, str) else f"{cell:g}"


def _key_of(cell: str | float) -> str | None:
    return key_column(_text(cell))


def _blocks(sheet: Sheet, words: Vocabulary) -> list[_Block]:
    """Split the sheet into blocks. A new block begins wherever headings follow numbers."""
    width = max((len(cells) for _, cells in sheet.rows), default=0)
    blocks, titles = [_Block([], [], [])], []
    for number, (_, given) in enumerate(sheet.rows):
        cells = given + [""] * (width - len(given))
        texts, block = [cell for cell in cells if _text(cell)], blocks[-1]
        has_scores = any(map(is_score, texts))
        is_heading = any(words.tags(cell) or _key_of(cell) for cell in (texts[1:] if block.body else texts))
        is_heading |= len(texts) == 1 and not _text(cells[0]) and not block.body and bool(words.tags(texts[0]))
        if len(texts) == 1 and _text(cells[0]) and not has_scores:
            titles.append(_text(texts[0]))
            if block.headings and (words.tags(texts[0]) or _is_a_lone_name(cells)):
                block.body.append((number, cells))
        elif is_heading and not has_scores and not _is_of_the_body(cells, block, words):
            if block.body:
                blocks.append(block := _Block([], [], []))
            block.titles += titles
            block.headings.append((number, cells))
            titles = []
        elif texts and block.headings:
            block.body.append((number, cells))
            titles = []
        elif texts:
            titles.append(" ".join(map(_text, texts)))
    blocks = [block for block in blocks if block.body]
    if blocks and INDICATOR in caption_tags(titles[:1], words) and INDICATOR not in _above(sheet, blocks[0], words):
        # The captions stand below their tables.
        below = [*(block.titles for block in blocks[1:]), titles[:1]]
        return [replace(block, titles=own) for block, own in zip(blocks, below, strict=True)]
    return blocks


def _above(sheet: Sheet, block: _Block, words: Vocabulary) -> Tags:
    return caption_tags([sheet.title, *block.titles], words)


def _is_of_the_body(cells: list[str | float], block: _Block, words: Vocabulary) -> bool:
    """A row whose numbers are all missing or mistyped still has its label where the others have theirs."""
    if not block.headings:
        return False
    n_labels = min((k for _, row in block.headings for k, cell in enumerate(row) if words.tags(cell)), default=1)
    return any(words.tags(cell).keys() - {INDICATOR, STATISTIC} for cell in cells[:n_labels])


def _key_columns(block: _Block, words: Vocabulary) -> dict[int, str]:
    """Return the kind of each column of labels, from its heading or else from the labels in it that are known."""
    keys = {}
    rows = [cells for _, cells in block.body if sum(bool(_text(cell)) for cell in cells) > 1]
    for column in range(len(block.body[0][1])):
        headings = [cells[column] for _, cells in block.headings]
        kinds = [next(iter(tags)) for cells in rows if (tags := words.tags(cells[column]))]
        headed = next(filter(None, map(_key_of, headings[::-1])), None)
        has_scores = any(is_score(cells[column]) for _, cells in block.body)
        if headed == UNUSED:
            continue
        if headed in ("case", "table", "reading"):
            keys[column] = headed
        elif kinds and not has_scores and not (headed in (PROBLEM, ALGORITHM) and set(kinds) == {STATISTIC}):
            keys[column] = max(kinds, key=kinds.count)
        elif headed and not any(map(words.tags, headings)):
            keys[column] = headed
    return keys


def _column_tags(block: _Block, keys: dict[int, str], words: Vocabulary) -> dict[int, Tags]:
    columns: dict[int, Tags] = {column: {} for column in range(len(block.body[0][1])) if column not in keys}
    for _, cells in block.headings:
        known = {column: words.tags(cells[column]) for column in columns}
        kinds = [
            next(iter(tags)) for column, tags in known.items() if tags and folded(_text(cells[column])) != "spread"
        ]
        tags: Tags = {}
        for column in columns:
            text = _text(cells[column])
            if _key_of(text) == UNUSED:
                tags = {UNUSED: text}
            elif text and folded(text) == "spread" and INDICATOR in kinds and STATISTIC not in kinds:
                tags = {INDICATOR: text}
            elif text and (kinds or known[column]):
                tags = known[column] or {max(kinds, key=kinds.count): text}
            columns[column] |= tags
    unnamed = {column: _text(block.headings[-1][1][column]) or f"column {column + 1}" for column in columns}
    return {column: tags or {UNUSED: unnamed[column]} for column, tags in columns.items()}


def _labels(
    cells: list[str | float], keys: dict[int, str], above: dict[int, Tags], words: Vocabulary
) -> dict[int, Tags]:
    """Return a row's labels by column.

    A blank takes the label above it, except that a new problem or algorithm begins without a statistic.
    """
    labels, is_new = {}, False
    for column, kind in keys.items():
        text = _text(cells[column])
        if text and kind in (N_OBJ, *SIZES) and re.fullmatch(r"[-–—]+", text):
            continue
        if text := _as_whole_number(text) if kind in (N_OBJ, *SIZES) else text:
            known = words.tags(text) if kind not in ("case", "table", "reading") else {}
            labels[column] = known if kind in known else {kind: text}
            is_new = is_new or (kind not in ("table", *SIZES) and labels[column] != above.get(column))
        elif column in above and kind not in ("case", "reading") and not (is_new and kind == STATISTIC):
            labels[column] = above[column]
    return labels


def _as_whole_number(text: str) -> str:
    """Return "10,000", "1e4" or "10000.0" as "10000", and any other text as it is."""
    with contextlib.suppress(ValueError):
        value = float(re.sub(r"[,\s](?=\d{3}\b)", "", text).replace(",", "."))
        return f"{value:.0f}" if value.is_integer() else text
    return text


def unlabelled_error(cell: TableCell, kind: str) -> InputError:
    """Return the error for a number whose problem or algorithm is not named."""
    return InputError(f"{cell.place}: no {kind} is named above {_text(cell.content)!r} or to its left")
