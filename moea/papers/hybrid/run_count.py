"""What DTLZ4's printed means and deviations say of the number of runs.

A run on DTLZ4 either finds the front or collapses to its end (1, 0), whose IGD is a constant.
"""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from moea import indicators
from moea.indicators import true_front
from moea.papers.hybrid.runs import PROPOSED, REFERENCE_POINTS, RUNS, SUBSTITUTED, TRADITIONAL
from moea.replication import PRINTED, CellKey, Evidence
from moea.report import Block, Heading, frame_table, plus_minus

_COLUMNS = (PROPOSED, *TRADITIONAL, "moea-igd-ns")
_NEAR = 1e-3  # an IGD this near that of the end point is a collapse


@dataclass(frozen=True)
class Split:
    """So many `collapses` among so many `runs`, the IGD that the mean leaves for the `others`, and their deviation."""

    runs: int
    collapses: int
    others: float
    deviation: float


def best_split(mean: float, deviation: float, collapsed: float) -> Split:
    """Return the split of up to 20 runs, some at `collapsed`, that has this mean and is nearest in deviation."""
    splits = []
    for runs in range(2, RUNS + 1):
        for collapses in range(1, runs):
            others = (runs * mean - collapses * collapsed) / (runs - collapses)
            values = [collapsed] * collapses + [others] * (runs - collapses)
            if others >= 0:
                splits.append(Split(runs, collapses, others, float(np.std(values, ddof=1))))
    return min(splits, key=lambda split: abs(split.deviation - deviation))


def largest_deviation(mean: float, worst: float, runs: int) -> float:
    """Return the largest deviation of so many runs between 0 and `worst` with this mean (Bhatia and Davis)."""
    return math.sqrt(max(mean * (worst - mean), 0) * runs / (runs - 1))


def _collapsed_igd(evidence: Evidence) -> float:
    return indicators.igd([[1, 0]], true_front(evidence.problem(PRINTED, "dtlz4"), REFERENCE_POINTS))


def _collapses(evidence: Evidence, algorithm: str) -> str:
    runs = evidence.runs(SUBSTITUTED, "dtlz4", algorithm, "igd")
    return f"{np.count_nonzero(abs(runs - _collapsed_igd(evidence)) < _NEAR)} of {len(runs)}"


def too_wide(evidence: Evidence) -> pd.DataFrame:
    """Return the columns that mix collapses with successes, and deviate more than 20 such runs can."""
    collapsed = _collapsed_igd(evidence)
    rows = []
    for algorithm in _COLUMNS:
        printed = evidence.paper.published.numbers[CellKey("dtlz4", algorithm, "igd")]
        limit = largest_deviation(printed.value, collapsed, RUNS)
        if printed.deviation > limit and printed.value < collapsed - _NEAR:
            split = best_split(printed.value, printed.deviation, collapsed)
            rows.append(
                {
                    "column": algorithm,
                    "published": plus_minus(printed.value, printed.deviation),
                    f"largest deviation of {RUNS} runs": limit,
                    "collapses that fit best": f"{split.collapses} of {split.runs}",
                    "their deviation": split.deviation,
                    "IGD left for the other runs": split.others,
                    "published on dtlz2": evidence.paper.published.value("dtlz2", algorithm, "igd"),
                }
            )
    return pd.DataFrame(rows)


def blocks(evidence: Evidence) -> list[Block]:
    worst = max(evidence.runs(SUBSTITUTED, "dtlz4", algorithm, "igd").max() for algorithm in _COLUMNS)
    caption = (
        f"A run that collapses to one end of DTLZ4's front scores {_collapsed_igd(evidence):.5f}; "
        f"the worst of our runs under the best fit scores {worst:.5f}. These printed deviations are more than "
        f"{RUNS} runs can have if none is worse than a collapse. DTLZ2 has the same front, so its IGD checks the fit."
    )
    return [Heading("What the printed deviations imply"), frame_table("run-count", caption, too_wide(evidence))]


def remarks(evidence: Evidence) -> dict[CellKey, str]:
    if evidence.request.printed:
        return {}
    return {
        CellKey("dtlz4", algorithm, "igd"): f"{_collapses(evidence, algorithm)} runs collapse under the best fit"
        for algorithm in _COLUMNS
    }
