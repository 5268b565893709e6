"""Turn a rectangle of cells into columns. pandas converts the numbers of a large one, which is several times faster."""

import csv
import functools
from collections.abc import Sequence
from io import BytesIO

from moea.core import Floats
from moea.io._numbers import ParsedColumn, has_commas, is_number
from moea.io._rows import SEPARATOR, split_cells

_WORTH_PANDAS = 4_000_000  # characters; fewer are converted in less time than pandas takes to import


def split_columns(text: str, width: int, numeric: list[int]) -> list[Sequence[str]]:
    """Return the columns of rows that each have `width` cells and end in a line feed."""
    cells = functools.cache(lambda: split_cells(text.replace("\n", SEPARATOR)))

    def column(k: int) -> list[str]:
        return cells()[k:-1:width]

    values = _convert(text, numeric) if len(text) >= _WORTH_PANDAS else {}
    return [ParsedColumn(values[k], functools.partial(column, k)) if k in values else column(k) for k in range(width)]


def _convert(text: str, numeric: list[int]) -> dict[int, Floats]:
    """Return the values of the numeric columns, or nothing unless all are plain numbers with a decimal point."""
    first_row = split_cells(text[: text.index("\n")])
    # pandas would take a column of nothing but True and False for numbers.
    if not all(is_number(first_row[k]) and not has_commas(first_row[k]) for k in numeric):
        return {}
    import pandas as pd

    is_always_exact = tuple(map(int, pd.__version__.split(".")[:2])) >= (3, 1)  # and it then warns of the option
    try:
        frame = pd.read_csv(
            BytesIO(text.encode()),
            sep=SEPARATOR,
            header=None,
            usecols=numeric,
            dtype=float,
            quoting=csv.QUOTE_NONE,
            skip_blank_lines=False,
            na_filter=False,
            low_memory=False,
            **({} if is_always_exact else {"float_precision": "round_trip"}),
        )
    except ValueError:
        return {}
    return {} if frame.isna().any(axis=None) else {k: frame[k].to_numpy() for k in numeric}
