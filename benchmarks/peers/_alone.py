"""Measures moea without peers, each time in a new process: large inputs, partial sorting, and start-up."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator

_MEASURE = """
import os, resource, tempfile, time, numpy as np, moea
from benchmarks._inputs import front
def uniform(n, n_obj):
    return np.random.default_rng(0).random((n, n_obj))
def peak():
    if os.path.exists("/proc/self/status"):  # ru_maxrss would start from the parent's peak
        return int(open("/proc/self/status").read().partition("VmHWM:")[2].split()[0]) / 2**10
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
n = 50; data = {data}; {call}
n = {n}; data = {data}
before, times = peak(), []
for _ in range(3):
    start = time.perf_counter(); made = {call}; times.append(time.perf_counter() - start)
print(min(times), peak() - before, {size})
"""
_CASES = [
    (
        "NSGA-II, ZDT1, population {n:,}",
        "None",
        "moea.minimize('zdt1', pop_size=n, seed=1, compiled=True)",
        (1000, 10_000),
    ),
    *(
        (
            f"{title}, DTLZ2, population {{n:,}}, 100 generations",
            "None",
            f"moea.minimize('dtlz2', '{name}', pop_size=n, generations=100, seed=1, compiled=True)",
            (105, 1035),  # whole lattices of directions
        )
        for title, name in (("NSGA-III", "nsga3"), ("RVEA", "rvea"), ("MOEA/D", "moead"))
    ),
    (
        "SMS-EMOA, ZDT1, population {n:,}, 100 generations",
        "None",
        "moea.minimize('zdt1', 'sms-emoa', pop_size=n, generations=100, seed=1, compiled=True)",
        (100, 1000),
    ),
    ("rank, 2 objectives, {n:,} points", "uniform(n, 2)", "moea.sorting.rank(data)", (10**6, 10**7)),
    (
        "spanning tree, halving {n:,} points",
        "front(n, 3)",
        "moea.diversity.truncate(data, n // 2, 'spanning-tree')",
        (20_000,),
    ),
    *(
        (
            f"rank, {n_obj} objectives, {{n:,}} points, needed={needed}",
            f"uniform(n, {n_obj})",
            f"moea.sorting.rank(data, needed={needed})",
            (100_000,),
        )
        for n_obj in (2, 3, 5)
        for needed in (None, 1000)
    ),
]


_KEEPING = {
    "nothing": "",
    "archive": "archive=True",
    "archive, with a callback": "archive=True, callback=lambda result: None",
    "archive, with a callback that reads F": "archive=True, callback=lambda result: len(result.F)",
    "log": "log=(log := f'{data.name}/{time.time()}')",
}
_ARCHIVES_AND_LOGS = [  # the problem, its objectives, the algorithm, and what the run keeps
    ("zdt1", 2, "nsga2", "nothing"),
    ("zdt1", 2, "nsga2", "archive"),
    ("zdt1", 2, "nsga2", "archive, with a callback"),
    ("zdt1", 2, "nsga2", "archive, with a callback that reads F"),
    ("dtlz2", 3, "nsga2", "archive"),
    ("dtlz2", 5, "nsga3", "archive"),
    ("zdt1", 2, "moead", "archive"),
    ("zdt1", 2, "nsga2", "log"),
]


def _measured(data: str, call: str, n: int, size: str = "0") -> tuple[str, str, int]:
    """Return the time, the memory, and the value of `size`, an expression in the call's result `made`."""
    for count in (min(n, 2000), n):  # the first compiles
        program = _MEASURE.format(data=data, call=call, n=count, size=size)
        seconds, megabytes, amount = map(float, subprocess.check_output([sys.executable, "-c", program]).split())
    return f"{1000 * seconds:,.0f} ms", f"{megabytes:,.0f} MB", int(amount)


def growth() -> Iterator[list[str]]:
    for work, data, call, sizes in _CASES:
        for n in sizes:
            yield [work.format(n=n), *_measured(data, call, n)[:2]]


def archives_and_logs() -> Iterator[list[str]]:
    """Yield the cost of an archive or a log, without the compiled loop, at the usual budget and ten times that."""
    for name, n_obj, algorithm, kept in _ARCHIVES_AND_LOGS:
        problem = repr(name) if n_obj == 2 else f"moea.problems.get({name!r}, n_obj={n_obj})"
        call = f"moea.minimize({problem}, {algorithm!r}, generations=n, seed=1, compiled=False, {_KEEPING[kept]})"
        size = "os.path.getsize(log)" if kept == "log" else "len(made.F)"
        cells = [f"{algorithm}, {name}, {n_obj} objectives", kept]
        for generations in (250, 2500):
            seconds, memory, amount = _measured("tempfile.TemporaryDirectory()", call, generations, size)
            cells += [f"{amount / 2**20:,.1f} MB" if kept == "log" else f"{amount:,} points", seconds, memory]
        yield cells


def _seconds(*arguments: str, **environment: str) -> float:
    start = time.perf_counter()
    command = [sys.executable, "-m", "moea", *arguments]
    subprocess.run(command, capture_output=True, check=True, env=os.environ | environment)
    return time.perf_counter() - start


def startup_times() -> Iterator[list[str]]:
    yield ["moea --help", f"{statistics.median(_seconds('--help') for _ in range(5)):.2f} s"]
    yield ["moea run zdt1, the first time ever, on one core", f"{_first_time():.1f} s"]


def first_time() -> list[str]:
    return ["The same on all cores", f"{statistics.median(_first_time() for _ in range(3)):.1f} s"]


def _first_time() -> float:
    with tempfile.TemporaryDirectory() as empty:
        return _seconds("run", "zdt1", NUMBA_CACHE_DIR=empty)
