"""A whole run in one call."""

import contextlib
import dataclasses
import functools
import math
import os
import time
from collections.abc import Callable
from concurrent.futures import Executor
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from moea.algorithms import as_algorithm
from moea.core import UNLIMITED, Algorithm, InputError, flag, is_built_in, real_number, whole_number
from moea.optimizer._bar import progress_bar
from moea.optimizer._checkpoint import Checkpoint
from moea.optimizer._evaluating import Evaluator, OutOfTime
from moea.optimizer._optimizer import Optimizer
from moea.optimizer._patience import best_front
from moea.optimizer._rehearsal import compiling_side_by_side
from moea.optimizer._result import Result
from moea.optimizer._resuming import opened_files
from moea.optimizer._workers import workers_for
from moea.problems import as_problem


def minimize(
    problem: object,
    algorithm: str | Algorithm | type[Algorithm] = "nsga2",
    *,
    pop_size: int | None = None,
    generations: int | None = None,
    evaluations: int | None = None,
    seed: int | None = None,
    initial: ArrayLike | None = None,
    callback: Callable[[Result], object] | None = None,
    jobs: int | None = None,
    executor: Executor | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: bool = False,
    compiled: bool | None = None,
    seconds: float | None = None,
    patience: int | None = None,
    archive: bool = False,
    log: str | os.PathLike[str] | None = None,
    reuse: bool = False,
) -> Result:
    """Run an algorithm on a problem, and return the final front.

    problem: a name, a `moea.Problem` or a pymoo problem.
    algorithm: a name, the result of `moea.algorithms.get`, or a subclass of `Algorithm` or an instance of one.
    pop_size: by default 100, or what the algorithm's `divisions` need.
    generations: by default 250. The first population is generation 0, so pop_size * (generations + 1) evaluations.
    evaluations: a budget in place of generations; never exceeded, and spent to within one batch.
    seed: repeats a run; by default one is drawn, and `Result.seed` has it.
    initial: rows of X that join the first population. If they are more, all are evaluated and the best stay.
    callback: gets the `Result` so far after every generation, and stops the run by returning True.
    jobs, executor: evaluate on so many processes, or by this `concurrent.futures.Executor`. The run is the same,
        if the function has no state. One that draws random numbers gets fresh ones for each point.
    checkpoint: a file that keeps every finished evaluation. If it exists, the run goes on from it, also to a larger
        budget.
    progress: show a bar with the time left on standard error.
    compiled: whether to compile the whole loop, where the algorithm and its parts are built in; by default once that
        is worth the wait. The run is the same.
    seconds: begin no evaluation after so long. Without a budget, a built-in algorithm that has no schedule runs
        until then.
    patience: stop once the front has not improved for so many generations, by 0.1% in hypervolume.
    archive: return the best of all that was evaluated, and not only of the last population. The run is the same.
    log: a CSV file that gains each evaluation at once. The same call takes up those that it holds.
    reuse: take the values in the checkpoint or the log although they cannot be confirmed to be this problem's, as
        after a fix to the function, or with a noisy one. Confirming them costs three evaluations beyond the budget.

    An exception that ends the run, KeyboardInterrupt included, has the front so far as its attribute `result`.

    >>> result = minimize("zdt1", pop_size=20, generations=10, seed=1)
    >>> result.evaluations, result.F.shape[1]
    (220, 2)
    """
    if callback is not None and not callable(callback):
        raise InputError(f"callback must be callable, not {callback!r}")
    deadline = math.inf if seconds is None else time.perf_counter() + real_number("seconds", seconds, low=0)
    patience = None if patience is None else whole_number("patience", patience, 1)
    problem, algorithm = as_problem(problem), as_algorithm(algorithm)
    if seconds is not None and generations is None and evaluations is None and _needs_no_budget(algorithm):
        evaluations = UNLIMITED
    checkpoint, log = _path("checkpoint", checkpoint), _path("log", log)
    if log and checkpoint and log.resolve() == checkpoint.resolve():
        raise InputError("log and checkpoint must name different files")
    reuse, progress = flag("reuse", reuse), flag("progress", progress)
    new_optimizer = functools.partial(
        Optimizer,
        problem,
        pop_size=pop_size,
        generations=generations,
        evaluations=evaluations,
        initial=initial,
        archive=archive,
        compiled=compiled,
    )
    with contextlib.ExitStack() as stack:
        stack.enter_context(compiling_side_by_side())
        files = stack.enter_context(opened_files(checkpoint, log, problem, algorithm))
        optimizer = new_optimizer(algorithm, seed=files.seed if seed is None else seed)
        workers = stack.enter_context(workers_for(problem, optimizer.seed, jobs, executor))
        optimizer = files.resumed(optimizer, functools.partial(new_optimizer, seed=optimizer.seed), workers, reuse)
        try:
            advance = stack.enter_context(progress_bar(optimizer, progress))
            optimizer._evaluator = Evaluator(problem, workers, files.journals, advance, deadline)
            ended_by = _run(optimizer, files.checkpoint, advance, patience, callback)
            result = optimizer.result()
        except BaseException as error:
            with contextlib.suppress(AttributeError):
                error.result = _result_so_far(optimizer)  # type: ignore[attr-defined]
            raise
    return dataclasses.replace(result, ended_by=ended_by)


def _run(
    optimizer: Optimizer,
    saved: Checkpoint | None,
    advance: Callable[[int], None] | None,
    patience: int | None,
    callback: Callable[[Result], object] | None,
) -> str:
    """Returns what ended it."""
    run_to_its_end = not (saved or advance or patience or callback)
    if not patience:
        optimizer._best_front = None  # a checkpoint's would go out of date

    def has_lost_patience() -> bool:
        best = optimizer._best_front
        return bool(patience and best and optimizer._run.generation - best.generation >= patience)

    while not optimizer.done:
        if has_lost_patience():
            return "patience"
        try:
            optimizer.run(None if run_to_its_end else optimizer._run.end_of(optimizer._run.generation + 1))
        except OutOfTime:
            return "seconds"
        if patience:
            answer = optimizer._members.answer(optimizer._run)
            optimizer._best_front = best_front(optimizer._best_front, answer, optimizer._run.generation)
        if saved:
            saved.write(
                is_last=optimizer.budget - optimizer.evaluations < optimizer._run.generation_size or has_lost_patience()
            )
        if advance:
            advance(0)
        if callback and _says_stop(callback(optimizer.result())):
            return "callback"
    return "budget" if optimizer.evaluations == optimizer.budget or len(optimizer._next_batch()) else "exhausted"


def _needs_no_budget(algorithm: Algorithm) -> bool:
    """Whether one of the user's goes by `run.progress` is not known."""
    return is_built_in(algorithm) and not algorithm.has_a_schedule


def _path(name: str, value: object) -> Path | None:
    if value is not None and not isinstance(value, str | os.PathLike):
        raise InputError(f"{name} must be the path of a file, not {value!r}")
    return None if value is None else Path(value).absolute()  # a simulator may change the working directory


def _result_so_far(optimizer: Optimizer) -> Result | None:
    """None if nothing is finished. The error may have been in the algorithm's `answer`."""
    for asks_the_algorithm in (True, False):
        with contextlib.suppress(Exception):
            return optimizer._result(asks_the_algorithm=asks_the_algorithm)
    return None


def _says_stop(answer: object) -> bool:
    return isinstance(answer, bool | np.bool_) and bool(answer)
