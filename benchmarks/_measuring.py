"""The code that runs within a benchmark process: it sets cases up, and measures them in several ways.

A case is named by asv's id: the benchmark's name, a dash, and the index of its parameters.
"""

import contextlib
import cProfile
import functools
import gc
import math
import os
import pstats
import sys
import time
import timeit
import traceback
from collections.abc import Callable
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from asv_runner.benchmarks.mark import SkipNotImplemented
from asv_runner.discovery import get_benchmark_from_name

from . import _callgrind
from ._processes import Sample

_ONE_SAMPLE = {"repeat": 1, "number": 1, "min_run_count": 1, "warmup_time": 0}


def serve(descriptor: int) -> None:
    """Answer each request with whether it succeeded, and its result or its traceback."""
    connection, cases = Connection(descriptor), CaseRunner()
    with contextlib.suppress(EOFError, ConnectionError):
        while True:
            method, *arguments = connection.recv()
            connection.send(_outcome(functools.partial(getattr(cases, method), *arguments)))


def _outcome(work: Callable[[], Any]) -> tuple[bool, Any]:
    try:
        return True, work()
    except Exception:
        return False, traceback.format_exc()


class CaseRunner:
    """The methods that `BenchmarkProcess.ask` can call."""

    def __init__(self) -> None:
        self._prepared: dict[str, Any] = {}
        self._caches: dict[str, Any] = {}
        self._cores = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else set()
        self._timed_core = set(sorted(self._cores)[-1:])

    def prepare(self, case: str) -> bool:
        """Set the case up, and return False if this commit skips it."""
        self._pin_to(self._cores)
        benchmark = self._benchmark(case)
        if benchmark.do_setup():
            return False
        self._prepared[case] = benchmark
        return True

    def release(self) -> None:
        while self._prepared:
            self._prepared.popitem()[1].do_teardown()

    def compile(self, case: str) -> None:
        gc.set_threshold(100_000)  # the compiler makes millions of objects, and few of them are garbage
        self.prepare(case)
        self.release()

    def value(self, case: str) -> float:
        """Return the value of a case that is not timed, or NaN if it is skipped."""
        try:
            return self._prepared[case].do_run() if self.prepare(case) else math.nan
        except SkipNotImplemented:
            return math.nan
        finally:
            self.release()

    def peak_memory(self, case: str) -> float:
        """Measure peak memory in a fork of this process, so that it includes no other case's kernels."""
        self._benchmark(case)
        return _in_a_fork(lambda: self.value(case))

    def sample(self, case: str, calls: int) -> Sample:
        """Time a number of calls of a prepared case. All benchmark processes use the same core for this."""
        self._pin_to(self._timed_core)
        benchmark = self._prepared[case]
        call = _call_of(benchmark) if hasattr(benchmark, "timer") else benchmark.do_run  # that is, in a new interpreter
        timer = timeit.Timer(call, timer=(clock := getattr(benchmark, "timer", timeit.default_timer)))
        if clock is not timeit.default_timer:  # the case's own, which knows no pauses
            return Sample(0, 0, 0, timer.timeit(calls))
        if calls > 1:  # another process has just had the caches
            call()

        def timed() -> Sample:
            (began, waited), ran = _clocks(), time.thread_time()
            timer.timeit(calls)
            ran = time.thread_time() - ran
            ended, waited_by_then = _clocks()
            return Sample(began, ended, waited_by_then - waited, ran)

        return _once_compiled(timed)

    def seconds_by_function(self, case: str) -> dict[str, float]:
        """Return the time spent within each Python function during one call of a prepared case."""
        self._pin_to(self._timed_core)
        with cProfile.Profile() as profile:
            _call_of(self._prepared[case])()
        own = vars(pstats.Stats(profile))["stats"]
        return {_dotted(file, name): seconds for (file, _, name), (_, _, seconds, *_) in own.items()}

    def avoid_timed_core(self) -> None:
        self._cores = self._cores - self._timed_core or self._cores
        self._pin_to(self._cores)

    def freeze_clock(self) -> None:
        """Stop `time.perf_counter`. A run uses it to decide when to return to Python, which would vary a count."""
        time.perf_counter = lambda: 0.0

    def warm_up(self, case: str) -> bool:
        """Prepare and run the case, which compiles or loads all that it needs. Return False if it is skipped."""
        self.release()
        if is_prepared := self.prepare(case):
            _call_of(self._prepared[case])()
        return is_prepared

    def instructions(self, case: str, folder: Path) -> dict[str, int]:
        self.warm_up(case)
        return _callgrind.count(_call_of(self._prepared[case]), folder)

    def uses(self, case: str) -> Any:
        """Return the result of the `uses` method of the case's class, or None if it has none."""
        benchmark = _find_benchmark(case)
        uses = getattr(getattr(benchmark.func, "__self__", None), "uses", None)
        return uses(*benchmark._build_params()) if uses else None

    def _benchmark(self, case: str) -> Any:
        benchmark = _find_benchmark(case)
        if key := benchmark.setup_cache_key:
            if key not in self._caches:
                self._caches[key] = _in_a_fork(benchmark.do_setup_cache)
            benchmark.set_cache(self._caches[key])
        return benchmark

    def _pin_to(self, cores: set[int]) -> None:
        if cores:
            os.sched_setaffinity(0, cores)


def _find_benchmark(case: str) -> Any:
    return get_benchmark_from_name(str(Path(__file__).parent), case, _ONE_SAMPLE)


def _call_of(benchmark: Any) -> Callable[[], object]:
    return functools.partial(benchmark.func, *benchmark._build_params())


def _clocks() -> tuple[float, float]:
    """Return the time, and the total for which this thread has waited while another had its core."""
    while True:
        waited, now = _waited(), time.monotonic()
        if waited == _waited():
            return now, waited


def _waited() -> float:
    try:
        with Path("/proc/thread-self/schedstat").open("rb", buffering=0) as file:
            return int(file.read().split()[1]) / 1e9
    except OSError:
        return 0


def _once_compiled(sample: Callable[[], Any]) -> Any:
    """Take a sample, and again if it compiled. A large input can need a kernel that the setup's small one did not."""
    if not (events := sys.modules.get("numba.core.event")):
        return sample()
    with events.install_recorder("numba:compile") as recorder:
        first = sample()
    return sample() if recorder.buffer else first


def _in_a_fork(work: Callable[[], Any]) -> Any:
    ours, theirs = Pipe()
    if not (child := os.fork()):
        try:
            theirs.send(_outcome(work))
        finally:
            os._exit(0)
    theirs.close()
    try:
        succeeded, answer = ours.recv()
    except EOFError:
        succeeded, answer = False, "the process died"
    os.waitpid(child, 0)
    if not succeeded:
        raise RuntimeError(answer)
    return answer


def _dotted(file: str, function: str) -> str:
    """Return a function's dotted name, which does not depend on where a commit's package is."""
    _, is_ours, inside = file.rpartition("/moea/")
    module = f"moea/{inside}" if is_ours and "site-packages" not in inside else file.rpartition("site-packages/")[2]
    return function if file == "~" else f"{module.removesuffix('.py').strip('/').replace('/', '.')}.{function}"
