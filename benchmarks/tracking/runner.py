"""Starts each commit's processes, and does the work that needs no quiet machine: compiling, counting and memory."""

import collections
import contextlib
import math
import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, TypeVar

from .._processes import ALREADY_COMPILED, BenchmarkProcess, Failed, InstructionCounter
from . import commits
from .cases import Case, by_subject, configuration, of_kind
from .commits import Commit

CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
_MAX_COMPILERS = 4  # more would wait for each other's kernels
_WITHOUT_RUNS = ("sorting.", "truncation.", "operators.", "scoring.", "headline.Ranks", "headline.SpanningTree")
_UNTIMED = {  # by kind: the method of `CaseRunner` that measures them, and their name in the log
    "track": ("value", "comparisons and quality"),
    "peakmemory": ("peak_memory", "peak memory"),
    "instructions": ("value", "instructions"),
}
_BEGAN = time.monotonic()
Item = TypeVar("Item")
Value = float | None  # None if the case failed, NaN if it was skipped
Record = Callable[[Commit, Case, Value], None]


def is_number(value: Value) -> bool:
    return value is not None and not math.isnan(value)


def log(message: str) -> None:
    minutes, seconds = divmod(int(time.monotonic() - _BEGAN), 60)
    print(f"[{minutes}:{seconds:02}] {message}", file=sys.stderr, flush=True)


class ProcessPool:
    """Starts benchmark processes, and works with one of them on each core."""

    def __init__(self, threads: ThreadPoolExecutor, stack: contextlib.ExitStack) -> None:
        self.threads, self._stack = threads, stack
        self._suite = Path(configuration().benchmark_dir)

    def process(self, commit: Commit, *, compiled: bool = False) -> BenchmarkProcess:
        variables = _package_of(commit) | ({ALREADY_COMPILED: "1"} if compiled else {})
        return self._stack.enter_context(contextlib.closing(BenchmarkProcess(self._suite, variables)))

    def counter(self, commit: Commit) -> InstructionCounter:
        return self._stack.enter_context(contextlib.closing(InstructionCounter(self._suite, _package_of(commit))))

    def map(self, work: Callable[[Item], Any], items: Iterable[Item]) -> list[Any]:
        return list(self.threads.map(work, items))


@contextlib.contextmanager
def process_pool() -> Iterator[ProcessPool]:
    """Yield a pool. Its processes are ended before its threads are joined, so that Ctrl-C does not wait."""
    with ThreadPoolExecutor(CORES) as threads, contextlib.ExitStack() as stack:
        yield ProcessPool(threads, stack)


def _package_of(commit: Commit) -> dict[str, str]:
    return {"PYTHONPATH": str(commits.exported(commit)), "MOEA_PLAIN": commit.without}


def attempt(process: BenchmarkProcess, method: str, commit: Commit, case: Case) -> Any:
    """Return the process's answer. If the case fails, print the error and return None."""
    try:
        return process.ask(method, case.id)
    except Failed as error:
        log_failure(commit, case, error)
        return None


def log_failure(commit: Commit, case: Case, error: Failed) -> None:
    log(f"{case.name} failed at {commit}:\n{error}")


def compile_for(commit: Commit, cases: list[Case]) -> None:
    """Compile the timed cases on several cores, keeping those of one algorithm or sorter in one process."""
    timed = sorted(of_kind("time", cases), key=lambda case: case.name.startswith(_WITHOUT_RUNS))
    subjects = collections.deque(by_subject(timed))

    def work(job: tuple[int, BenchmarkProcess]) -> None:
        # All runs begin with the same kernels, so every other process starts at the far end and does not wait for them.
        number, process = job
        with contextlib.suppress(IndexError):
            while True:
                for case in subjects.pop() if number % 2 else subjects.popleft():
                    with contextlib.suppress(Failed):  # it will fail again, and be reported, when it is timed
                        process.ask("compile", case.id)

    if timed:
        log(f"compiling {commit}")
        with process_pool() as pool:
            pool.map(work, [(number, pool.process(commit)) for number in range(min(CORES, _MAX_COMPILERS))])


@contextlib.contextmanager
def measuring(plan: Iterable[tuple[Commit, list[Case]]], record: Record, *, beside_timing: bool) -> Iterator[None]:
    """Measure the cases that are not timed while the block runs, and then wait for the rest of them.

    Each kind has a process of its own, so that no kernels are loaded where peak memory is measured.
    """

    def work(process: BenchmarkProcess, commit: Commit, cases: list[Case]) -> None:
        method, values = _UNTIMED[cases[0].kind]
        log(f"measuring {values} at {commit}")
        if beside_timing:
            with contextlib.suppress(Failed):
                process.ask("avoid_timed_core")
        for case in cases:
            record(commit, case, attempt(process, method, commit, case))
        process.close()

    jobs = [(commit, own) for commit, cases in plan for kind in _UNTIMED if (own := of_kind(kind, cases))]
    with process_pool() as pool:
        tasks = [pool.threads.submit(work, pool.process(commit), commit, cases) for commit, cases in jobs]
        yield
        for task in tasks:
            task.result()


def measure(plan: Iterable[tuple[Commit, list[Case]]], record: Record) -> None:
    """Measure the cases that are not timed, and record each value."""
    with measuring(plan, record, beside_timing=False):
        pass
