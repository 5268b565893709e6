"""Starts each commit's processes, and does the work that needs no quiet machine: compiling, counting and memory."""

import collections
import contextlib
import math
import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

from .. import _callgrind
from .._processes import ALREADY_COMPILED, BenchmarkProcess, Failed, InstructionCounter, this_package
from . import commits
from .cases import Case, by_subject, of_kind, suite_folder
from .commits import Commit

CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
_MAX_COMPILERS = 4  # more would wait for each other's kernels
_WITHOUT_RUNS = ("sorting.", "truncation.", "operators.", "scoring.", "headline.Ranks", "headline.SpanningTree")
_UNTIMED = {  # by kind: the method of `CaseRunner` that measures them, and their name in the log
    "track": ("value", "comparisons and quality"),
    "peakmemory": ("peak_memory", "peak memory"),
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
    """Starts benchmark processes, and works with one of them on each core.

    In place of a commit, None stands for the moea that this process has imported.
    """

    def __init__(self, threads: ThreadPoolExecutor, stack: contextlib.ExitStack) -> None:
        self.threads, self._stack = threads, stack
        self._suite = suite_folder()

    def process(self, commit: Commit | None, *, compiled: bool = False) -> BenchmarkProcess:
        variables = _package_of(commit) | ({ALREADY_COMPILED: "1"} if compiled else {})
        return self._stack.enter_context(contextlib.closing(BenchmarkProcess(self._suite, variables)))

    def counter(self, commit: Commit | None) -> InstructionCounter:
        return self._stack.enter_context(contextlib.closing(InstructionCounter(self._suite, _package_of(commit))))

    def map(self, work: Callable[[Item], Any], items: Iterable[Item]) -> list[Any]:
        return list(self.threads.map(work, items))


@contextlib.contextmanager
def process_pool() -> Iterator[ProcessPool]:
    """Yield a pool. Its processes are ended before its threads are joined, so that Ctrl-C does not wait."""
    with ThreadPoolExecutor(CORES) as threads, contextlib.ExitStack() as stack:
        yield ProcessPool(threads, stack)


def _package_of(commit: Commit | None) -> dict[str, str]:
    return {"PYTHONPATH": str(commits.exported(commit)), "MOEA_PLAIN": commit.without} if commit else this_package()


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
    """Compile the timed cases on several cores."""
    if timed := of_kind("time", cases):
        log(f"compiling {commit}")
        on_all_cores(commit, timed, lambda process, case: process.ask("compile", case.id))


def on_all_cores(
    commit: Commit | None,
    cases: list[Case],
    work: Callable[[BenchmarkProcess, Case], object],
    also: Callable[[], None] | None = None,
) -> None:
    """Do the work for each case, keeping the cases of one algorithm or sorter in one process, the timed ones first.

    One of the cores begins with `also`. A failure is passed over, since the case is reported when it is measured.
    """
    in_order = sorted(cases, key=lambda case: (case.name.startswith(_WITHOUT_RUNS), case.kind != "time"))
    subjects = collections.deque(by_subject(in_order))
    n_processes = min(CORES, _MAX_COMPILERS)

    def take_subjects(job: tuple[int, BenchmarkProcess]) -> None:
        number, process = job
        # All runs begin with the same kernels, so every other process starts at the far end and does not wait for them.
        take = subjects.pop if number % 2 else subjects.popleft
        if also and number == n_processes - 1:
            also()
            take = subjects.popleft  # which leaves the short tasks for last
        with contextlib.suppress(IndexError):
            while True:
                for case in take():
                    with contextlib.suppress(Failed):
                        work(process, case)

    with process_pool() as pool:
        pool.map(take_subjects, [(number, pool.process(commit)) for number in range(n_processes)])


@contextlib.contextmanager
def measuring(plan: list[tuple[Commit, list[Case]]], record: Record, *, beside_timing: bool) -> Iterator[None]:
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

    def count(counter: InstructionCounter, commit: Commit, cases: list[Case]) -> None:
        log(f"counting instructions at {commit}" if _callgrind.is_installed() else _callgrind.MISSING)
        for case in cases:
            try:
                is_counted = _callgrind.is_installed() and not case.is_skipped
                record(commit, case, counter.total(case.timed_id) if is_counted else math.nan)
            except Failed as error:
                log_failure(commit, case, error)
                record(commit, case, None)
        counter.close()

    jobs = [(commit, own) for commit, cases in plan for kind in _UNTIMED if (own := of_kind(kind, cases))]
    counts = [(commit, own) for commit, cases in plan if (own := of_kind("instructions", cases))]
    with process_pool() as pool:
        tasks = [pool.threads.submit(work, pool.process(commit), commit, cases) for commit, cases in jobs]
        tasks += [pool.threads.submit(count, pool.counter(commit), commit, cases) for commit, cases in counts]
        yield
        for task in tasks:
            task.result()


def measure(plan: list[tuple[Commit, list[Case]]], record: Record) -> None:
    """Measure the cases that are not timed, and record each value."""
    with measuring(plan, record, beside_timing=False):
        pass
