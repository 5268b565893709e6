"""A whole run in one call."""

import contextlib
import os
from collections.abc import Callable
from concurrent.futures import Executor
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from moea.core import Algorithm, InputError, flag
from moea.optimizer._checkpoint import Checkpoint
from moea.optimizer._evaluating import evaluator
from moea.optimizer._optimizer import Optimizer
from moea.optimizer._progress import progress_bar
from moea.optimizer._result import Result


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
) -> Result:
    """Run an algorithm on a problem, and return the final front.

    problem: a name, a `moea.Problem` or a pymoo problem.
    algorithm: a name, the result of `moea.algorithms.get`, or a subclass of `Algorithm` or an instance of one.
    pop_size: by default 100, or what the algorithm's `divisions` need.
    generations: by default 250. The first population is generation 0, so pop_size * (generations + 1) evaluations.
    evaluations: a budget in place of generations; never exceeded, and spent to within one batch.
    seed: repeats a run; by default one is drawn, and `Result.seed` has it.
    initial: rows of X that join the first population.
    callback: gets the `Result` so far after every generation, and stops the run by returning True.
    jobs, executor: evaluate on so many processes, or by this `concurrent.futures.Executor`. The run is the same,
        if the function has no state. One that draws random numbers gets fresh ones for each point.
    checkpoint: a file that is written after every generation. If it exists, the run goes on from it.
    progress: show a bar with the time left on standard error.
    compiled: whether to compile the whole loop, where the algorithm and its parts are built in; by default once that
        is worth the wait. The run is the same.

    An exception that ends the run, KeyboardInterrupt included, has the front so far as its attribute `result`.

    >>> result = minimize("zdt1", pop_size=20, generations=10, seed=1)
    >>> result.evaluations, result.F.shape[1]
    (220, 2)
    """
    if callback is not None and not callable(callback):
        raise InputError(f"callback must be callable, not {callback!r}")
    optimizer = Optimizer(
        problem,
        algorithm,
        pop_size=pop_size,
        generations=generations,
        evaluations=evaluations,
        seed=seed,
        initial=initial,
        compiled=compiled,
    )
    saved = None if checkpoint is None else Checkpoint(Path(checkpoint), optimizer, any_seed=seed is None)
    try:
        with (
            progress_bar(optimizer, flag("progress", progress)) as advance,
            evaluator(optimizer, jobs, executor, advance) as evaluate,
        ):
            if not (callback or saved or advance):
                optimizer.run(evaluate=evaluate)
            while not optimizer.done:
                optimizer.step(evaluate)
                if saved:
                    saved.write()
                if advance:
                    advance(0)
                if callback and _says_stop(callback(optimizer.result())):
                    break
    except BaseException as error:
        with contextlib.suppress(AttributeError):
            error.result = optimizer.result() if optimizer.evaluations else None  # type: ignore[attr-defined]
        raise
    return optimizer.result()


def _says_stop(answer: object) -> bool:
    return isinstance(answer, bool | np.bool_) and bool(answer)
