"""Evaluating a batch in pieces: on several workers, or point by point under a progress bar."""

import contextlib
import functools
import itertools
import os
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor
from pickle import PicklingError

import numpy as np

from moea.core import Floats, InputError, RunError, whole_number
from moea.optimizer._noise import Errand
from moea.optimizer._optimizer import Evaluate, Optimizer
from moea.optimizer._processes import end_programs, exit_with_programs, new_mark, outlast_interrupts

Answer = tuple[Floats, Floats | None]

_DRAWN_ONCE = (
    "the function drew random numbers at its first call in a worker, and not since. Workers get fresh numbers, so if "
    "those were fixed data, each has its own and the result is wrong: draw them on import, or from a generator made "
    "for them"
)


@contextlib.contextmanager
def evaluator(
    optimizer: Optimizer, jobs: int | None, executor: Executor | None, advance: Callable[[int], None] | None
) -> Iterator[Evaluate | None]:
    """Yields what evaluates a batch, or None if the problem can be left to do it in one call."""
    problem = optimizer.problem
    if jobs is not None and executor is not None:
        raise InputError("give jobs or an executor, not both")
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError(f"executor must have a submit method, as concurrent.futures' have, not {executor!r}")
    if executor is not None:
        yield functools.partial(_in_pieces, None, functools.partial(_on, executor, optimizer), advance)
    elif jobs is not None and whole_number("jobs", jobs, 1) > 1:
        with _own_workers(jobs) as pool:
            on_the_pool = functools.partial(_on, pool, optimizer, cancels=False)  # loky then fails to kill its workers
            yield functools.partial(_in_pieces, jobs if problem.vectorized else None, on_the_pool, advance)
    elif advance and not problem.vectorized:
        yield functools.partial(_in_pieces, None, functools.partial(map, problem.objectives_and_constraints), advance)
    else:
        yield None


@contextlib.contextmanager
def _own_workers(jobs: int) -> Iterator[Executor]:
    from loky import ProcessPoolExecutor  # unlike the standard one, it takes lambdas and unguarded scripts

    mark = new_mark()
    pool = ProcessPoolExecutor(jobs, timeout=None, initializer=_serve_until_orphaned, initargs=(os.getpid(),), env=mark)
    try:
        yield pool
    except BaseException:
        pool.shutdown(kill_workers=True)
        end_programs(mark)
        raise
    pool.shutdown(kill_workers=True)


def _in_pieces(
    n_pieces: int | None,
    answers: Callable[[list[Floats]], Iterator[Answer]],
    advance: Callable[[int], None] | None,
    X: Floats,
) -> Answer:
    """A piece is one point unless their number is given."""
    pieces = np.array_split(X, min(n_pieces or len(X), len(X)))
    objectives: list[Floats] = []
    constraints: list[Floats] = []
    evaluated = 0
    for piece, (F, G) in zip(pieces, answers(pieces), strict=True):
        _append(objectives, F, "objectives", piece)
        if G is not None:
            _append(constraints, G, "constraints", piece)
        evaluated += len(piece)
        if advance:
            advance(evaluated)
    return np.concatenate(objectives), np.concatenate(constraints) if constraints else None


def _append(earlier: list[Floats], values: Floats, what: str, piece: Floats) -> None:
    expected = (len(piece), *(earlier[0] if earlier else values).shape[1:])
    if values.shape != expected:
        raise InputError(f"the {what} have shape {values.shape}, not {expected}, at x = {piece[0].tolist()}")
    earlier.append(values)


def _on(executor: Executor, optimizer: Optimizer, pieces: list[Floats], cancels: bool = True) -> Iterator[Answer]:
    errand = Errand.of(optimizer.problem, optimizer.seed)
    n_earlier = itertools.accumulate(map(len, pieces), initial=optimizer.evaluations)
    futures = [executor.submit(errand, piece, count) for piece, count in zip(pieces, n_earlier, strict=False)]
    try:
        for future in futures:
            answer, has_drawn_only_at_first = future.result()
            if has_drawn_only_at_first:
                warnings.warn(_DRAWN_ONCE, stacklevel=1)
            yield answer
    except PicklingError as error:
        raise InputError(f"the problem cannot be sent to a worker: {error.__cause__ or error}") from None
    except BrokenExecutor as error:
        unfinished = pieces[futures.index(future)]
        raise RunError(f"a worker died, at or after x = {unfinished[0].tolist()}") from error
    finally:
        for future in futures if cancels else ():
            future.cancel()


def _serve_until_orphaned(parent: int) -> None:
    """A killed run leaves no workers behind, even those that were still starting."""

    def leave_with_parent() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        exit_with_programs()

    outlast_interrupts()
    if os.name == "posix":  # elsewhere an orphan is not given a new parent
        threading.Thread(target=leave_with_parent, daemon=True).start()
