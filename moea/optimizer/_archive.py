"""The best of all that a run has evaluated."""

import numpy as np

from moea.core import Floats, Population
from moea.optimizer._result import best_rows
from moea.sorting import lexicographic_order

_FEWEST_TO_SIFT = 1000


class Archive:
    """Keeps the non-dominated points. Of points with equal objectives, it keeps the first.

    New points wait until they are as many as the members, so the time is about that of sorting each point twice, and
    the memory follows the size of the front, not the budget.
    """

    def __init__(self, best: Population | None = None) -> None:
        self._best = best
        self._waiting: list[tuple[Floats, Floats, Floats]] = []
        self._n_waiting = 0

    def add(self, Q: Population) -> None:
        self._waiting.append((Q.X.copy(), Q.F.copy(), Q.violation.copy()))
        self._n_waiting += len(Q)
        if self._n_waiting >= max(len(self._best or ()), _FEWEST_TO_SIFT):
            self.best()

    def best(self) -> Population | None:
        """Return the archive's members, or None before the first point."""
        if self._waiting:
            members = [] if self._best is None else [(self._best.X, self._best.F, self._best.violation)]
            X, F, violation = map(np.concatenate, zip(*members, *self._waiting, strict=True))
            R = Population(X, F, violation)
            rows = best_rows(R)
            rows = rows[lexicographic_order(F[rows])]
            is_first = np.append(True, (F[rows[1:]] != F[rows[:-1]]).any(axis=1))
            self._best, self._waiting, self._n_waiting = R.take(rows[is_first]), [], 0
        return self._best
