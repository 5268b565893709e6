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

from moea.core import Floats, InputError, Ints, Piece, Problem, RunError, whole_number
from moea.optimizer._noise import Errand
from moea.optimizer._processes import end_programs, exit_with_programs, new_mark, outlast_interrupts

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
        self, X: Floats, rows: Ints, n_earlier: int, take: Callable[[Piece], None], is_late: Callable[[], bool]
    ) -> None:
        """Those rows of X, each handed to `take` once it is finished.

        After an error, or once it `is_late`, no more are begun, and those under way are waited for. The error is that
        of the first row to have one, as it is without workers.
        """
        errand = Errand.of(self.problem, self.seed)
        n_pieces = self.jobs if self.jobs and not self.problem.goes_point_by_point else len(rows)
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
                        running[first] = self.executor.submit(errand, X[own], own, n_earlier + first)
                        running[first].add_done_callback(lambda _, first=first: finished.put(first))  # type: ignore[misc]
                        continue
                    first = finished.get()
                    for piece in _pieces_of(running.pop(first)):
                        take(piece)
                except Exception as error:
                    errors[first] = error
                if errors or is_late():
                    waiting.clear()
                    self._take_back(running)
        except BaseException:
            self._take_back(running)
            for future in running.values():
                with contextlib.suppress(Exception):
                    for piece in _pieces_of(future) if future.done() else ():
                        if not piece.failure:  # which may be no more than this Ctrl-C, as a program saw it
                            take(piece)
            raise
        if errors:
            raise _explained(errors[min(errors)], X[min(errors)])

    def _take_back(self, running: dict[int, Future[Any]]) -> None:
        for future in () if self.jobs else running.values():  # loky would then fail to kill its workers
            future.cancel()


def _pieces_of(future: Future[Any]) -> list[Piece]:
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
def workers_for(problem: Problem, seed: int, jobs: int | None, executor: Executor | None) -> Iterator[Workers | None]:
    """None if the problem is to be evaluated here."""
    if jobs is not None and executor is not None:
        raise InputError("give jobs or an executor, not both")
    if executor is not None:
        if not hasattr(executor, "submit"):
            raise InputError(f"executor must have a submit method, as concurrent.futures' have, not {executor!r}")
        yield Workers(executor, None, problem, seed)
    elif jobs is not None and whole_number("jobs", jobs, 1) > 1:
        with _own_pool(jobs) as pool:
            yield Workers(pool, jobs, problem, seed)
    else:
        yield None


@contextlib.contextmanager
def _own_pool(jobs: int) -> Iterator[Executor]:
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


def _serve_until_orphaned(parent: int) -> None:
    """A killed run leaves no workers behind, even those that were still starting."""

    def leave_with_parent() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        exit_with_programs()

    outlast_interrupts()
    if os.name == "posix":  # elsewhere an orphan is not given a new parent
        threading.Thread(target=leave_with_parent, daemon=True).start()
