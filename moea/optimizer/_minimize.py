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
from moea.compiler import compiling_in_background
from moea.core import UNLIMITED, Algorithm, InputError, flag, is_built_in, real_number, whole_number
from moea.diversity import least_crowded
from moea.optimizer._evaluator import OutOfTime
from moea.optimizer._optimizer import Optimizer
from moea.optimizer._patience import best_front
from moea.optimizer._precompile import precompile
from moea.optimizer._progress_bar import progress_bar
from moea.optimizer._result import Result
from moea.optimizer.simulators import Checkpoint, RunFiles, SimulatorEvaluator, open_workers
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

    Parameters
    ----------
    problem : str, Problem or pymoo problem
        The problem to solve, or the name of a built-in one.
    algorithm : str, Algorithm or subclass of Algorithm
        The algorithm, or the name of a built-in one. `moea.algorithms.get` sets its options.
    pop_size : int, optional
        The size of the population. The default is 100, or the size that the algorithm's `divisions` need.
    generations : int, optional
        The number of generations after the first population, so that the budget is `pop_size * (generations + 1)`
        evaluations. The default is 250.
    evaluations : int, optional
        The budget, in place of `generations`. It is never exceeded, and it is spent to within one batch.
    seed : int, optional
        The same seed repeats a run. By default a seed is drawn, and `Result.seed` reports it.
    initial : array_like, optional
        Known points, one per row, that join the first population. If there are more than `pop_size`, all are
        evaluated and the best stay.
    callback : callable, optional
        A function that gets the `Result` so far after every generation. It stops the run by returning True.
    jobs : int, optional
        The number of processes that evaluate the points. The run is the same as without them if the problem's function
        has no state. A function that draws random numbers gets fresh ones for each point.
    executor : concurrent.futures.Executor, optional
        An executor that evaluates the points, in place of `jobs`.
    checkpoint : str or path, optional
        A file that keeps the state of the run. If it exists, the run resumes from it, with the same or a larger budget.
    progress : bool
        Whether to show a bar with the time left on standard error.
    compiled : bool, optional
        Whether to compile the whole loop, which is possible if the algorithm and its parts are built in. By default it
        is compiled once that is worth the wait. The result is the same either way.
    seconds : float, optional
        The time after which no evaluation begins. If no budget is given, a built-in algorithm without a schedule runs
        until then.
    patience : int, optional
        The run stops once the hypervolume of the front has not improved by 0.1% for this many generations.
    archive : bool
        Whether to return the best of all evaluated points instead of the last population's. The search is the same.
    log : str or path, optional
        A CSV file to which each evaluation is added at once. The same call resumes from the evaluations in it.
    reuse : bool
        Whether to use the values in the checkpoint or the log without checking that this problem gave them, as is
        needed after a fix to the function or with a noisy one. The check costs three evaluations beyond the budget.

    Returns
    -------
    Result
        The final front. If an exception ends the run, even KeyboardInterrupt, the front so far is its attribute
        `result`.

    Examples
    --------
    >>> result = minimize("zdt1", pop_size=20, generations=10, seed=1)
    >>> result.evaluations, result.F.shape[1]
    (220, 2)
    """
    if callback is not None and not callable(callback):
        raise InputError(f"callback must be callable, not {callback!r}")
    deadline = math.inf if seconds is None else time.perf_counter() + real_number("seconds", seconds, low=0)
    patience = None if patience is None else whole_number("patience", patience, 1)
    problem, algorithm = as_problem(problem), as_algorithm(algorithm)
    may_have_a_schedule = not is_built_in(algorithm) or algorithm.has_a_schedule
    if seconds is not None and generations is None and evaluations is None and not may_have_a_schedule:
        evaluations = UNLIMITED
    checkpoint, log = _path("checkpoint", checkpoint), _path("log", log)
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
        # Every run calls the kernel `least_crowded`, so its cache tells whether this is the first run.
        stack.enter_context(compiling_in_background(precompile, unless_cached=least_crowded))
        files = RunFiles(stack, checkpoint, log, problem, algorithm)
        optimizer = new_optimizer(algorithm, seed=files.stored_seed() if seed is None else seed)
        workers = stack.enter_context(open_workers(problem, optimizer.seed, jobs, executor))
        optimizer = files.resume(optimizer, new_optimizer, workers, reuse)
        try:
            show = stack.enter_context(progress_bar(optimizer.evaluations, optimizer.budget)) if progress else None
            optimizer.evaluator = SimulatorEvaluator(problem, workers, files.for_each_evaluation(), show, deadline)
            ended_by = _run(optimizer, files.checkpoint, show, patience, callback)
            result = optimizer.result()
        except BaseException as error:
            with contextlib.suppress(AttributeError):
                error.result = _result_so_far(optimizer)  # type: ignore[attr-defined]
            raise
    return dataclasses.replace(result, ended_by=ended_by)


def _run(
    optimizer: Optimizer,
    checkpoint: Checkpoint | None,
    show_progress: Callable[[int], None] | None,
    patience: int | None,
    callback: Callable[[Result], object] | None,
) -> str:
    """Run until a stopping rule applies, and return the name of that rule."""
    pauses_after_each_generation = checkpoint or show_progress or patience or callback
    if not patience:
        optimizer.best_front = None  # one from a checkpoint would go out of date

    def has_lost_patience() -> bool:
        best = optimizer.best_front
        return bool(patience and best and optimizer.generation - best.generation >= patience)

    while not optimizer.done:
        if has_lost_patience():
            return "patience"
        try:
            optimizer.run(optimizer.end_of_next_generation if pauses_after_each_generation else None)
        except OutOfTime:
            return "seconds"
        if patience:
            optimizer.best_front = best_front(optimizer.best_front, optimizer.answer(), optimizer.generation)
        if checkpoint:
            checkpoint.save(is_last=optimizer.end_of_next_generation > optimizer.budget or has_lost_patience())
        if show_progress:
            show_progress(optimizer.evaluations)
        if callback:
            answer = callback(optimizer.result_on_demand())
            if isinstance(answer, bool | np.bool_) and answer:
                return "callback"
    return "exhausted" if optimizer.is_exhausted else "budget"


def _path(name: str, value: object) -> Path | None:
    if value is not None and not isinstance(value, str | os.PathLike):
        raise InputError(f"{name} must be the path of a file, not {value!r}")
    return None if value is None else Path(value).absolute()  # a simulator may change the working directory


def _result_so_far(optimizer: Optimizer) -> Result | None:
    """Return None if no evaluation is finished. The error may have come from the algorithm's `answer`."""
    for use_answer in (True, False):
        with contextlib.suppress(Exception):
            return optimizer.result(use_answer=use_answer)
    return None
