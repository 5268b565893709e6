"""The one loop that every algorithm runs in: ask, evaluate, tell."""

import functools
import time
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from moea.algorithms import as_algorithm, configured_for, fill_by_fronts, sort_into_fronts
from moea.core import (
    Algorithm,
    BatchResults,
    Floats,
    InputError,
    Population,
    Run,
    budget_of,
    check_steps,
    constraint_values,
    flag,
    floats,
    new_run,
    whole_number,
)
from moea.diversity import TRUNCATIONS, penalty_thresholds
from moea.optimizer._archive import Archive
from moea.optimizer._cache import Entries
from moea.optimizer._compiling import Compiling
from moea.optimizer._distinct import DistinctPoints, Visited
from moea.optimizer._evaluator import Evaluator, OutOfTime
from moea.optimizer._interrupts import DeferredInterrupts
from moea.optimizer._loop import Loop
from moea.optimizer._members import Members
from moea.optimizer._patience import BestFront
from moea.optimizer._points import first_points, given_points, offspring_of, offspring_without_copies
from moea.optimizer._python_problem import PythonProblem
from moea.optimizer._result import Result, best_rows, result_of, result_of_archive
from moea.problems import as_problem

Evaluate = Callable[[Floats], tuple[Floats, Floats | None]]


class Snapshot(NamedTuple):
    """The state of an optimizer between two batches. Earlier releases did not save the fields that have defaults."""

    seed: int
    run: Run
    population: Population | None
    batch: Floats | None
    n_constraints: int | None = None
    n_failures: int = 0
    best_front: BestFront | None = None
    cache: Entries | None = None
    archive: Population | None = None
    visited: Visited | None = None


class Optimizer:
    """Run an algorithm one step at a time, for instance to evaluate its points elsewhere.

    The arguments mean what they do for `minimize`. An optimizer can be pickled between any two calls if its problem
    and its algorithm can.

    Attributes
    ----------
    evaluator : Evaluator
        The object that evaluates the batches of `run` and `step`. `minimize` replaces it to add workers and files.
    best_front : BestFront or None
        The front at the last improvement, which `minimize` keeps here for `patience` so that a snapshot includes it.

    Examples
    --------
    >>> optimizer = Optimizer("sch", pop_size=10, generations=4, seed=1)
    >>> while not optimizer.done:
    ...     x = optimizer.ask()
    ...     optimizer.tell(np.hstack([x**2, (x - 2) ** 2]))
    >>> optimizer.result().evaluations
    50
    """

    def __init__(
        self,
        problem: object,
        algorithm: str | Algorithm | type[Algorithm] = "nsga2",
        *,
        pop_size: int | None = None,
        generations: int | None = None,
        evaluations: int | None = None,
        seed: int | None = None,
        initial: ArrayLike | None = None,
        archive: bool = False,
        compiled: bool | None = None,
    ) -> None:
        self.problem = as_problem(problem)
        self.algorithm = configured_for(self.problem, as_algorithm(algorithm))
        self.seed = int(np.random.default_rng().integers(2**63)) if seed is None else whole_number("seed", seed, 0)
        check_steps(self.algorithm)
        pop_size = self.algorithm.population_size(self.problem.n_obj) if pop_size is None else pop_size
        pop_size = whole_number("pop_size", pop_size, 2)
        generation_size = self.algorithm.generation_size(pop_size)
        self.problem.check_population(max(pop_size, generation_size))
        self.initial = given_points("initial", [] if initial is None else initial, self.problem)
        surplus = max(len(self.initial) - pop_size, 0)
        budget = budget_of(pop_size + surplus, generation_size, generations, evaluations)
        self.algorithm.check(pop_size, self.problem.n_obj)
        self._run = new_run(self.problem, pop_size, generation_size, budget, self.seed, surplus)
        self._members = Members(self.algorithm)
        self.has_archive = flag("archive", archive)
        self._archive: Archive | None = None  # until the first batch
        self._batch: Floats | None = None  # bred, and not yet told
        self._handed_out: Floats | None = None  # the copy of it that `ask` returned
        self._answers: BatchResults | None = None  # the evaluations of it that are finished
        is_distinct = self.algorithm.eliminate_duplicates and self.problem.needs_duplicate_elimination
        self._distinct = DistinctPoints() if is_distinct else None
        self._n_constraints: int | None = None
        self._n_failures = 0
        self.best_front: BestFront | None = None
        self.evaluator = Evaluator(self.problem)
        compiled = None if compiled is None else flag("compiled", compiled)
        self._compiling = Compiling(self.algorithm, self.problem, False if archive else compiled)

    @property
    def budget(self) -> int:
        """The number of evaluations that the run may spend."""
        return self._run.budget

    @property
    def evaluations(self) -> int:
        """The number of evaluations that the run has spent."""
        return self._run.evaluations

    @property
    def generation(self) -> int:
        """The number of the last finished generation. The first population is generation 0."""
        return self._run.generation

    @property
    def end_of_next_generation(self) -> int:
        """The number of evaluations that will have been spent when the next generation is finished."""
        return self._run.end_of(self._run.generation + 1)

    @property
    def pop_size(self) -> int:
        """The size of the first population."""
        return self._run.pop_size

    @property
    def first_size(self) -> int:
        """The number of points in the first batch, which exceeds `pop_size` if `initial` does."""
        return self._run.end_of(0)

    @property
    def rng(self) -> np.random.Generator:
        """The run's random number generator. Drawing from it changes the run."""
        return self._run.rng

    @property
    def population(self) -> Population:
        """A copy of the present population, with the values that the problem gave and every objective minimised."""
        return self._members.copy()

    @property
    def done(self) -> bool:
        """Whether the budget is spent, too little of it is left for the next batch, or no new point is left."""
        left = self.budget - self.evaluations
        return left == 0 or not 0 < len(self._next_batch()) <= left

    @property
    def is_exhausted(self) -> bool:
        """Whether some of the budget is left, but no new point to spend it on."""
        return self.evaluations < self.budget and not len(self._next_batch())

    def ask(self) -> Floats:
        """Return the points to evaluate next, one per row. They stay the same until `tell` accepts their values."""
        if self.done:
            raise InputError(f"the run is done: {self.evaluations:,} of {self.budget:,} evaluations have been told")
        self._handed_out = self.problem.as_user_points(self._next_batch()).copy()
        return self._handed_out

    def tell(self, F: ArrayLike, G: ArrayLike | None = None, *, X: ArrayLike | None = None) -> None:
        """Report the values of the points that `ask` gave.

        Parameters
        ----------
        F : array_like
            The objectives, with a row per point. A DataFrame is read by the objectives' names if it has them all.
        G : array_like, optional
            The constraints, with a row per point. By default the problem's own constraints are evaluated here.
        X : array_like, optional
            The points that were really evaluated, in the same order, if they were rounded or repaired on the way.
        """
        if self._handed_out is None or self._batch is None:
            raise InputError("tell() needs an ask() before it")
        points = self._batch if X is None else given_points("X", X, self.problem)
        if points.shape != self._batch.shape:
            raise InputError(f"X must have the shape of what ask() gave, {self._batch.shape}, not {points.shape}")
        if X is None and not np.array_equal(self._handed_out, points):
            raise InputError(
                "the points from ask() were changed in place, so it is not clear which ones F belongs to; "
                "call tell(F, X=X) with the points that were evaluated, or change a copy of them"
            )
        if G is None and self.problem.constraints_come_with_objectives:
            raise InputError("this problem has constraints=True, so tell() needs G as well as F")
        G = self.problem.constraints(points) if G is None else constraint_values("G", G)
        told = floats("F", self.problem.as_columns().objectives_in(F)).copy(), G
        answers = self._no_answers(points)
        self._answer_all(answers, lambda X: told)
        self._select(answers)

    def result(self, *, use_answer: bool = True) -> Result:
        """Return the best points so far, including the finished part of a batch that an error has cut short.

        With `use_answer=False` they are taken from the population, without calling the algorithm's `answer`.
        """
        run, members, answers = self._run, self._members, self._answers
        best = answers.successes() if answers else None
        if self.has_archive:
            archive = Archive(self._archive, best) if best else self._archive
            best = archive.population() if archive else members.truth()
        else:
            if members.held or not best:
                reported = self.answer() if use_answer else members.truth()
                best = reported + best if best else reported
            best = best.take(best_rows(best))
        if self._distinct:
            best = best.take(np.sort(np.unique(best.X, axis=0, return_index=True)[1]))
        spent = run.evaluations + (int(answers.is_finished.sum()) if answers else 0)
        failures = self._n_failures + (len(answers.failures) if answers else 0)
        return result_of(best, self.problem, spent, self.seed, max(run.generation, 0), self._comparisons, failures)

    def result_on_demand(self) -> Result:
        """Return `result()` between two batches. An archive's points are gathered only if and when they are read."""
        if self._archive is None:
            return self.result()
        counts = self.evaluations, self.seed, self.generation, self._comparisons, self._n_failures
        return result_of_archive(self._archive, self.problem, *counts)

    @property
    def _comparisons(self) -> int | None:
        return self._run.comparisons if self._run.counts_comparisons else None

    def answer(self) -> Population:
        """Return the points that the algorithm reports, which are usually its population. They are not copied."""
        return self._members.answer(self._run)

    def step(self, evaluate: Evaluate | None = None) -> Population:
        """Run to the end of the next generation, and return its population. `evaluate` is as for `run`."""
        self.run(self.end_of_next_generation, evaluate)
        return self.population

    def run(self, until: int | None = None, evaluate: Evaluate | None = None) -> None:
        """Ask, evaluate and tell until the run is done. After an error, another call continues the run.

        Parameters
        ----------
        until : int, optional
            The run pauses once at least this many evaluations are spent.
        evaluate : callable, optional
            A function from X to the tuple (F, G), which is called in place of the problem.
        """
        until = self.budget if until is None else min(until, self.budget)
        compiling, deadline = self._compiling, self.evaluator.deadline
        while (spent := self._run.evaluations) < until and 0 < len(self._next_batch()) <= self._run.budget - spent:
            began = time.perf_counter()
            if spent and began > deadline and not self.evaluator.needs_python:
                raise OutOfTime
            if not evaluate and compiling.is_wanted is not False and (loop := self._loop_for(until)):
                began = time.perf_counter()  # without the wait for the loop
                self._run_compiled(loop, until)
            else:
                self._run_one_batch(evaluate)
            if compiling.is_wanted is not False:
                compiling.seconds_per_evaluation = (time.perf_counter() - began) / max(self.evaluations - spent, 1)

    def snapshot(self) -> Snapshot:
        """Return the state of the run. It shares the optimizer's arrays, so save it before the run continues."""
        return Snapshot(
            self.seed,
            self._run,
            self._members.held,
            self._batch,
            self._n_constraints,
            self._n_failures,
            self.best_front,
            self._members.entries(self._run),
            self._archive.population() if self._archive else None,
            self._distinct.saved() if self._distinct else None,
        )

    def restore(self, state: Snapshot) -> None:
        """Continue from a snapshot of the same problem and algorithm, but with this optimizer's budget."""
        state.run.allow(self.budget)
        self.seed, self._run, self._batch, self.best_front = state.seed, state.run, state.batch, state.best_front
        self._n_constraints, self._n_failures = state.n_constraints, state.n_failures
        self._archive = Archive(None, state.archive) if self.has_archive and state.archive else None
        self._distinct = DistinctPoints(state.visited) if state.visited else None
        if state.population is not None:
            self._members.restore(state.population, state.cache)

    def _next_batch(self) -> Floats:
        if self._batch is None:
            P, run, distinct = self._members.held, self._run, self._distinct
            if distinct and distinct.is_exhausted:
                return self.initial[:0]
            if P is None:
                X = self.problem.as_repaired(first_points(self.initial, run))
            elif self.algorithm.eliminate_duplicates and not distinct:
                X = offspring_without_copies(self.algorithm, P, run, self.problem)
            else:
                X = offspring_of(self.algorithm, P, run, self.problem)
            self._batch = distinct.replace_repeats(X, run, self.problem) if distinct else X
        return self._batch

    def _no_answers(self, X: Floats) -> BatchResults:
        P = self._members.true
        return BatchResults(self.problem, X, self.problem.n_obj if P is None else P.F.shape[1], self._n_constraints)

    def _answer_all(self, answers: BatchResults, evaluate: Evaluate | None) -> None:
        try:
            if evaluate:
                answers.add_from(evaluate)
            else:
                self.evaluator.finish(answers, self.evaluations)
        except InputError as error:
            raise InputError(f"generation {self._run.generation + 1}: {error}") from None

    def _run_one_batch(self, evaluate: Evaluate | None) -> None:
        answers = self._answers = self._answers or self._no_answers(self._next_batch())
        if evaluate is None and self.evaluator.is_one_call:
            evaluate = self.problem.objectives_and_constraints
        self._answer_all(answers, evaluate)
        self._select(answers)

    def _select(self, answers: BatchResults) -> None:
        """Hand an evaluated batch to the algorithm. Every batch outside the compiled loop comes through here."""
        members, Q, run = self._members, answers.population(), self._run
        n_constraints = Q.G.shape[1]
        if answers.failures and not self._n_failures:
            answers.warn_of_failures()
        if self.has_archive:
            self._archive = Archive(self._archive, Q)
        if self._distinct:
            self._distinct.record(self._next_batch(), Q.X)  # these differ if `tell` was given other points
            Q = self._distinct.pad(Q)
        Q = members.record_batch(Q)
        if members.held is None:
            members.update("start", self._first_population(Q))
        else:
            members.update("survive", self.algorithm.survive(members.held, Q, run))
        self._batch = self._handed_out = self._answers = None
        self._n_constraints = n_constraints
        self._n_failures += len(answers.failures)
        run.spend(len(answers.X))

    def _first_population(self, Q: Population) -> Population:
        self.algorithm.check(self.pop_size, Q.F.shape[1])
        self._run.n_given = min(len(self.initial), self.pop_size)
        ranks = sort_into_fronts(Q, self.pop_size, self._run)
        # Of many given points on one front, crowding would keep a clump.
        P = fill_by_fronts(Q, ranks, self.pop_size, TRUNCATIONS["spanning-tree"].cut, normalize=True)
        if self.algorithm.normalize:
            self._run.penalty_thresholds = penalty_thresholds(P.F, self._run.n_given, normalize=True)
        return self.algorithm.start(P, self._run)

    def _loop_for(self, until: int) -> Loop | None:
        if self._members.held is None or self._answers or self.evaluator.needs_python:
            return None
        batch = len(self._next_batch())
        return self._compiling.loop_for(self._members.held, self._run, batch, until, self.evaluator.deadline)

    def _run_compiled(self, loop: Loop, until: int) -> None:
        until = min(until, self.evaluations + self._compiling.evaluations_per_call(self.evaluator.deadline))
        is_one_call = self.evaluator.is_one_call
        evaluate = self.problem.objectives_and_constraints if is_one_call else self._in_pieces
        with DeferredInterrupts() as interrupts:
            in_python = PythonProblem(
                functools.partial(interrupts.call_interruptibly, evaluate), self._n_constraints or 0
            )
            with in_python:
                P, self._run, X, unusable = loop(self._members.truth(), self._next_batch(), self._run, until)
            self._members.update("survive", P)
            self._batch = X if len(X) else None
            self._handed_out = None
            if not unusable or (self._answers and not np.array_equal(self._answers.X, X)):
                self._answers = None
        if unusable:  # an error, a NaN or a wrong shape: Python explains it or ranks it last, and runs the rest
            self._compiling.is_wanted = False
            if in_python.has_raised:
                self._answer_all(self._no_answers(X), in_python.last_answer)
            self._run_one_batch(in_python.last_answer if self._compiling.calls_python and is_one_call else None)

    def _in_pieces(self, X: Floats) -> tuple[Floats, Floats | None]:
        """Evaluate a batch for the compiled loop, to which a failed point looks like a NaN."""
        answers = self._answers = self._no_answers(X)
        self.evaluator.finish(answers, self.evaluations)
        assert answers.F is not None
        return answers.F, answers.G
