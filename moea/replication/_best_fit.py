"""How well a protocol fits the published numbers, and which cells it fixes or breaks."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from moea.replication._cells import judged_cells
from moea.replication._evidence import Evidence
from moea.replication._paper import PRINTED
from moea.replication._rule import AGREES, APART, INCONCLUSIVE


@dataclass(frozen=True, kw_only=True)
class AgreementCounts:
    """Counts of a protocol's judged cells, without the times. The names are those of the columns of readings.csv.

    Attributes
    ----------
    differ : int
        The cells that are better, worse or different.
    mended : int
        The cells that it fixes: they differ as printed, and no longer do.
    broken : int
        The cells that differ, and did not as printed.
    median_factor, median_factor_as_printed : float
        As the function `median_factor` gives it, and the same for the printed protocol on the same cells.
    ceiling : float
        The expected agreement: how many cells would agree, on average, if our own code had made the table.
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


def agreement_counts(evidence: Evidence, protocol: str) -> AgreementCounts:
    """Return the counts of a protocol's cells."""
    rows = judged_cells(evidence, protocol)
    as_printed = judged_cells(evidence, PRINTED).reindex(rows.index)
    differs = rows.verdict.isin(APART)
    differed = as_printed.verdict.isin(APART)
    return AgreementCounts(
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
    """Return the median over these cells of the larger of measured and published, divided by the smaller."""
    factors = rows.factor.dropna().to_numpy(float)
    with np.errstate(divide="ignore"):
        return float(np.median(np.maximum(factors, 1 / factors))) if len(factors) else math.nan


def best_fit_counts(evidence: Evidence) -> AgreementCounts:
    """Return the counts under the paper's best-fitting settings, which must cover the whole table."""
    protocol = evidence.paper.best_fit.name
    left_out = judged_cells(evidence, PRINTED).index.difference(judged_cells(evidence, protocol).index)
    unmeasured = [entry for entry in left_out if (protocol, *entry) not in evidence.samples]
    if unmeasured:
        raise ValueError(
            f"the best fit of {evidence.paper.name}, {protocol}, leaves out {len(unmeasured)} cells, "
            f"such as {unmeasured[0]}"
        )
    return agreement_counts(evidence, protocol)
