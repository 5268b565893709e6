"""What is run for this paper alone: a long replay, and SCH on a narrow range."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from moea import problems
from moea.core import Floats
from moea.execution import Record
from moea.execution.probes import combined_populations
from moea.sorting import SorterChoice, sorter_for


class NarrowSCH(problems.Benchmark):
    """SCH with x in [-5, 5], where the paper prints [-1000, 1000]."""

    def __init__(self) -> None:
        super().__init__([-5], [5])
        self.name = "sch"
        self.standard = problems.get("sch")

    def evaluate(self, X: ArrayLike) -> Floats:
        """Return SCH's two objectives for each row of `X`."""
        return self.standard.evaluate(X)


def counted_sorts(
    sorters: tuple[SorterChoice, ...],
    checked: int,
    populations: Callable[..., Iterable[Floats]] = combined_populations,
    **run: Any,
) -> Record:
    """Make one run, and sort its combined populations again with each sorter.

    The arrays of the record have a row for each generation and a column for each sorter, with NaN for what was not
    counted.

    Parameters
    ----------
    sorters : tuple
        The sorters to count.
    checked : int
        For so many generations, and at least one, each sorter's fronts are compared with those that survival read.
        After them "fnsa", which compares every pair of any input, is no longer run, and its count is repeated.
    populations : callable
        It makes the run. It is an argument so that the key of a stored run covers its source.
    **run
        The arguments of `Optimizer`.
    """
    needed = run["pop_size"]
    combined = list(populations(**run))
    checked = min(checked, len(combined))
    wanted = np.array([sorter_for("auto").sort(F, needed)[0] for F in combined[:checked]])
    comparisons, presort, fronts = np.full((3, len(combined), len(sorters)), np.nan, np.float32)
    same = np.zeros((checked, len(sorters)), bool)
    for k, choice in enumerate(sorters):
        sort = sorter_for(choice).sort
        n_sorted = checked if choice == "fnsa" else len(combined)
        each_ranks, *counts = zip(*(sort(F, needed) for F in combined[:n_sorted]), strict=True)
        comparisons[:n_sorted, k], presort[:n_sorted, k] = np.array(counts, float)
        comparisons[n_sorted:, k] = comparisons[n_sorted - 1, k]
        ranks = np.array(each_ranks)
        fronts[:n_sorted, k] = ranks.max(axis=1) + 1
        is_read = ranks[:checked] <= wanted.max(axis=1, keepdims=True)
        same[:, k] = (np.where(is_read, ranks[:checked], -1) == wanted).all(axis=1)
    rate = (100 * np.count_nonzero(wanted == 0, axis=1) / wanted.shape[1]).astype(np.float32)
    return {"comparisons": comparisons, "presort": presort, "fronts": fronts, "same": same, "rate": rate}
