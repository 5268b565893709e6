"""The base of the variants of NSGA-II that change only how offspring are bred."""

from dataclasses import dataclass

from moea.algorithms.steps import (
    check_sizes,
    fill_by_fronts,
    sort_into_fronts,
    sorter_option,
    truncates_by_distance,
    truncation_option,
)
from moea.core import Algorithm, Population, Run
from moea.diversity import TruncationChoice
from moea.sorting import SorterChoice


@dataclass(frozen=True, kw_only=True)
class NSGA2Survival(Algorithm):
    """NSGA-II's elitist survival, without its options for variation. A subclass defines `offspring`."""

    sorter: SorterChoice = sorter_option()
    truncation: TruncationChoice = truncation_option()

    def start(self, P: Population, run: Run) -> Population:
        return self.survive(P[:0], P, run)

    def survive(self, P: Population, Q: Population, run: Run) -> Population:
        R = P + Q
        ranks = sort_into_fronts(R, run.pop_size, run, self.parts.sorter)
        return fill_by_fronts(R, ranks, run.pop_size, self.parts.truncation, self.normalize, run.penalty_thresholds)

    def check(self, pop_size: int, n_obj: int | None) -> None:
        check_sizes(self, 2 * pop_size, n_obj)

    def measures_distances(self) -> bool:
        return truncates_by_distance(self)
