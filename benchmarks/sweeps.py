"""Whole runs of every algorithm, and of NSGA-II with every sorter, by population and by generations."""

import functools
import os
from pathlib import Path
from typing import Any

from ._in_advance import measured_in_advance
from ._instructions import instructions_of
from ._names import ALGORITHMS, ALGORITHMS_WITH_A_SORTER, SORTERS, SORTERS_OF_TWO_OBJECTIVES
from ._registries import Uses, compile_loop, compiled_argument, import_or_skip, require, using
from ._tiers import in_the_full_suite

SWEEP = [200, 400, 600, 800, 1000]
VARIANTS = [*ALGORITHMS, *(f"nsga2/{sorter}" for sorter in SORTERS)]
_FOR_THREE_OBJECTIVES = [variant for variant in VARIANTS if variant.partition("/")[2] not in SORTERS_OF_TWO_OBJECTIVES]
_OF_THE_BNSA_PAPER = ["nsga2/fnsa", "nsga2/apns", "nsga2/nsto", "nsga2/bnsa"]
_COUNTED_WHILE_TIMED = [variant for variant in VARIANTS if variant not in ALGORITHMS_WITH_A_SORTER]
_WITH_INSTRUCTIONS = ("nsga2", "st-nsga2", "hsnsga2", "adaptive-nsga2")  # the baseline, and the source papers' own
_STEADY_STATE = ("moead", "moeadd", "sms-emoa")  # which would go back to Python for every child


@functools.cache
def _compiled(variant: str, in_its_loop: bool) -> tuple[Any, Any]:
    """Compile the variant, and return the algorithm to time and the one to count comparisons with."""
    name, _, sorter = variant.partition("/")
    require("moea.algorithms", name)
    require("moea.sorting", sorter or "jensen")
    get, minimize = import_or_skip("moea.algorithms", "get"), import_or_skip("moea", "minimize")
    timed = counted = get(name, sorter=sorter) if sorter else get(name)
    if not sorter and hasattr(timed, "sorter"):  # its default sorter does not count
        counted = get(name, sorter="jensen")
    if in_its_loop:
        compile_loop("zdt1", timed)
    # This run fills every archive, so that all kernels load.
    minimize("sch", timed, pop_size=4, generations=100, seed=0, **compiled_argument(False))
    return timed, counted


@functools.cache
def _warm_up(variant: str, problem: str, pop_size: int, in_its_loop: bool, process: int = 0) -> None:
    """Make a run that is just long enough to enter the compiled loop, once for each `process` that is named."""
    algorithm, _ = _compiled(variant, in_its_loop)
    budget = {"pop_size": pop_size, "generations": 2 if variant in _STEADY_STATE else 6}
    import_or_skip("moea", "minimize")(problem, algorithm, seed=0, **budget, **compiled_argument(in_its_loop))


class _Runs:
    number, repeat, rounds, warmup_time, min_run_count = 1, (1, 3, 0.05), 1, 0, 1
    param_names: tuple[str, ...]
    problem, generations, in_its_loop = "zdt1", SWEEP[0], True

    def _named(self, parameters: tuple[Any, ...]) -> dict[str, Any]:
        defaults = {"pop_size": SWEEP[0], "generations": self.generations}
        return defaults | dict(zip(self.param_names, parameters, strict=True))

    def uses(self, *parameters: Any) -> Uses:
        return using("optimizer", algorithm=self._named(parameters)["algorithm"].partition("/")[0])

    def setup_cache(self) -> None:
        """Have asv run all these cases in one temporary folder, in which a timed run leaves its count."""

    def setup(self, *parameters: Any) -> None:
        budget = self._named(parameters)
        variant = budget.pop("algorithm")
        self.timed, self.counted = _compiled(variant, self.in_its_loop)
        # Kernels are chosen by the size, and a process that has just been forked has yet to copy its memory.
        _warm_up(variant, self.problem, budget["pop_size"], self.in_its_loop)
        _warm_up(variant, self.problem, 100, self.in_its_loop, os.getpid())
        problem = import_or_skip("moea.problems", "get")(self.problem)
        self.run = functools.partial(
            import_or_skip("moea", "minimize"), problem, seed=1, **budget, **compiled_argument(self.in_its_loop)
        )
        self.comparisons: int | None = None
        self.count_file = Path(" ".join(map(str, [variant.replace("/", " "), self.problem, *budget.values()])))

    def time_run(self, *parameters: Any) -> None:
        self.comparisons = self.run(self.timed).comparisons

    def teardown(self, *parameters: Any) -> None:
        if getattr(self, "comparisons", None):
            self.count_file.write_text(str(self.comparisons))

    def track_comparisons(self, *parameters: Any) -> float:
        """Take the timed run's count, or else make the same run without its loop, which would need compiling again."""
        if self.count_file.exists():
            return int(self.count_file.read_text())
        if not self.run(self.counted, pop_size=12, generations=1, **compiled_argument(False)).comparisons:
            return float("nan")
        return self.run(self.counted, **compiled_argument(False)).comparisons

    time_run.version, track_comparisons.version = "3", "2"
    track_comparisons.unit = "comparisons"


@in_the_full_suite
class Stepped(_Runs):
    """The smallest size, with the kernels called from Python, as in a first run or one with a user's part."""

    params, param_names = ([variant for variant in VARIANTS if variant not in _STEADY_STATE],), ("algorithm",)
    in_its_loop = False


class _Sweep(_Runs):
    track_comparisons = measured_in_advance(_Runs.track_comparisons, except_for=_COUNTED_WHILE_TIMED)


class _SweepWithInstructions(_Sweep):
    _uncounted = ((name, size) for name in VARIANTS for size in SWEEP if name.split("/")[0] not in _WITH_INSTRUCTIONS)
    track_instructions = in_the_full_suite(instructions_of(_Runs.time_run, skipping=_uncounted))


class ByPopulation(_SweepWithInstructions):
    params, param_names = (VARIANTS, SWEEP), ("algorithm", "pop_size")


class ByGenerations(_SweepWithInstructions):
    params, param_names = (VARIANTS, SWEEP), ("algorithm", "generations")


class ByPopulationOnDTLZ2(_Sweep):
    """Three objectives. The runs are shorter, since some algorithms take many times as long for a generation."""

    params, param_names = (_FOR_THREE_OBJECTIVES, SWEEP), ("algorithm", "pop_size")
    problem, generations = "dtlz2", 40


@in_the_full_suite
class GridOfSorters(_Runs):
    """The sorter is the last parameter, so that the times which are compared are taken one after another."""

    params, param_names = (SWEEP, SWEEP, _OF_THE_BNSA_PAPER), ("pop_size", "generations", "algorithm")


if os.environ.get("MOEA_BENCH_GRID"):

    class Grid(_Sweep):
        params, param_names = (VARIANTS, SWEEP, SWEEP), ("algorithm", "pop_size", "generations")
