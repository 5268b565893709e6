"""A metric by problem and algorithm: mean and deviation, the best in bold, and tests against a baseline."""

from collections import Counter
from collections.abc import Mapping
from typing import Protocol

import numpy as np
import pandas as pd

from moea.core import Floats
from moea.report._blocks import Table
from moea.report._tables import deviation_of, plus_minus

Cell = tuple[str, str]  # problem, algorithm


class Test(Protocol):
    """How a cell compares with the baseline, as the statistics found."""

    @property
    def sign(self) -> str: ...
    @property
    def p(self) -> float: ...
    @property
    def effect(self) -> float: ...
    @property
    def decidable(self) -> bool: ...


def score_table(
    name: str,
    caption: str,
    samples: Mapping[Cell, Floats],
    baseline: str | None,
    tests: Mapping[Cell, Test],
    higher_is_better: bool = False,
    published: Mapping[Cell, str] | None = None,
    digits: int = 4,
) -> Table:
    """Without a `baseline`, nothing is better than anything else. `published` adds a line under each problem."""
    problems, algorithms = (list(dict.fromkeys(names)) for names in zip(*samples, strict=True))
    means = {cell: float(np.mean(values)) for cell, values in samples.items()}
    rows: list[list[str]] = []
    bold, lead = set(), 2 if published else 1
    for problem in problems:
        cells = [(problem, algorithm) for algorithm in algorithms]
        scored = [means[cell] for cell in cells if not np.isnan(means.get(cell, np.nan))]
        if baseline is not None and len(scored) > 1:
            best = max(scored) if higher_is_better else min(scored)
            bold |= {(len(rows), lead + k) for k, cell in enumerate(cells) if means.get(cell) == best}
        texts = [
            plus_minus(means[cell], deviation_of(samples[cell]), digits) if cell in means else "" for cell in cells
        ]
        signed = [
            f"{text} {tests[cell].sign}" if cell in tests else text for text, cell in zip(texts, cells, strict=True)
        ]
        rows.append([problem, "measured"][:lead] + signed)
        if published:
            rows.append(["", "published", *(published.get(cell, "") for cell in cells)])
    if tests:
        signs = [Counter(test.sign for (_, owner), test in tests.items() if owner == a) for a in algorithms]
        rows.append(["+/−/=", ""][:lead] + ["/".join(str(count[s]) for s in "+−=") if count else "" for count in signs])
        caption += f" Signs are against {baseline}."
        if not all(test.decidable for test in tests.values()):
            caption += " With so few runs no difference can be significant."
    data = pd.DataFrame(
        {
            "problem": cell[0],
            "algorithm": cell[1],
            "mean": means[cell],
            "std": deviation_of(values),
            "runs": len(values),
            "sign": tests[cell].sign if cell in tests else "",
            "p_holm": tests[cell].p if cell in tests else np.nan,
            "effect": tests[cell].effect if cell in tests else np.nan,
        }
        | ({"published": published.get(cell, "")} if published else {})
        for cell, values in samples.items()
    )
    return Table(name, caption, ["problem", "source"][:lead] + algorithms, rows, data, bold, key_columns=lead)


HOW_TO_READ = (
    "Tables give the mean ± the standard deviation over runs, with the best mean in bold. A sign says that the "
    "column is better than (+), worse than (−) or not distinguishable from (=) the baseline, by a two-sided "
    "rank-sum test at 0.05 with Holm's correction over the table. Each table's CSV has the corrected p and "
    "the effect size A, the chance that one run beats another."
)
