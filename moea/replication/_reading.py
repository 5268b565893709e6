"""What a second protocol does to the cells of the printed one: those that it mends, and those that it breaks."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from moea.replication._cells import judged_cells
from moea.replication._intervals import AGREES, APART, INCONCLUSIVE
from moea.replication._paper import Evidence
from moea.replication._protocol import PRINTED


@dataclass(frozen=True, kw_only=True)
class ReadingScore:
    """Counts of a protocol's judged cells, times aside.

    Attributes:
        differ: the cells that are better, worse or differ.
        mended: those that differ as printed, and no longer do.
        broken: those that differ, and did not as printed.
        median_factor: the median of the larger of measured and published over the smaller.
        median_factor_as_printed: the same for the printed protocol, on the same cells.
        ceiling: how many would agree, on average, if our own code had made the table.
    """

    cells: int
    agree: int
    inconclusive: int
    differ: int
    mended: int
    broken: int
    median_factor: float
    median_factor_as_printed: float
    ceiling: float


def score(evidence: Evidence, protocol: str) -> ReadingScore:
    rows = judged_cells(evidence, protocol)
    as_printed = judged_cells(evidence, PRINTED).reindex(rows.index)
    differs = rows.verdict.isin(APART)
    differed = as_printed.verdict.isin(APART)
    return ReadingScore(
        cells=len(rows),
        agree=int((rows.verdict == AGREES).sum()),
        inconclusive=int((rows.verdict == INCONCLUSIVE).sum()),
        differ=int(differs.sum()),
        mended=int((differed & ~differs).sum()),
        broken=int((differs & ~differed).sum()),
        median_factor=median_factor(rows),
        median_factor_as_printed=median_factor(as_printed),
        ceiling=float(rows.chance_to_agree.sum()),
    )


def median_factor(rows: pd.DataFrame) -> float:
    """Of these cells. Being too high and being too low do not cancel."""
    factors = rows.factor.dropna().to_numpy(float)
    with np.errstate(divide="ignore"):
        return float(np.median(np.maximum(factors, 1 / factors))) if len(factors) else math.nan


def best_reading(evidence: Evidence) -> ReadingScore:
    """The score of the paper's best reading, which is refused unless it covers the whole table."""
    protocol = evidence.paper.best_reading.protocol
    left_out = judged_cells(evidence, PRINTED).index.difference(judged_cells(evidence, protocol).index)
    unmeasured = [entry for entry in left_out if (protocol, *entry) not in evidence.samples]
    if unmeasured:
        raise ValueError(
            f"the best reading of {evidence.paper.name}, {protocol}, leaves out {len(unmeasured)} cells, "
            f"such as {unmeasured[0]}"
        )
    return score(evidence, protocol)
