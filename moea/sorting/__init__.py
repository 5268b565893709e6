"""Non-dominated sorting."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from moea.core import Ints, objectives, whole_number
from moea.sorting._auto import auto
from moea.sorting._dominance import compare
from moea.sorting._order import argsort, column, distinct_rows, finite_range, lexicographic_order
from moea.sorting._registry import SORTERS, Sorter, SorterChoice, sorter_for

__all__ = [
    "SORTERS",
    "Ranking",
    "Sorter",
    "SorterChoice",
    "argsort",
    "auto",
    "column",
    "compare",
    "distinct_rows",
    "finite_range",
    "lexicographic_order",
    "names",
    "rank",
    "sorter_for",
]


@dataclass(slots=True, eq=False)
class Ranking:
    """The result of `rank`.

    Attributes
    ----------
    ranks : ndarray
        The front of each row, where 0 is the best. It is -1 for a row that `needed` allowed the sorter to skip.
    comparisons : int or None
        The number of key comparisons, including those of the presort, or None if the sorter does not count them.
    presort_comparisons : int or None
        The number of key comparisons in the presort alone.
    """

    ranks: Ints
    comparisons: int | None = None
    presort_comparisons: int | None = None

    @property
    def n_fronts(self) -> int:
        """The number of fronts that were built."""
        return int(self.ranks.max(initial=-1)) + 1


def names() -> list[str]:
    """Return the names that `rank` accepts as `method`."""
    return list(SORTERS)


def rank(F: ArrayLike, method: SorterChoice = "auto", *, needed: int | None = None) -> Ranking:
    """Sort the rows of F into non-dominated fronts, with every objective minimised.

    A row's rank is 0 if no row dominates it, and otherwise one more than the highest rank among the rows that do (Deb
    et al. 2002). Equal rows get equal ranks. Infinities are ordinary values, and NaN is refused.

    The default method takes O(N log N) time for two objectives and at worst O(N log^(M-1) N) for M objectives. It needs
    O(MN) memory.

    Parameters
    ----------
    F : array_like
        The objectives, with a row for each point.
    method : str or callable
        One of `names()`, or a function `method(F)` or `method(F, needed)` that returns the ranks.
    needed : int, optional
        The sorter may stop once the fronts that it has ranked hold at least this many rows.

    Returns
    -------
    Ranking
        The ranks, and the number of comparisons made.

    Examples
    --------
    >>> rank([[0, 1], [1, 0], [1, 1], [1, 1], [2, 2]]).ranks.tolist()
    [0, 0, 1, 1, 2]
    >>> rank([[0, 1], [1, 0], [1, 1], [1, 1], [2, 2]], "bnsa", needed=3).ranks.tolist()
    [0, 0, 1, 1, -1]
    """
    sorter, F = sorter_for(method), objectives(F)
    n_points, n_obj = F.shape
    needed = n_points if needed is None else min(whole_number("needed", needed, 0), n_points)
    sorter.check(n_points, n_obj)
    if needed == 0:
        count = None if sorter.name == "auto" else 0
        return Ranking(np.full(n_points, -1, np.int64), count, count)
    return Ranking(*sorter.sort(F, needed))
