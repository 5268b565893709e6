"""On a problem with whole numbers, categories or a permutation, no point is evaluated twice.

A child that was evaluated before is replaced and not dropped. So a batch keeps its size and order, which an algorithm
that pairs each child with a parent relies on, and a run goes on for as long as any new point is left.
"""

from dataclasses import dataclass

import numpy as np

from moea.algorithms import polynomial_mutation, random_points
from moea.core import Bools, Floats, Ints, Population, Problem, Run
from moea.optimizer._cache import row_hashes

_MUTATIONS = 30  # of a repeated child, before a random point takes its place
_DRAWS_PER_KNOWN_POINT = 20  # a single point that is left escapes so many draws with a chance of exp(-20)
_LARGEST_DRAW = 10_000


@dataclass(eq=False)
class Visited:
    """The attributes of `DistinctPoints`, as a checkpoint holds them."""

    keys: Ints
    batch_size: int
    is_exhausted: bool


class DistinctPoints:
    """Remembers a hash of every evaluated point. `is_exhausted` says that the last batch took all that was left."""

    def __init__(self, saved: Visited | None = None) -> None:
        self._keys: set[int] = set() if saved is None else set(saved.keys.tolist())
        self._batch_size = 0 if saved is None else saved.batch_size
        self.is_exhausted = saved is not None and saved.is_exhausted

    def saved(self) -> Visited:
        return Visited(np.fromiter(self._keys, np.int64, len(self._keys)), self._batch_size, self.is_exhausted)

    def record(self, *evaluated: Floats) -> None:
        for X in evaluated:
            self._keys.update(row_hashes(X).tolist())

    def replace_repeats(self, X: Floats, run: Run, problem: Problem) -> Floats:
        """Return the batch X with a new point for each repeat. It is shorter only if no new point is left."""
        X, self._batch_size = X.copy(), len(X)
        taken: set[int] = set()
        repeats = np.flatnonzero(~self._are_new(X, taken, len(X)))
        mutants = X[repeats]
        for _ in range(_MUTATIONS):
            if not len(repeats):
                return X
            mutants = polynomial_mutation(mutants, run)  # unrepaired, since a repair could undo each small step
            X[repeats] = candidates = problem.as_repaired(mutants)
            is_old = ~self._are_new(candidates, taken, len(candidates))
            repeats, mutants = repeats[is_old], mutants[is_old]
        misses = 0
        while len(repeats) and misses < _DRAWS_PER_KNOWN_POINT * (len(self._keys) + len(X)):
            drawn = problem.as_repaired(random_points(min(len(repeats) + misses, _LARGEST_DRAW), run))
            new = drawn[self._are_new(drawn, taken, len(repeats))]
            X[repeats[: len(new)]], repeats = new, repeats[len(new) :]
            misses = 0 if len(new) else misses + len(drawn)
        return np.delete(X, repeats, axis=0)

    def pad(self, Q: Population) -> Population:
        """Return the evaluated batch with as many rows as the algorithm bred, by repeating a short last one."""
        self.is_exhausted = len(Q) < self._batch_size
        return Q.take(np.arange(self._batch_size) % len(Q)) if self.is_exhausted else Q

    def _are_new(self, X: Floats, taken: set[int], most: int) -> Bools:
        """Mark up to `most` rows that are neither evaluated nor `taken` for this batch, and add them to the latter."""
        is_new, limit = np.zeros(len(X), bool), len(taken) + most
        for row, key in enumerate(row_hashes(X).tolist()):
            if key not in self._keys and key not in taken and len(taken) < limit:
                taken.add(key)
                is_new[row] = True
        return is_new
