"""Evaluating the pieces of a batch on other processes, or by the user's executor."""

import collections
import contextlib
import math
import os
import queue
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future
from dataclasses import dataclass
from pickle import PicklingError
from typing import Any

import numpy as np

from moea.core import Floats, InputError, Ints, PartialResult, Problem, RunError, whole_number
from moea.optimizer.simulators._processes import end_programs, exit_with_programs, new_mark, outlast_interrupts
from moea.optimizer.simulators._tasks import EvaluationTask

_DRAWN_ONCE = (
    "the function drew random numbers at its first call in a worker, and not since. Workers get fresh numbers, so each "
    "would have fixed data of its own. Draw such data on import, or from a generator that the function makes for "
    "them, or run without jobs and executor"
)


@dataclass(frozen=True)
class Workers:
    """`jobs` is None for the user's executor, which gets every point at once. Our own pool cannot take back what it
    has been given, so it gets a piece whenever a worker is free."""

    executor: Executor
    jobs: int | None
    problem: Problem
    seed: int

    def evaluate(
        self,
        X: Floats,
        rows: Ints,
        n_earlier: int,
        accept: Callable[[PartialResult], None],
        is_late: Callable[[], bool],
    ) -> None:
        """Evaluate these rows of X, and hand each piece to `accept` as soon as it is finished.

        After an error, or once it `is_late`, no more are begun, and those under way are waited for. The error is that
        of the first row to have one, as it is without workers.
        """
        task = EvaluationTask(self.problem, self.seed)
        n_pieces = self.jobs if self.jobs and not self.problem.is_elementwise else len(rows)
        waiting = collections.deque(np.array_split(rows, min(n_pieces, len(rows))))
        running: dict[int, Future[Any]] = {}  # these two go by a piece's first row
        errors: dict[int, Exception] = {}
        finished: queue.SimpleQueue[int] = queue.SimpleQueue()
        try:
            while waiting or running:
                try:
                    if waiting and len(running) < (self.jobs or math.inf):
                        own = waiting.popleft()
                        first = int(own[0])
                        running[first] = self.executor.submit(task, X[own], own, n_earlier + first)
                        running[first].add_done_callback(lambda _, first=first: finished.put(first))  # type: ignore[misc]
                        continue
                    first = finished.get()
                    for piece in _pieces_of(running.pop(first)):
                        accept(piece)
                except Exception as error:
                    errors[first] = error
                if errors or is_late():
                    waiting.clear()
                    self._cancel(running)
        except BaseException:
            self._cancel(running)
            for future in running.values():
                with contextlib.suppress(Exception):
                    for piece in _pieces_of(future) if future.done() else ():
                        if not piece.failure:  # which may be no more than this Ctrl-C, as a program saw it
                            accept(piece)
            raise
        if errors:
            raise _explained(errors[min(errors)], X[min(errors)])

    def _cancel(self, running: dict[int, Future[Any]]) -> None:
        for future in () if self.jobs else running.values():  # loky would then fail to kill its workers
            future.cancel()


def _pieces_of(future: Future[Any]) -> list[PartialResult]:
    if future.cancelled():
        return []
    pieces, has_drawn_only_at_first = future.result()
    if has_drawn_only_at_first:
        raise InputError(_DRAWN_ONCE)
    return pieces


def _explained(error: Exception, x: Floats) -> Exception:
    if isinstance(error, PicklingError):
        return InputError(f"the problem cannot be sent to a worker: {error.__cause__ or error}")
    if isinstance(error, BrokenExecutor):
        explained = RunError(f"a worker died, at or after x = {x.tolist()}")
        explained.__cause__ = error
        return explained
    return error


@contextlib.contextmanager
def open_workers(problem: Problem, seed: int, jobs: int | None, executor: Executor | None) -> Iterator[Workers | None]:
    """Yield the workers that `minimize` was asked for, or None if the problem is to be evaluated in this process."""
    if jobs is not None and executor is not None:
        raise InputError("give jobs or an executor, not both")
    if executor is not None:
        if not hasattr(executor, "submit"):
            raise InputError(f"executor must have a submit method, as concurrent.futures' have, not {executor!r}")
        yield Workers(executor, None, problem, seed)
    elif jobs is None or whole_number("jobs", jobs, 1) == 1:
        yield None
    else:
        from loky import ProcessPoolExecutor  # unlike the standard one, it takes lambdas and unguarded scripts

        mark = new_mark()
        pool = ProcessPoolExecutor(jobs, timeout=None, initializer=_set_up_worker, initargs=(os.getpid(),), env=mark)
        try:
            yield Workers(pool, jobs, problem, seed)
        except BaseException:
            pool.shutdown(kill_workers=True)
            end_programs(mark)
            raise
        pool.shutdown(kill_workers=True)


def _set_up_worker(parent: int) -> None:
    """Set up a worker so that a killed run leaves none behind, even one that was still starting."""

    def leave_with_parent() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        exit_with_programs()

    outlast_interrupts()
    if os.name == "posix":  # elsewhere an orphan is not given a new parent
        threading.Thread(target=leave_with_parent, daemon=True).start()
