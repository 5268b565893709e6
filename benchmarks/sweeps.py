"""Whole runs on ZDT1: every algorithm, and NSGA-II with every sorter, by population and by generations."""

import functools
import os
from typing import Any

from ._instructions import instructions_of
from ._names import ALGORITHMS, SORTERS
from ._registries import Uses, compile_loop, compiled_argument, import_or_skip, require, using

SWEEP = [200, 400, 600, 800, 1000]
VARIANTS = [*ALGORITHMS, *(f"nsga2/{sorter}" for sorter in SORTERS)]
_COUNTED = ("nsga2", "st-nsga2", "hsnsga2", "adaptive-nsga2")  # the baseline, and the source papers' own algorithms
_STEADY_STATE = ("moead", "moeadd", "sms-emoa")  # which would go back to Python for every child


@functools.cache
def _compiled(variant: str, in_its_loop: bool) -> tuple[Any, Any]:
    """Compile the variant, and return the algorithm to time and the one to count comparisons with."""
    name, _, sorter = variant.partition("/")
    require("moea.algorithms", name)
    require("moea.sorting", sorter or "ens")
    get, minimize = import_or_skip("moea.algorithms", "get"), import_or_skip("moea", "minimize")
    timed = counted = get(name, sorter=sorter) if sorter else get(name)
    if not sorter and hasattr(timed, "sorter"):  # its default sorter does not count
        counted = get(name, sorter="ens")
    if in_its_loop:
        compile_loop("zdt1", timed)
    # The first run fills every archive, so that all kernels load.
    minimize("sch", timed, pop_size=4, generations=100, seed=0, **compiled_argument(False))
    minimize("zdt1", timed, pop_size=100, generations=100, seed=0, **compiled_argument(in_its_loop))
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
        problem = import_or_skip("moea.problems", "get")("zdt1")
        self.run = functools.partial(
            import_or_skip("moea", "minimize"), problem, seed=1, **budget, **compiled_argument(self.in_its_loop)
        )

    def time_run(self, variant: str, *sizes: int) -> None:
        self.run(self.timed)

    def track_comparisons(self, variant: str, *sizes: int) -> float:
        """Count without the compiled loop, which gives the same run and would have to be compiled again."""
        if not self.run(self.counted, pop_size=100, generations=1, **compiled_argument(False)).comparisons:
            return float("nan")
        return self.run(self.counted, **compiled_argument(False)).comparisons

    time_run.version, track_comparisons.version = "2", "1"
    track_comparisons.unit = "comparisons"


class Stepped(_Runs):
    """The smallest size, with the kernels called from Python, as in a first run or one with a user's part."""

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
