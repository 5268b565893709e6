"""The problem that an external optimiser gets. It counts evaluations, enforces the budget and records progress."""

import copy
import functools
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from moea.core import BatchResults, Floats, InputError, Ints, Population, Problem, RunError, evaluate_rows, floats
from moea.sorting import rank

SNAPSHOTS = 20


class BudgetSpent(BaseException):
    """The signal that ends an external algorithm. It is not an `Exception`, so `except Exception` lets it pass."""


@dataclass(frozen=True)
class Snapshot:
    """The best points after a number of evaluations."""

    evaluations: int
    best: Population


class CountedProblem(Problem):
    """A wrapper around a problem, in which every objective is minimised and the true front is hidden.

    A point's objectives and its constraints cost one evaluation together, if they are asked for one after the other. A
    point is repaired before it is evaluated, and one whose evaluation fails gets infinite values.
    """

    def __init__(self, problem: Problem, algorithm: str, pop_size: int, budget: int, archive: bool = False) -> None:
        super().__init__(
            None, problem.lower, problem.upper, integer=problem.integer, categorical=problem.categorical_mask()
        )
        self.name = problem.name
        self.is_permutation = problem.is_permutation
        self.budget = budget
        self.evaluations = 0
        self.failures = 0
        self.snapshots: list[Snapshot] = []
        self._problem = problem
        self._algorithm = algorithm
        self._pop_size = pop_size
        self._archive = archive
        self._n_constraints: int | None = None
        self._snapshot_times = np.unique(np.linspace(pop_size, budget, SNAPSHOTS + 1).round().astype(int)).tolist()
        self._seen: list[Population] = []  # the best at the last snapshot, and all that was evaluated since
        self._last_evaluation: _Evaluation | None = None

    @property
    def n_obj(self) -> int:
        return self._problem.n_obj or self._sample.F.shape[1]

    @property
    def n_constraints(self) -> int:
        return 0 if self._sample.G is None else self._sample.G.shape[1]

    def evaluate(self, X: ArrayLike) -> Floats:
        """Return the objectives of each row of X. If the budget does not cover them, the run ends here."""
        return self._evaluate_for(X, "F").F

    def constraints(self, X: Floats) -> Floats | None:
        return self._evaluate_for(X, "G").G if self.n_constraints else None

    def objectives_and_constraints(self, X: Floats) -> tuple[Floats, Floats | None]:
        evaluation = self._counted(self.checked(X, "asked to evaluate"))
        return evaluation.F, evaluation.G

    def checked(self, points: ArrayLike, source: str) -> Floats:
        """Return a copy of the points with the integer variables rounded, after checking that they are valid."""
        X = floats(f"what {self._algorithm} {source}", points).copy()
        if X.ndim != 2 or X.shape[1] != self.n_var:
            raise InputError(f"{self._algorithm} {source} shape {X.shape}, not rows of {self.n_var} variables")
        return self.as_points(f"{self._algorithm} {source}", X)

    def uncounted(self, X: Floats) -> Population:
        """Evaluate points for scoring, without charging them to the algorithm."""
        return self._evaluation(X).points

    def best_seen(self) -> Population:
        """Return the non-dominated points so far. Without an archive, they are thinned to the population size."""
        X, F, violation = (np.concatenate([getattr(P, name) for P in self._seen]) for name in ("X", "F", "violation"))
        best = first_front(Population(X, F, violation))
        if self._archive:
            return best[np.unique(best.F, axis=0, return_index=True)[1]]
        return best[_spread_out(best.F, self._pop_size)]

    @functools.cached_property
    def _sample(self) -> "_Evaluation":
        """One free evaluation, which gives the numbers of objectives and constraints. Its values are not checked."""
        shares = np.vstack([np.full(self.n_var, 0.5), np.random.default_rng(0).random((self._pop_size, self.n_var))])
        problem = copy.copy(self._problem)
        for x in self.points_at(shares):  # the middle, unless it fails
            X = problem.as_repaired(x[None])
            with np.errstate(all="ignore"):
                ((_, F, G, failure),) = evaluate_rows(problem, X, np.arange(1))
            if F is not None:
                G = None if G is None else G.reshape(1, -1)
                return _Evaluation(Population(X, F, np.zeros(1)), F.reshape(1, -1), G)
        raise RunError(f"all of {len(shares)} points failed; at x = {X[0].tolist()}: {failure}")

    def _evaluation(self, X: Floats) -> "_Evaluation":
        X = self._problem.as_repaired(X)
        n_obj = self._seen[0].F.shape[1] if self._seen else self._problem.n_obj
        if self._problem.errors_rank_last:  # every point of a batch may fail
            n_obj, self._n_constraints = self.n_obj, self.n_constraints
        results = BatchResults(self._problem, X, n_obj, self._n_constraints)
        try:
            for rows in np.arange(len(X))[:, None] if self._problem.is_elementwise else [np.arange(len(X))]:
                for part in evaluate_rows(self._problem, X[rows], rows):
                    results.add(part)
            results.refuse_nan()
        except InputError as error:
            raise InputError(f"generation {self.evaluations // self._pop_size}: {error}") from None
        points = results.population()
        self._n_constraints = points.G.shape[1]
        return _Evaluation(points, points.F.copy(), points.G.copy() if points.G.size else None, len(results.failures))

    def _evaluate_for(self, points: ArrayLike, wanted: str) -> "_Evaluation":
        X = self.checked(points, "asked to evaluate")
        evaluation = self._last_evaluation
        if evaluation is not None and evaluation.given != wanted and np.array_equal(evaluation.asked, X):
            self._last_evaluation = None
            return evaluation
        evaluation = self._last_evaluation = self._counted(X)
        evaluation.given, evaluation.asked = wanted, X
        return evaluation

    def _counted(self, X: Floats) -> "_Evaluation":
        """Evaluate as many of the points as the budget allows. Stop the algorithm if any are left over."""
        if not len(X):
            return _Evaluation(Population(X, X, X), np.empty((0, self.n_obj)), np.empty((0, self.n_constraints)))
        if self.evaluations == self.budget:
            raise BudgetSpent
        evaluation = self._evaluation(X[: self.budget - self.evaluations])
        self.failures += evaluation.failures
        unrecorded = evaluation.points
        while self._snapshot_times and (count := self._snapshot_times[0] - self.evaluations) <= len(unrecorded):
            self._seen.append(unrecorded[:count])
            unrecorded = unrecorded[count:]
            self.evaluations = self._snapshot_times.pop(0)
            self._seen = [self.best_seen()]
            self.snapshots.append(Snapshot(self.evaluations, self._seen[0]))
        self._seen.append(unrecorded)
        self.evaluations += len(unrecorded)
        if len(evaluation.F) < len(X):
            raise BudgetSpent
        return evaluation


@dataclass
class _Evaluation:
    points: Population  # for the record; the algorithm gets F and G, which it may change
    F: Floats
    G: Floats | None
    failures: int = 0
    given: str = ""
    asked: Any = None


def first_front(P: Population) -> Population:
    """Return the non-dominated points among those with the least violation."""
    least = P[P.violation.min() == P.violation]
    return least[rank(least.F, needed=1).ranks == 0]


def _spread_out(F: Floats, keep: int) -> Ints:
    """Choose each objective's best point, then repeatedly the point farthest from those chosen, in O(N keep)."""
    finite = np.flatnonzero(np.isfinite(F).all(axis=1))
    if len(F) <= keep or not len(finite):
        return np.arange(min(len(F), keep))
    halves = F[finite] / 2  # whose range cannot overflow
    span = np.ptp(halves, axis=0)
    scaled = (halves - halves.min(axis=0)) / np.where(span > 0, span, 1)
    extremes = np.unique(scaled.argmin(axis=0))
    gaps = np.full(len(scaled), np.inf)
    kept = []
    for turn in range(min(keep, len(finite))):
        kept.append(extremes[turn] if turn < len(extremes) else gaps.argmax())
        gaps = np.minimum(gaps, ((scaled - scaled[kept[-1]]) ** 2).sum(axis=1))
        gaps[kept[-1]] = -1
    return finite[kept]
