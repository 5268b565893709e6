"""Clustered NSGA-II (Deb, Mohan and Mishra 2003), section 3.1."""

from dataclasses import dataclass

from moea.algorithms._nsga2 import NSGA2
from moea.algorithms.steps import fill_by_fronts, sort_into_fronts, truncation_option
from moea.core import Population, Run, compilable
from moea.diversity import TruncationChoice


@compilable
@dataclass(frozen=True, kw_only=True)
class ClusteredNSGA2(NSGA2):
    """NSGA-II with the last front cut by clustering (Deb, Mohan and Mishra 2003).

    Mating is NSGA-II's. The last front is merged into as many clusters as there is room for.
    """

    name = "c-nsga2"

    truncation: TruncationChoice = truncation_option(only="clustering")

    def survive(self, P: Population, Q: Population, run: Run) -> Population:
        R = P + Q
        ranks = sort_into_fronts(R, run.pop_size, run, self.parts.sorter)
        one_per_cluster = self.parts.truncation
        return fill_by_fronts(R, ranks, run.pop_size, one_per_cluster, self.normalize, run.penalty_thresholds)
