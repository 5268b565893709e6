"""The order in which workers take jobs."""

import itertools
from collections import Counter, deque
from collections.abc import Iterable

from moea.execution._job import Job


class Agenda:
    """First come, first served; but a second worker passes over an algorithm while the first is compiling it.

    It would only wait for the same kernels, and can compile or run another algorithm's meanwhile.
    """

    def __init__(self) -> None:
        self._waiting: dict[object, deque[tuple[int, Job]]] = {}
        self._numbers = itertools.count()
        self._begun: set[object] = set()
        self._compiling: set[Job] = set()

    def __len__(self) -> int:
        return sum(map(len, self._waiting.values()))

    def add(self, jobs: Iterable[Job], urgent: bool = False) -> None:
        for job in jobs:
            queue = self._waiting.setdefault(_code_of(job), deque())
            if urgent:
                queue.appendleft((-next(self._numbers), job))
            else:
                queue.append((next(self._numbers), job))

    def take(self) -> Job:
        compiling = Counter(map(_code_of, self._compiling))
        queues = [(compiling[code], queue[0][0], queue) for code, queue in self._waiting.items() if queue]
        return min(queues)[-1].popleft()[1]

    def is_preparing(self, jobs: Iterable[Job]) -> bool:
        """Whether a worker is compiling one of these jobs' algorithms, or has yet to begin on one that waits here."""
        not_begun = {code for code, queue in self._waiting.items() if queue} - self._begun
        return not {*map(_code_of, self._compiling), *not_begun}.isdisjoint(map(_code_of, jobs))

    def begins(self, job: Job) -> None:
        if _code_of(job) not in self._begun:  # it may have to compile, and would say so too late
            self._begun.add(_code_of(job))
            self.compiles(job)

    def compiles(self, job: Job) -> None:
        self._compiling.add(job)

    def ends(self, job: Job) -> None:
        self._compiling.discard(job)


def _code_of(job: Job) -> object:
    return type(job.arguments.get("algorithm"))
