"""The quality of each algorithm's fronts. asv takes lower values as better, so these are losses."""

import functools
import statistics
from typing import Any

from ._in_advance import measured_in_advance
from ._names import ALGORITHMS
from ._registries import Uses, compiled_argument, has_compiled_loop, import_or_skip, require, using


@functools.cache
def _fronts(algorithm: str, problem: str) -> list[Any]:
    return [
        import_or_skip("moea", "minimize")(
            problem, algorithm, seed=seed, **compiled_argument(has_compiled_loop(algorithm))
        ).F
        for seed in range(5)
    ]


def _mean(indicator: str, algorithm: str, problem: str) -> float:
    reference = import_or_skip("moea.problems", "get")(problem).pareto_front(1000)
    measure = import_or_skip("moea.indicators", indicator)
    return statistics.fmean(measure(F, reference) for F in _fronts(algorithm, problem))


class Quality:
    params, param_names = (ALGORITHMS, ["zdt1", "dtlz2"]), ("algorithm", "problem")

    def uses(self, algorithm: str, problem: str) -> Uses:
        return using("optimizer", "indicators", algorithm=algorithm)

    def setup(self, algorithm: str, problem: str) -> None:
        require("moea.algorithms", algorithm)

    @measured_in_advance
    def track_igd_plus(self, algorithm: str, problem: str) -> float:
        return _mean("igd_plus", algorithm, problem)

    @measured_in_advance
    def track_igd(self, algorithm: str, problem: str) -> float:
        """IGD+ hardly notices a front that has converged but is badly spread. This does."""
        return _mean("igd", algorithm, problem)

    track_igd_plus.version = track_igd.version = "1"
    track_igd_plus.unit, track_igd.unit = "IGD+", "IGD"
