"""The first rival of Wang, Xu and Guo's adaptive NSGA-II, reconstructed from their description."""

import functools
from dataclasses import dataclass

from moea.algorithms._nsga2_survival import NSGA2Survival
from moea.algorithms.steps import (
    breed,
    crossover_option,
    crowded_tournament,
    in_pairs,
    mutation_option,
    tournament_option,
    variation_option,
)
from moea.core import NOT_NEGATIVE, PROBABILITY, Floats, Population, Run, compilable, option, real_number
from moea.variation import staged_rates


@compilable
@dataclass(frozen=True, kw_only=True)
class StagedNSGA2(NSGA2Survival):
    """NSGA-II with rates that step down in three stages (after Wang, Xu and Guo's first rival)."""

    name = "staged-nsga2"
    has_a_schedule = True
    reconstructed = True

    tournament: str = tournament_option("shuffle")
    variation: str = variation_option(or_function=False)
    crossover: str | None = crossover_option(or_function=False)
    mutation: str | None = mutation_option(or_function=False)
    stage_split: float = option(0.382, functools.partial(real_number, low=0, high=0.5))  # eq. 1's alpha
    mutation_decay: float = option(0.5, PROBABILITY)  # c
    crossover_index: float = option(20.0, NOT_NEGATIVE)
    mutation_index: float = option(20.0, NOT_NEGATIVE)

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
