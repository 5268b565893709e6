"""Whole runs on ZDT1: every algorithm, and NSGA-II with every sorter, by population and by generations."""

import functools
import os
from typing import Any

from ._instructions import instructions_of
from ._names import ALGORITHMS, SORTERS
from ._registries import Uses, compile_loop, looping, part, require, using

SWEEP = [200, 400, 600, 800, 1000]
VARIANTS = [*ALGORITHMS, *(f"nsga2/{sorter}" for sorter in SORTERS)]
_COUNTED = ("nsga2", "st-nsga2", "hsnsga2", "adaptive-nsga2")  # the baseline, and the source papers' own algorithms
_STEADY_STATE = ("moead", "sms-emoa")  # which would go back to Python for every child


@functools.cache
def _compiled(variant: str, in_its_loop: bool) -> tuple[Any, Any]:
    """The algorithm to time, and the one to count comparisons with."""
    name, _, sorter = variant.partition("/")
    require("moea.algorithms", name)
    require("moea.sorting", sorter or "ens")
    get, minimize = part("moea.algorithms", "get"), part("moea", "minimize")
    timed = counted = get(name, sorter=sorter) if sorter else get(name)
    if not sorter and hasattr(timed, "sorter"):  # its default sorter does not count
        counted = get(name, sorter="ens")
    if in_its_loop:
        compile_loop("zdt1", timed)
    # The first run fills every archive, so that all kernels load.
    minimize("sch", timed, pop_size=4, generations=100, seed=0, **looping(False))
    minimize("zdt1", timed, pop_size=100, generations=100, seed=0, **looping(in_its_loop))
    return timed, counted


class _Runs:
    number, repeat, rounds, warmup_time, min_run_count = 1, (1, 5, 0.3), 1, 0, 1
    param_names: tuple[str, ...]
    in_its_loop = True

    def uses(self, variant: str, *sizes: int) -> Uses:
        return using("optimizer", algorithm=variant.partition("/")[0])

    def setup(self, variant: str, *sizes: int) -> None:
        self.timed, self.counted = _compiled(variant, self.in_its_loop)
        budget = {"pop_size": SWEEP[0], "generations": SWEEP[0]} | dict(zip(self.param_names[1:], sizes, strict=True))
        problem = part("moea.problems", "get")("zdt1")
        self.run = functools.partial(part("moea", "minimize"), problem, seed=1, **budget, **looping(self.in_its_loop))

    def time_run(self, variant: str, *sizes: int) -> None:
        self.run(self.timed)

    def track_comparisons(self, variant: str, *sizes: int) -> float:
        """Without the loop, which a sorter that counts would need compiled again. The run is the same."""
        if not self.run(self.counted, pop_size=100, generations=1, **looping(False)).comparisons:
            return float("nan")
        return self.run(self.counted, **looping(False)).comparisons

    time_run.version, track_comparisons.version = "2", "1"
    track_comparisons.unit = "comparisons"


class Stepped(_Runs):
    """The first point, with the kernels called from Python: as a first run is, or one with a part of a user's."""

    params, param_names = ([variant for variant in VARIANTS if variant not in _STEADY_STATE],), ("algorithm",)
    in_its_loop = False


class _Sweep(_Runs):
    track_instructions = instructions_of(_Runs.time_run, lambda variant, size: variant.partition("/")[0] in _COUNTED)


class ByPopulation(_Sweep):
    params, param_names = (VARIANTS, SWEEP), ("algorithm", "pop_size")


class ByGenerations(_Sweep):
    params, param_names = (VARIANTS, SWEEP), ("algorithm", "generations")


if os.environ.get("MOEA_BENCH_GRID"):

    class Grid(_Runs):
        params, param_names = (VARIANTS, SWEEP, SWEEP), ("algorithm", "pop_size", "generations")
