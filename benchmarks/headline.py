"""The work behind the figures in docs/performance.md, at the sizes quoted there."""

import functools
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._inputs import front, zdt1_in_numpy
from ._instructions import instructions_of
from ._registries import Uses, compile_loop, import_or_skip, require, using
from ._tiers import IS_FULL, in_the_full_suite


class _Run(NamedTuple):
    algorithm: str
    problem: str = "zdt1"
    n_obj: int = 2
    pop_size: int = 100
    generations: int = 250


RUNS = {
    "NSGA-II, ZDT1, 100 x 250": _Run("nsga2"),
    "NSGA-II, ZDT1, 1000 x 250": _Run("nsga2", pop_size=1000),
    "NSGA-II, ZDT1, 10000 x 250": _Run("nsga2", pop_size=10_000),
    "NSGA-II, DTLZ2, 100 x 250": _Run("nsga2", "dtlz2", 3),
    "NSGA-II, ZDT1 in numpy, 100 x 250": _Run("nsga2", "numpy"),
    "SPEA2, ZDT1, 100 x 250": _Run("spea2"),
    "NSGA-III, DTLZ2 with 5 objectives, 212 x 350": _Run("nsga3", "dtlz2", 5, 212, 350),
    "MOEA/D, ZDT1, 100 x 250": _Run("moead"),
    "SMS-EMOA, ZDT1, 100 x 250": _Run("sms-emoa"),
}


class _Sort(NamedTuple):
    n_obj: int
    n: int
    one_front: bool = False
    needed: int | None = None
    inputs: int = 1  # small sorts are timed in batches, on different points so that no branch is learnt

    def __str__(self) -> str:
        details = [
            ", one front" if self.one_front else "",
            f", needed={self.needed}" if self.needed else "",
            f", {self.inputs} times" if self.inputs > 1 else "",
        ]
        return f"{self.n_obj} objectives, {self.n:,} points{''.join(details)}"


SORTS = {
    str(sort): sort
    for sort in (
        _Sort(2, 200, inputs=100),
        _Sort(2, 2000, inputs=10),
        _Sort(2, 1_000_000),
        _Sort(2, 10_000_000),
        _Sort(3, 20_000),
        _Sort(5, 2000, inputs=10),
        _Sort(5, 20_000),
        *(_Sort(n_obj, 20_000, one_front=True) for n_obj in (2, 3, 5)),
        *(_Sort(n_obj, 100_000, needed=needed) for n_obj in (2, 3, 5) for needed in (None, 1000)),
    )
}


_COUNTED_IN_THE_QUICK_SUITE = (
    "NSGA-II, ZDT1, 100 x 250",
    "NSGA-II, DTLZ2, 100 x 250",
    "SPEA2, ZDT1, 100 x 250",
    "MOEA/D, ZDT1, 100 x 250",
    "2 objectives, 2,000 points, 10 times",
    "5 objectives, 20,000 points, one front",
)
_UNCOUNTED = [] if IS_FULL else [(work,) for work in [*RUNS, *SORTS] if work not in _COUNTED_IN_THE_QUICK_SUITE]


class _Headline:
    number, repeat, rounds, warmup_time, min_run_count = 1, (1, 15, 0.25), 1, 0, 1


@functools.cache
def _compiled_run(work: str) -> Callable[[], Any]:
    run = RUNS[work]
    require("moea.algorithms", run.algorithm)
    if run.problem == "numpy":
        problem = import_or_skip("moea", "Problem")(zdt1_in_numpy, np.zeros(30), np.ones(30))
    else:
        problem = import_or_skip("moea.problems", "get")(run.problem, **({"n_obj": run.n_obj} if run.n_obj > 2 else {}))
    minimize = functools.partial(import_or_skip("moea", "minimize"), problem, run.algorithm, seed=1)
    compile_loop(problem, run.algorithm)
    minimize(pop_size=min(run.pop_size, 1000), generations=run.generations)
    return functools.partial(minimize, pop_size=run.pop_size, generations=run.generations)


class Runs(_Headline):
    params, param_names = (list(RUNS),), ("work",)

    def uses(self, work: str) -> Uses:
        return using("optimizer", algorithm=RUNS[work].algorithm)

    def setup(self, work: str) -> None:
        self.run = _compiled_run(work)

    def time_run(self, work: str) -> None:
        self.run()

    time_run.version = "1"
    track_instructions = instructions_of(time_run, skipping=_UNCOUNTED)


def _points(sort: _Sort, seed: int) -> NDArray[np.float64]:
    if sort.one_front:
        return front(sort.n, sort.n_obj, seed)
    return np.random.default_rng(seed).random((sort.n, sort.n_obj))


@functools.cache
def _compiled_rank(sort: _Sort) -> Callable[[NDArray[np.float64]], Any]:
    rank = functools.partial(import_or_skip("moea.sorting", "rank"), needed=sort.needed)
    rank(_points(sort._replace(n=min(sort.n, 200_000)), 0))  # `auto` chooses its kernels by the input
    return rank


class Ranks(_Headline):
    params, param_names = (list(SORTS),), ("work",)

    def uses(self, work: str) -> Uses:
        return using("sorting", sorter="auto")

    def setup(self, work: str) -> None:
        sort = SORTS[work]
        self.rank = _compiled_rank(sort)
        self.inputs = [_points(sort, seed) for seed in range(sort.inputs)]

    def time_rank(self, work: str) -> None:
        for F in self.inputs:
            self.rank(F)

    time_rank.version = "1"
    track_instructions = instructions_of(time_rank, skipping=_UNCOUNTED)


class SpanningTree(_Headline):
    params, param_names = (["spanning tree, halving 20,000 points"],), ("work",)

    def uses(self, work: str) -> Uses:
        return using("diversity", truncation="spanning-tree")

    def setup(self, work: str) -> None:
        require("moea.diversity", "spanning-tree")
        self.truncate, self.F = import_or_skip("moea.diversity", "truncate"), front(20_000, 3)
        self.truncate(self.F[:2000], 1000, "spanning-tree")

    def time_truncate(self, work: str) -> None:
        self.truncate(self.F, 10_000, "spanning-tree")

    time_truncate.version = "1"
    track_instructions = in_the_full_suite(instructions_of(time_truncate))
