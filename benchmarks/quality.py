"""The quality of each algorithm's fronts. asv takes lower values as better, so these are losses."""

import functools
from typing import Any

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


class Quality:
    params, param_names = (ALGORITHMS, ["zdt1", "dtlz2"]), ("algorithm", "problem")

    def uses(self, algorithm: str, problem: str) -> Uses:
        return using("optimizer", "indicators", algorithm=algorithm)

    def setup(self, algorithm: str, problem: str) -> None:
        require("moea.algorithms", algorithm)
        self.reference = import_or_skip("moea.problems", "get")(problem).pareto_front(1000)
        self.fronts = _fronts(algorithm, problem)

    def mean(self, indicator: str) -> float:
        return sum(import_or_skip("moea.indicators", indicator)(F, self.reference) for F in self.fronts) / len(
            self.fronts
        )

    def track_igd_plus(self, algorithm: str, problem: str) -> float:
        return self.mean("igd_plus")

    def track_igd(self, algorithm: str, problem: str) -> float:
        """IGD+ hardly notices a front that has converged but is badly spread. This does."""
        return self.mean("igd")

    track_igd_plus.version = track_igd.version = "1"
    track_igd_plus.unit, track_igd.unit = "IGD+", "IGD"
