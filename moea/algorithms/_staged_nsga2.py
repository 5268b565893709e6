"""The first rival of Wang, Xu and Guo's adaptive NSGA-II, reconstructed from their description."""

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
from moea.core import NOT_NEGATIVE, PROBABILITY, Algorithm, Floats, Population, Run, compilable, option, real_number
from moea.diversity import TruncationChoice
from moea.sorting import SorterChoice
from moea.variation import staged_rates


@compilable
@dataclass(frozen=True, kw_only=True)
class StagedNSGA2(Algorithm):
    """NSGA-II with rates that step down in three stages (after Wang, Xu and Guo's first rival)."""

    name = "staged-nsga2"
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
    crossover_index: float = option(20.0, NOT_NEGATIVE)
    mutation_index: float = option(20.0, NOT_NEGATIVE)

    def start(self, P: Population, run: Run) -> Population:
        return self.survive(P[:0], P, run)

    def offspring(self, P: Population, run: Run) -> Floats:
        parents = crowded_tournament(P, in_pairs(run.pop_size), run.rng, self.parts.tournament)
        rates = staged_rates(
            t=run.generation,
            T=run.generations,
            n_var=len(run.lower),
            n_parents=len(parents),
            stage_split=self.stage_split,
            mutation_decay=self.mutation_decay,
            eta_c=self.crossover_index,
            eta_m=self.mutation_index,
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
