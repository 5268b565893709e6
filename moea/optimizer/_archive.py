"""The best of all that a run has evaluated."""

import functools
from dataclasses import dataclass

import numpy as np

from moea.compiler import kernel
from moea.core import Floats, Ints, Population
from moea.sorting import auto, lexicographic_order

_FEWEST_TO_SIFT = 1000


@dataclass(frozen=True)
class Front:
    """Distinct non-dominated points with one violation, in lexicographic order. Nothing changes its arrays.

    The variables are many and are seldom read, so they stay in the `pieces` in which they came. `rows` gives each
    member's row in those pieces, as if they were joined.
    """

    F: Floats
    violation: float
    pieces: tuple[Floats, ...]
    rows: Ints
    n_rows: int  # in the pieces

    @functools.cached_property
    def X(self) -> Floats:
        return np.concatenate(self.pieces)[self.rows]


class Archive:
    """The non-dominated points of an earlier archive and one more batch. Of equal points, the first is kept.

    An archive never changes, and finds its members only when they are asked for. So it costs nothing to hand one to a
    callback after every generation. Batches wait at most until they are as large as the front, so the time is about
    that of sorting each point twice, and the memory follows the size of the front, not the budget.
    """

    def __init__(self, earlier: "Archive | None", Q: Population) -> None:
        self._earlier = earlier
        self._front: Front | None = None
        self._batch: Population | None = Population(Q.X.copy(), Q.F.copy(), Q.violation.copy())
        self._n_sifted: int = earlier._n_sifted if earlier else 0
        self._n_waiting: int = len(Q) + (earlier._n_waiting if earlier else 0)
        if self._n_waiting >= max(self._n_sifted, _FEWEST_TO_SIFT):
            self.front()

    def __reduce__(self) -> tuple[type, tuple[None, Population]]:
        return Archive, (None, self.population())  # a chain of waiting batches is too deep to pickle

    def front(self) -> Front:
        """Return the archive's members."""
        if self._front is None:
            batches: list[Population] = []
            archive: Archive | None = self
            while archive and archive._batch is not None:
                batches.append(archive._batch)
                archive = archive._earlier
            self._front = _with_batches(archive._front if archive else None, batches[::-1])
            self._earlier = self._batch = None
            self._n_sifted, self._n_waiting = len(self._front.F), 0
        return self._front

    def population(self) -> Population:
        """Return the members as a population."""
        front = self.front()
        return Population(front.X, front.F, np.full(len(front.F), front.violation), G=np.empty((len(front.F), 0)))


def _with_batches(old: Front | None, batches: list[Population]) -> Front:
    X, F, violation = (np.concatenate([getattr(Q, name) for Q in batches]) for name in ("X", "F", "violation"))
    least = float(violation.min())
    if old and old.violation < least:
        return old
    if not old or old.violation > least:
        old = Front(F[:0], least, (), np.empty(0, np.int64), 0)
    elif old.n_rows > 2 * len(old.F) or "X" in vars(old):
        old = Front(old.F, least, (old.X,), np.arange(len(old.F)), len(old.F))
    new = np.flatnonzero(violation == least)
    new = new[_distinct_best(F[new])]
    X, F, rows = X[new], F[new], np.arange(old.n_rows, old.n_rows + len(new))
    if F.shape[1] == 2:
        F, rows = _merged_curves(old.F, old.rows, F, rows)
    else:
        F, rows = np.concatenate((old.F, F)), np.concatenate((old.rows, rows))
        best = _distinct_best(F)
        F, rows = F[best], rows[best]
    return Front(F, least, (*old.pieces, X), rows, old.n_rows + len(new))


def _distinct_best(F: Floats) -> Ints:
    """Return the non-dominated rows in lexicographic order, with only the first of equal ones."""
    rows = np.flatnonzero(auto(F, 1)[0] == 0)
    rows = rows[lexicographic_order(F[rows])]
    return rows[np.append(True, (F[rows[1:]] != F[rows[:-1]]).any(axis=1))]


@kernel
def _merged_curves(old: Floats, old_rows: Ints, new: Floats, new_rows: Ints) -> tuple[Floats, Ints]:
    """Return the front of two sorted fronts with two objectives, and its rows. Most of this is copying stretches."""
    F, rows = np.empty((len(old) + len(new), 2)), np.empty(len(old) + len(new), np.int64)
    n = start = 0
    for k in range(len(new) + 1):
        stop, beyond = start, len(old)  # by bisection, the first old point that comes after the new one
        while stop < beyond:
            middle = (stop + beyond) // 2
            comes_before = k == len(new) or (old[middle, 0], old[middle, 1]) <= (new[k, 0], new[k, 1])
            stop, beyond = (middle + 1, beyond) if comes_before else (stop, middle)
        while start < stop and n and old[start, 1] >= F[n - 1, 1]:
            start += 1
        for i in range(2 * (stop - start)):
            F.flat[np.uint64(2 * n + i)] = old.flat[np.uint64(2 * start + i)]
        for i in range(stop - start):
            rows[np.uint64(n + i)] = old_rows[np.uint64(start + i)]
        n, start = n + stop - start, stop
        if k < len(new) and (n == 0 or new[k, 1] < F[n - 1, 1]):
            F[n, 0], F[n, 1], rows[n] = new[k, 0], new[k, 1], new_rows[k]
            n += 1
    return F[:n], rows[:n]
