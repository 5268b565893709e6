"""The order in which workers take jobs."""

import itertools
from collections import Counter, deque
from collections.abc import Iterable

from moea.execution._job import Job


class JobQueue:
    """A first-in, first-out queue that skips an algorithm's jobs while a worker is compiling that algorithm.

    A second worker would only wait for the same kernels, and can run another algorithm meanwhile.
    """

    def __init__(self) -> None:
        self._waiting: dict[object, deque[tuple[int, Job]]] = {}
        self._numbers = itertools.count()
        self._started: set[object] = set()
        self._compiling: set[Job] = set()

    def __len__(self) -> int:
        return sum(map(len, self._waiting.values()))

    def add(self, jobs: Iterable[Job], urgent: bool = False) -> None:
        """Append the jobs, or put them at the front if they are `urgent`."""
        for job in jobs:
            queue = self._waiting.setdefault(_algorithm_type(job), deque())
            if urgent:
                queue.appendleft((-next(self._numbers), job))
            else:
                queue.append((next(self._numbers), job))

    def take(self) -> Job:
        """Remove and return the first job among the algorithms that the fewest workers are compiling."""
        compiling = Counter(map(_algorithm_type, self._compiling))
        queues = [(compiling[kind], queue[0][0], queue) for kind, queue in self._waiting.items() if queue]
        return min(queues)[-1].popleft()[1]

    def is_compiling(self, jobs: Iterable[Job]) -> bool:
        """Return whether the algorithm of one of these jobs is being compiled, or is queued and has never run."""
        not_started = {kind for kind, queue in self._waiting.items() if queue} - self._started
        return not {*map(_algorithm_type, self._compiling), *not_started}.isdisjoint(map(_algorithm_type, jobs))

    def mark_started(self, job: Job) -> None:
        if _algorithm_type(job) not in self._started:  # a first job may compile, and would report it late
            self._started.add(_algorithm_type(job))
            self.mark_compiling(job)

    def mark_compiling(self, job: Job) -> None:
        self._compiling.add(job)

    def mark_ended(self, job: Job) -> None:
        self._compiling.discard(job)


def _algorithm_type(job: Job) -> object:
    return type(job.arguments.get("algorithm"))
