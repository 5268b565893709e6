"""A table of scores in the form that PlatEMO has made usual in journals: `1.2345e-3 (4.56e-4) +`."""

import math
import re
from collections.abc import Mapping
from dataclasses import replace

from moea.report._blocks import Table
from moea.report._score_table import rate_beside_a_score


def in_journal_form(table: Table, sizes: Mapping[str, tuple[str, int, int]]) -> Table:
    """Return a table of `score_table` in that form. `sizes` has each problem's name in the table, its M and its D."""
    assert table.data is not None
    cells = {}
    for row in table.data.itertuples():
        rate = rate_beside_a_score(getattr(row, "feasible_rate", 1))
        text = f"{_short(row.mean, 4)} ({_short(row.std, 2)}){rate} {row.sign}"
        cells[row.problem, row.algorithm] = text.replace("−", "-").strip()
    algorithms, rows = table.header[1:], []
    for label, *texts in table.rows:
        if label in sizes:
            rows.append([*map(str, sizes[label]), *(cells.get((label, algorithm), "") for algorithm in algorithms)])
        else:
            rows.append([label.replace("−", "-"), "", "", *texts])
    bold = {(row, column + 2) for row, column in table.bold}
    return replace(table, header=["Problem", "M", "D", *algorithms], rows=rows, bold=bold, key_columns=3)


def _short(value: float, decimals: int) -> str:
    """Return a number with an exponent that has no leading zero."""
    return "NaN" if math.isnan(value) else re.sub(r"e([+-])0(?=\d)", r"e\1", f"{value:.{decimals}e}")
