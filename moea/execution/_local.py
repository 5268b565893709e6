"""Jobs on this machine's cores."""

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
from moea.execution._agenda import Agenda
from moea.execution._job import Job
from moea.execution._pinning import divide_cores, pinned
from moea.execution._worker import Failed, Finished, Worker

Outcome = tuple[Job, Finished | Failed]
_FILES_PER_WORKER = 2
_SPARE_FILES = 32


class Pool:
    """Workers that go on with the submitted jobs whatever the caller does meanwhile. Each starts when it is needed."""

    def __init__(self, n_workers: int) -> None:
        self._workers = [Worker() for _ in range(_within_file_limit(n_workers))]
        self._idle = list(self._workers)
        self._agenda = Agenda()
        self._running = 0  # submitted jobs
        self._most_running = len(self._workers)
        self._is_closed = False
        self._changed = threading.Condition()  # guards all of the above
        self._outcomes: queue.SimpleQueue[Outcome | BaseException] = queue.SimpleQueue()
        self._feeders = [threading.Thread(target=self._feed, daemon=True) for _ in self._workers]

    def __enter__(self) -> Self:
        for feeder in self._feeders:
            feeder.start()
        return self

    def __exit__(self, error: object, *_: object) -> None:
        with self._changed:
            self._is_closed = True
            self._changed.notify_all()
        if error:
            for worker in self._workers:
                worker.interrupt()
        for feeder in self._feeders:
            feeder.join()
        with ThreadPoolExecutor(len(self._workers)) as threads:
            list(threads.map(Worker.close, self._workers))

    def submit(self, jobs: Sequence[Job], urgent: bool = False) -> None:
        """`urgent` jobs go before all that are waiting."""
        with self._changed:
            self._agenda.add(jobs, urgent)
            self._changed.notify_all()

    def outcomes(self, patience: float = 0) -> Iterator[Outcome]:
        """Of the jobs that have ended since the last call. It waits so many seconds for the first."""
        with contextlib.suppress(queue.Empty):
            while True:
                outcome = self._outcomes.get(timeout=patience)
                if isinstance(outcome, BaseException):
                    raise outcome
                yield outcome
                patience = 0

    def is_preparing(self, jobs: Sequence[Job]) -> bool:
        """Whether these jobs would only wait for kernels that the submitted ones are compiling."""
        with self._changed:
            return self._agenda.is_preparing(jobs)

    @contextlib.contextmanager
    def timing(self, alone: bool) -> Iterator[Callable[[Job], Finished | Failed]]:
        """Yields what does one job on a core of its own, and waits for it.

        Meanwhile one other worker goes on with the submitted jobs, on another core. None does if the timed jobs
        must be `alone`, or if the two cannot be kept apart.
        """
        division = None if alone or len(self._workers) == 1 else divide_cores()
        with self._changed:
            self._most_running = 1 if division else 0
            while not self._changed.wait_for(lambda: self._running <= self._most_running, timeout=0.5):
                pass  # a wait without an end cannot be interrupted everywhere
            timer = self._idle.pop()
        others = [worker for worker in self._workers if worker is not timer]
        with pinned(division, _processes([timer]), _processes(others)) if division else contextlib.nullcontext():
            yield functools.partial(self._do, timer)
        with self._changed:
            self._idle.append(timer)
            self._most_running = len(self._workers)
            self._changed.notify_all()

    def _feed(self) -> None:
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._is_closed or (self._agenda and self._running < self._most_running))
                if self._is_closed:
                    return
                worker, job = self._idle.pop(), self._agenda.take()
                self._agenda.begins(job)
                self._running += 1
            try:
                self._outcomes.put((job, self._do(worker, job)))
            except BaseException as error:
                self._outcomes.put(error)
            with self._changed:
                self._idle.append(worker)
                self._running -= 1
                if self._most_running < len(self._workers):  # `timing` may be waiting for this
                    self._changed.notify_all()

    def _do(self, worker: Worker, job: Job) -> Finished | Failed:
        def compiles() -> None:
            with self._changed:
                announce_compiling()
                self._agenda.compiles(job)

        with self._changed:
            self._agenda.begins(job)
        try:
            return worker.run(job.packed(), compiles)
        finally:
            with self._changed:
                self._agenda.ends(job)


def _processes(workers: list[Worker]) -> Callable[[], list[int]]:
    return lambda: [pid for worker in workers if (pid := worker.pid)]


def _within_file_limit(n_workers: int) -> int:
    """Raises the limit on open files as far as is needed and allowed, and gives the workers that fit in it."""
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
