"""A run's population, as the algorithm has it and as it truly is. The two differ only for a user's algorithm."""

import copy
import dataclasses

import numpy as np

from moea.core import Algorithm, InputError, Population, Run, is_built_in, unranked
from moea.optimizer._cache import Entries, EvaluationCache, row_hashes, values_of


class Members:
    """`held` is the population that the algorithm returned last, whose values it may have altered. `true` has the same
    points with the values that the problem gave. Both are None before the first batch."""

    def __init__(self, algorithm: Algorithm) -> None:
        self.held: Population | None = None
        self.true: Population | None = None
        self._algorithm = algorithm
        self._is_built_in = is_built_in(algorithm)
        self._cache: EvaluationCache | None = None

    def record_batch(self, Q: Population) -> Population:
        """Remember the values of an evaluated batch, and return the batch as the algorithm gets it."""
        if self.held is not None and self.held.G.shape[1] != Q.G.shape[1]:  # an earlier release's checkpoint has no G
            self.held.G = np.full((len(self.held), Q.G.shape[1]), np.nan)
        if self._is_built_in:
            return Q
        self._cache = self._cache or EvaluationCache(Q.F.shape[1])
        self._cache.add(row_hashes(Q.X), values_of(Q))
        return unranked(Q.X.copy(), Q.F.copy(), Q.violation.copy(), Q.G.copy())  # Q is used again after an error

    def update(self, step: str, P: Population) -> None:
        """Accept the population that this step of the algorithm has returned."""
        if self._is_built_in:
            self.true = P
        else:
            self.true = self._true_values(step, P)
            P.G = self.true.G.copy()
        self.held = P

    def truth(self) -> Population:
        if self.true is None:
            raise InputError("there is no result before the first tell()")
        return self.true

    def copy(self) -> Population:
        """Return the true values, with the ranks and the data that the algorithm has given the points."""
        true = self.truth()
        P = copy.copy(self.held or true)
        P.X, P.F, P.G, P.violation = true.X.copy(), true.F.copy(), true.G.copy(), true.violation.copy()
        P.rank, P.crowding, P.data = np.array(P.rank), np.array(P.crowding), copy.deepcopy(P.data)
        return P

    def answer(self, run: Run) -> Population:
        """Return the points that the algorithm reports, or its population if it reports none."""
        if self.held is None or type(self._algorithm).answer is Algorithm.answer:
            return self.truth()
        own_run = dataclasses.replace(run, rng=copy.deepcopy(run.rng))  # asking must not change the search
        answer = self._algorithm.answer(self.held, own_run)
        is_empty = isinstance(answer, Population) and not len(answer)
        return self.truth() if is_empty else self._true_values("answer", answer)

    def entries(self, run: Run) -> Entries | None:
        """Return the cache for a checkpoint, which needs all of it if the algorithm may hold other points too."""
        holds_others = run.state is not None or (self.held and self.held.data)
        return self._cache.entries(None if holds_others else self.true) if self._cache else None

    def restore(self, P: Population, entries: Entries | None) -> None:
        if not self._is_built_in:
            self._cache = EvaluationCache(P.F.shape[1], is_complete=entries is not None and entries.is_complete)
            if entries:
                self._cache.add(entries.keys, entries.values)
        self.update("survive", P)

    def _true_values(self, step: str, P: object) -> Population:
        assert self._cache
        culprit = f"{self._algorithm.name}.{step}()"
        if not isinstance(P, Population) or not len(P):
            found = "an empty one" if isinstance(P, Population) else f"a {type(P).__name__}"
            raise InputError(f"{culprit} must return a Population, such as (P + Q)[rows], not {found}")
        return self._cache.true_values(P, culprit)
