"""PESA-II (Corne, Jerram, Knowles and Oates 2001). Its archive is the population P."""

from dataclasses import dataclass

from moea.algorithms.steps import (
    GeneticAlgorithm,
    breed,
    check_sizes,
    fixed_rates,
    in_pairs,
    non_dominated,
    sorter_option,
)
from moea.core import COUNT, Floats, Population, Run, compilable, option
from moea.diversity import select_by_region, truncate_by_grid
from moea.sorting import SorterChoice


@compilable
@dataclass(frozen=True, kw_only=True)
class PESA2(GeneticAlgorithm):
    """Selects and truncates by the cells of a grid (Corne et al. 2001)."""

    name = "pesa2"

    divisions: int = option(10, COUNT)
    sorter: SorterChoice = sorter_option()

    def start(self, P: Population, run: Run) -> Population:
        return self.survive(P[:0], P, run)

    def offspring(self, P: Population, run: Run) -> Floats:
        parents = select_by_region(P.F, self.divisions, run.rng.random((in_pairs(run.pop_size), 3)))
        rates = fixed_rates(self, len(parents), run)
        return breed(P, parents, self.parts.variation, rates, run)[: run.pop_size]

    def survive(self, P: Population, Q: Population, run: Run) -> Population:
        archive = non_dominated(P + Q, run, self.parts.sorter)
        excess = max(len(archive) - run.pop_size, 0)
        return archive.take(truncate_by_grid(archive.F, self.divisions, run.rng.random((excess, 2))))

    def check(self, pop_size: int, n_obj: int | None) -> None:
        check_sizes(self, 2 * pop_size, n_obj)

    def measures_distances(self) -> bool:
        return False
