"""Finds what each number of a printed table is about.

A number is described by the headings above it and by the labels to its left, where a blank continues its neighbour.
So one rule reads long and wide tables, either way round, and with any number of levels.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from moea.core import InputError
from moea.io import Sheet, has_no_score, is_score
from moea.replication.tables._headings import (
    ALGORITHM,
    INDICATOR,
    KEY_COLUMNS,
    N_OBJ,
    PROBLEM,
    STATISTIC,
    Tags,
    Vocabulary,
    folded,
)

_NumberedRow = tuple[int, list[str | float]]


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


def cells_of(sheet: Sheet, words: Vocabulary, stated: Tags) -> Iterator[TableCell]:
    """Yield the cells of a sheet with their tags. What the paper file has `stated` overrides the sheet's titles."""
    for block in _blocks(sheet, words):
        context = words.tags_in([sheet.title]) | words.tags_in(block.titles) | stated
        keys = _key_columns(block, words)
        columns = _column_tags(block, keys, words)
        above: dict[int, Tags] = {}
        for number, cells in block.body:
            texts = [cell for cell in cells if _text(cell)]
            if len(texts) == 1 and (tags := words.tags(texts[0])) and tags.keys() <= {INDICATOR, N_OBJ}:
                context = context | tags  # a line across the table, as in "5 objectives"
                continue
            above = _labels(cells, keys, above, words)
            for column, of_column in columns.items():
                nearest_on_the_left_last = sorted(above, key=lambda key: (key < column, key))
                of_row = {kind: text for key in nearest_on_the_left_last for kind, text in above[key].items()}
                if not has_no_score(cells[column]) or "reading" in of_row:
                    yield TableCell(cells[column], context | of_row | of_column, sheet.place(number, column))


def _text(cell: str | float) -> str:
    return cell.strip() if isinstance(cell, str) else f"{cell:g}"


def _key_of(cell: str | float) -> str | None:
    """Return the kind of label under a heading such as "Problem", or "Problem \\ Algorithm" in a corner."""
    return KEY_COLUMNS.get(folded(_text(cell).partition("\\")[0]))


def _blocks(sheet: Sheet, words: Vocabulary) -> list[_Block]:
    """Split the sheet into blocks. A new block begins wherever headings follow numbers."""
    width = max((len(cells) for _, cells in sheet.rows), default=0)
    blocks, titles = [_Block([], [], [])], []
    for number, given in sheet.rows:
        cells = given + [""] * (width - len(given))
        texts, block = [cell for cell in cells if _text(cell)], blocks[-1]
        has_scores = any(map(is_score, texts))
        is_heading = any(words.tags(cell) or _key_of(cell) for cell in (texts[1:] if block.body else texts))
        is_heading |= len(texts) == 1 and not _text(cells[0]) and not block.body and bool(words.tags(texts[0]))
        if len(texts) == 1 and _text(cells[0]) and not has_scores:
            titles.append(_text(texts[0]))
            if block.headings and words.tags(texts[0]):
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
    return [block for block in blocks if block.body]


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
        kinds = [next(iter(tags)) for column in columns if (tags := words.tags(cells[column]))]
        tags = {}
        for column in columns if kinds else ():
            if text := _text(cells[column]):
                tags = words.tags(text) or {max(kinds, key=kinds.count): text}
            columns[column] |= tags
    return {column: tags for column, tags in columns.items() if tags}


def _labels(
    cells: list[str | float], keys: dict[int, str], above: dict[int, Tags], words: Vocabulary
) -> dict[int, Tags]:
    """Return a row's labels by column.

    A blank takes the label above it, except that a new problem or algorithm begins without a statistic.
    """
    labels, is_new = {}, False
    for column, kind in keys.items():
        if text := _text(cells[column]):
            known = words.tags(text) if kind not in ("case", "table", "reading") else {}
            labels[column] = known if kind in known else {kind: text}
            is_new = is_new or (kind not in ("table", "size") and labels[column] != above.get(column))
        elif column in above and kind not in ("case", "reading") and not (is_new and kind == STATISTIC):
            labels[column] = above[column]
    return labels


def unlabelled_error(cell: TableCell, kind: str) -> InputError:
    """Return the error for a number whose problem or algorithm is not named."""
    return InputError(f"{cell.place}: no {kind} is named above {_text(cell.content)!r} or to its left")
