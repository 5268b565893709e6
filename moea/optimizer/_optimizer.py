"""The one loop that every algorithm runs in: ask, evaluate, tell."""

import functools
import time
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from moea.algorithms import as_algorithm, fill_by_fronts, sort_into_fronts, suited_to
from moea.core import (
    Algorithm,
    Answers,
    Floats,
    InputError,
    Population,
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
from moea.optimizer._compiling import Compiling
from moea.optimizer._distinct import DistinctPoints
from moea.optimizer._evaluating import Evaluator, OutOfTime
from moea.optimizer._interrupts import DeferredInterrupts
from moea.optimizer._loop import Loop
from moea.optimizer._members import Members
from moea.optimizer._patience import BestFront
from moea.optimizer._points import first_points, given_points, offspring_of, offspring_without_copies
from moea.optimizer._progress import Progress
from moea.optimizer._python_problem import PythonProblem
from moea.optimizer._result import Result, best_rows, result_of
from moea.problems import as_problem

Evaluate = Callable[[Floats], tuple[Floats, Floats | None]]


class Optimizer:
    """`minimize` a step at a time, with the same arguments. It can be pickled between any two calls, if the problem
    and the algorithm can.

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
        self.algorithm = suited_to(self.problem, as_algorithm(algorithm))
        self.seed = int(np.random.default_rng().integers(2**63)) if seed is None else whole_number("seed", seed, 0)
        check_steps(self.algorithm)
        pop_size = self.algorithm.population_size(self.problem.n_obj) if pop_size is None else pop_size
        pop_size = whole_number("pop_size", pop_size, 2)
        generation_size = self.algorithm.generation_size(pop_size)
        self.problem.check_population(max(pop_size, generation_size))
        self._initial = given_points("initial", [] if initial is None else initial, self.problem)
        surplus = max(len(self._initial) - pop_size, 0)
        budget = budget_of(pop_size + surplus, generation_size, generations, evaluations)
        self.algorithm.check(pop_size, self.problem.n_obj)
        self._run = new_run(self.problem, pop_size, generation_size, budget, self.seed, surplus)
        self._members = Members(self.algorithm)
        self._archive = Archive() if flag("archive", archive) else None
        self._batch: Floats | None = None  # bred, and not yet told
        self._handed_out: Floats | None = None  # the copy of it that `ask` returned
        self._answers: Answers | None = None  # what is finished of it
        is_distinct = self.algorithm.eliminate_duplicates and self.problem.has_wasteful_repeats
        self._distinct = DistinctPoints() if is_distinct else None
        self._n_constraints: int | None = None
        self._n_failures = 0
        self._best_front: BestFront | None = None  # for `patience`
        self._evaluator = Evaluator(self.problem)
        wish = None if compiled is None else flag("compiled", compiled)
        self._compiling = Compiling(self.algorithm, self.problem, False if archive else wish)

    @property
    def budget(self) -> int:
        """The evaluations that the run may spend."""
        return self._run.budget

    @property
    def evaluations(self) -> int:
        """The evaluations that the run has spent."""
        return self._run.evaluations

    @property
    def pop_size(self) -> int:
        """The size of the first population."""
        return self._run.pop_size

    @property
    def first_size(self) -> int:
        """The points that are evaluated for the first population: more than it, if `initial` has more."""
        return self._run.end_of(0)

    @property
    def rng(self) -> np.random.Generator:
        """The run's generator. Drawing from it changes the run."""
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

    def ask(self) -> Floats:
        """The points to evaluate next; the same ones until `tell` accepts their values."""
        if self.done:
            raise InputError(f"the run is done: {self.evaluations:,} of {self.budget:,} evaluations have been told")
        self._handed_out = self.problem.as_handed_out(self._next_batch()).copy()
        return self._handed_out

    def tell(self, F: ArrayLike, G: ArrayLike | None = None, *, X: ArrayLike | None = None) -> None:
        """Report the values of the points that `ask` gave.

        F: their objectives, a row each. A DataFrame goes by the problem's names, if it has them all.
        G: their constraints. If it is left out, the problem's own are evaluated here.
        X: the points that were really evaluated, as many, if they were rounded or repaired on the way.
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

    def result(self) -> Result:
        """The best set so far, with whatever is finished of a batch that an error has cut short."""
        return self._result()

    def step(self, evaluate: Evaluate | None = None) -> Population:
        """Run to the end of the next generation, and return its population. `evaluate` is as for `run`."""
        self.run(self._run.end_of(self._run.generation + 1), evaluate)
        return self.population

    def run(self, until: int | None = None, evaluate: Evaluate | None = None) -> None:
        """Ask, evaluate and tell until the run is done. After an error it can be called again, and goes on.

        until: stop earlier, once at least so many evaluations are spent.
        evaluate: maps X to (F, G) in place of the problem, for instance on other processes.
        """
        until = self.budget if until is None else min(until, self.budget)
        compiling, deadline = self._compiling, self._evaluator.deadline
        while (spent := self._run.evaluations) < until and 0 < len(self._next_batch()) <= self._run.budget - spent:
            began = time.perf_counter()
            if spent and began > deadline and not self._evaluator.journals:  # what those hold is taken in any case
                raise OutOfTime
            if not evaluate and compiling.is_wanted is not False and (loop := self._loop_for(until)):
                began = time.perf_counter()  # without the wait for the loop
                self._run_compiled(loop, until)
            else:
                self._run_one_batch(evaluate)
            if compiling.is_wanted is not False:
                compiling.seconds_per_evaluation = (time.perf_counter() - began) / max(self.evaluations - spent, 1)

    def _progress(self) -> Progress:
        return Progress(
            self.seed,
            self._run,
            self._members.held,
            self._batch,
            self._n_constraints,
            self._n_failures,
            self._best_front,
            self._members.entries(self._run),
            self._archive.best() if self._archive else None,
            self._distinct.saved() if self._distinct else None,
        )

    def _resume(self, progress: Progress) -> None:
        """With the budget that this optimizer was given."""
        progress.run.allow(self.budget)
        self.seed, self._run, P, self._batch, self._n_constraints, self._n_failures, self._best_front = progress[:7]
        self._archive = self._archive and Archive(progress.archive)
        self._distinct = self._distinct and DistinctPoints(progress.visited)
        if P is not None:
            self._members.resume(P, progress.ledger)

    def _result(self, asks_the_algorithm: bool = True) -> Result:
        run, members, answers = self._run, self._members, self._answers
        best = answers.successes() if answers else None
        if self._archive:
            if best:
                self._archive.add(best)
            best = self._archive.best() or members.truth()
        else:
            if members.held or not best:
                reported = members.answer(run) if asks_the_algorithm else members.truth()
                best = reported + best if best else reported
            best = best.take(best_rows(best))
        if self._distinct:
            best = best.take(np.sort(np.unique(best.X, axis=0, return_index=True)[1]))
        spent = run.evaluations + (int(answers.is_finished.sum()) if answers else 0)
        failures = self._n_failures + (len(answers.failures) if answers else 0)
        comparisons = run.comparisons if run.counts_comparisons else None
        return result_of(best, self.problem, spent, self.seed, max(run.generation, 0), comparisons, failures)

    def _next_batch(self) -> Floats:
        if self._batch is None:
            P, run, distinct = self._members.held, self._run, self._distinct
            if distinct and distinct.is_exhausted:
                return self._initial[:0]
            if P is None:
                X = self.problem.as_repaired(first_points(self._initial, run))
            elif self.algorithm.eliminate_duplicates and not distinct:
                X = offspring_without_copies(self.algorithm, P, run, self.problem)
            else:
                X = offspring_of(self.algorithm, P, run, self.problem)
            self._batch = distinct.in_place_of(X, run, self.problem) if distinct else X
        return self._batch

    def _no_answers(self, X: Floats) -> Answers:
        P = self._members.true
        return Answers(self.problem, X, self.problem.n_obj if P is None else P.F.shape[1], self._n_constraints)

    def _answer_all(self, answers: Answers, evaluate: Evaluate | None) -> None:
        try:
            if evaluate:
                answers.add_from(evaluate)
            else:
                self._evaluator.finish(answers, self.evaluations)
        except InputError as error:
            raise InputError(f"generation {self._run.generation + 1}: {error}") from None

    def _run_one_batch(self, evaluate: Evaluate | None) -> None:
        answers = self._answers = self._answers or self._no_answers(self._next_batch())
        if evaluate is None and self._evaluator.is_one_call:
            evaluate = self.problem.objectives_and_constraints
        self._answer_all(answers, evaluate)
        self._select(answers)

    def _select(self, answers: Answers) -> None:
        """Every batch outside the compiled loop comes through here."""
        members, Q, run = self._members, answers.population(), self._run
        n_constraints = Q.G.shape[1]
        if answers.failures and not self._n_failures:
            answers.warn_of_failures()
        if self._archive:
            self._archive.add(Q)
        if self._distinct:
            self._distinct.note(self._next_batch(), Q.X)  # these differ if `tell` was given other points
            Q = self._distinct.filled_up(Q)
        Q = members.handed_over(Q)
        if members.held is None:
            members.take("start", self._first_population(Q))
        else:
            members.take("survive", self.algorithm.survive(members.held, Q, run))
        self._batch = self._handed_out = self._answers = None
        self._n_constraints = n_constraints
        self._n_failures += len(answers.failures)
        run.spend(len(answers.X))

    def _first_population(self, Q: Population) -> Population:
        self.algorithm.check(self.pop_size, Q.F.shape[1])
        self._run.n_given = min(len(self._initial), self.pop_size)
        ranks = sort_into_fronts(Q, self.pop_size, self._run)
        # Of many given points on one front, crowding would keep a clump.
        P = fill_by_fronts(Q, ranks, self.pop_size, TRUNCATIONS["spanning-tree"].cut, normalize=True)
        if self.algorithm.normalize:
            self._run.penalty_thresholds = penalty_thresholds(P.F, self._run.n_given, normalize=True)
        return self.algorithm.start(P, self._run)

    def _loop_for(self, until: int) -> Loop | None:
        if self._members.held is None or self._answers or self._evaluator.needs_python:
            return None
        batch = len(self._next_batch())
        return self._compiling.loop_for(self._members.held, self._run, batch, until, self._evaluator.deadline)

    def _run_compiled(self, loop: Loop, until: int) -> None:
        until = min(until, self.evaluations + self._compiling.stretch(self._evaluator.deadline))
        is_one_call = self._evaluator.is_one_call
        evaluate = self.problem.objectives_and_constraints if is_one_call else self._in_pieces
        with DeferredInterrupts() as interrupts:
            in_python = PythonProblem(functools.partial(interrupts.lifted, evaluate), self._n_constraints or 0)
            with in_python:
                P, self._run, X, unusable = loop(self._members.truth(), self._next_batch(), self._run, until)
            self._members.take("survive", P)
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
        """For the compiled loop, which takes a failure for a NaN."""
        answers = self._answers = self._no_answers(X)
        self._evaluator.finish(answers, self.evaluations)
        assert answers.F is not None
        return answers.F, answers.G
