"""The adaptive NSGA-II of Wang, Xu and Guo, section 2."""

import functools
from dataclasses import dataclass

from moea.algorithms.steps import (
    breed,
    check_sizes,
    crossover_option,
    crowded_tournament,
    fill_by_fronts,
    in_pairs,
    mutation_option,
    sort_into_fronts,
    sorter_option,
    tournament_option,
    truncates_by_distance,
    truncation_option,
    variation_option,
)
from moea.compiler import rows_of
from moea.core import PROBABILITY, Algorithm, Floats, Population, Run, compilable, option, real_number
from moea.diversity import TruncationChoice
from moea.sorting import SorterChoice
from moea.variation import adaptive_rates


@compilable
@dataclass(frozen=True, kw_only=True)
class AdaptiveNSGA2(Algorithm):
    """NSGA-II with rates and indices set per individual (Wang, Xu and Guo; eqs. 2-3 are ours)."""

    name = "adaptive-nsga2"
    has_a_schedule = True
    reconstructed = True

    sorter: SorterChoice = sorter_option()
    truncation: TruncationChoice = truncation_option()
    tournament: str = tournament_option("shuffle")
    variation: str = variation_option(or_function=False)
    crossover: str | None = crossover_option(or_function=False)
    mutation: str | None = mutation_option(or_function=False)
    stage_split: float = option(0.382, functools.partial(real_number, low=0, high=0.5))  # eq. 1's alpha
    mutation_decay: float = option(0.5, PROBABILITY)  # c
    beta: float = option(0.4, PROBABILITY)
    diversity_threshold: float = option(1.5, functools.partial(real_number, low=1, high=2))  # eq. 4's alpha

    def start(self, P: Population, run: Run) -> Population:
        return self.survive(P[:0], P, run)

    def offspring(self, P: Population, run: Run) -> Floats:
        parents = crowded_tournament(P, in_pairs(run.pop_size), run.rng, self.parts.tournament)
        rates = adaptive_rates(
            t=run.generation,
            T=run.generations,
            n_var=len(run.lower),
            i_rank=rows_of(P.rank, parents) + 1,
            R=int(P.rank.max()) + 1,
            r=P.n_non_dominated,
            N=run.pop_size,
            stage_split=self.stage_split,
            beta=self.beta,
            mutation_decay=self.mutation_decay,
            diversity_threshold=self.diversity_threshold,
        )
        return breed(P, parents, self.parts.variation, rates, run)[: run.pop_size]

    def survive(self, P: Population, Q: Population, run: Run) -> Population:
        R = P + Q
        ranks = sort_into_fronts(R, run.pop_size, run, self.parts.sorter)
        return fill_by_fronts(R, ranks, run.pop_size, self.parts.truncation, self.normalize, run.penalty_thresholds)

    def check(self, pop_size: int, n_obj: int | None) -> None:
        check_sizes(self, 2 * pop_size, n_obj)

    def measures_distances(self) -> bool:
        return truncates_by_distance(self)
