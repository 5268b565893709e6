"""Runs jobs on this machine's cores."""

import contextlib
import functools
import queue
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Self

from moea.compiler import announce_compiling
from moea.execution._job import Job
from moea.execution._pinning import pinned, split_cores
from moea.execution._queue import JobQueue
from moea.execution._worker import Failed, Finished, Worker

Completion = tuple[Job, Finished | Failed]
_FILES_PER_WORKER = 2
_SPARE_FILES = 32


class Pool:
    """Worker processes that run the submitted jobs in the background. Each starts when it is first needed."""

    def __init__(self, n_workers: int) -> None:
        self._workers = [Worker() for _ in range(_within_file_limit(n_workers))]
        self._idle = list(self._workers)
        self._queue = JobQueue()
        self._running = 0  # counts submitted jobs, and not timed ones
        self._max_running = len(self._workers)
        self._is_closed = False
        self._changed = threading.Condition()  # guards all of the above
        self._completions: queue.SimpleQueue[Completion | BaseException] = queue.SimpleQueue()
        self._dispatchers = [threading.Thread(target=self._dispatch, daemon=True) for _ in self._workers]

    def __enter__(self) -> Self:
        for dispatcher in self._dispatchers:
            dispatcher.start()
        return self

    def __exit__(self, error: object, *_: object) -> None:
        with self._changed:
            self._is_closed = True
            self._changed.notify_all()
        if error:
            for worker in self._workers:
                worker.interrupt()
        for dispatcher in self._dispatchers:
            dispatcher.join()
        with ThreadPoolExecutor(len(self._workers)) as threads:
            list(threads.map(Worker.close, self._workers))

    def submit(self, jobs: Sequence[Job], urgent: bool = False) -> None:
        """Queue the jobs, ahead of all waiting ones if they are `urgent`."""
        with self._changed:
            self._queue.add(jobs, urgent)
            self._changed.notify_all()

    def completions(self, timeout: float = 0) -> Iterator[Completion]:
        """Yield the jobs that have ended since the last call, waiting up to `timeout` seconds for the first."""
        with contextlib.suppress(queue.Empty):
            while True:
                completion = self._completions.get(timeout=timeout)
                if isinstance(completion, BaseException):
                    raise completion
                yield completion
                timeout = 0

    def is_compiling(self, jobs: Sequence[Job]) -> bool:
        """Return whether these jobs would only wait for kernels that the submitted ones are compiling."""
        with self._changed:
            return self._queue.is_compiling(jobs)

    @contextlib.contextmanager
    def timing(self, alone: bool) -> Iterator[Callable[[Job], Finished | Failed]]:
        """Yield a function that runs one job on a core of its own, and returns its result.

        Meanwhile one other worker continues with the submitted jobs on another core, unless the timed jobs must run
        `alone` or there is no second core.
        """
        split = None if alone or len(self._workers) == 1 else split_cores()
        with self._changed:
            self._max_running = 1 if split else 0
            while not self._changed.wait_for(lambda: self._running <= self._max_running, timeout=0.5):
                pass  # on some systems, Ctrl-C does not interrupt a wait that has no timeout
            timed_worker = self._idle.pop()
        others = [worker for worker in self._workers if worker is not timed_worker]
        with pinned(split, _processes([timed_worker]), _processes(others)) if split else contextlib.nullcontext():
            yield functools.partial(self._run, timed_worker)
        with self._changed:
            self._idle.append(timed_worker)
            self._max_running = len(self._workers)
            self._changed.notify_all()

    def _dispatch(self) -> None:
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._is_closed or (self._queue and self._running < self._max_running))
                if self._is_closed:
                    return
                worker, job = self._idle.pop(), self._queue.take()
                self._queue.mark_started(job)
                self._running += 1
            try:
                self._completions.put((job, self._run(worker, job)))
            except BaseException as error:
                self._completions.put(error)
            with self._changed:
                self._idle.append(worker)
                self._running -= 1
                if self._max_running < len(self._workers):  # `timing` may be waiting for this
                    self._changed.notify_all()

    def _run(self, worker: Worker, job: Job) -> Finished | Failed:
        def on_compile() -> None:
            with self._changed:
                announce_compiling()
                self._queue.mark_compiling(job)

        with self._changed:
            self._queue.mark_started(job)
        try:
            return worker.run(job.packed(), on_compile)
        finally:
            with self._changed:
                self._queue.mark_ended(job)


def _processes(workers: list[Worker]) -> Callable[[], list[int]]:
    return lambda: [pid for worker in workers if (pid := worker.pid)]


def _within_file_limit(n_workers: int) -> int:
    """Raise the limit on open files as far as needed and allowed, and return the number of workers that fit."""
    if sys.platform == "win32":
        return n_workers
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    others = len(list(Path("/dev/fd").iterdir())) + _SPARE_FILES
    needed = others + _FILES_PER_WORKER * n_workers
    if soft == resource.RLIM_INFINITY or needed <= soft:
        return n_workers
    allowed = needed if hard == resource.RLIM_INFINITY else min(needed, hard)
    resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, hard))
    fitting = max((allowed - others) // _FILES_PER_WORKER, 1)
    if fitting < n_workers:
        print(f"moea: the limit of {hard} open files allows {fitting} workers, not {n_workers}", file=sys.stderr)
    return fitting
