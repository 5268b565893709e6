"""The adaptive NSGA-II of Wang, Xu and Guo, section 2."""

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
from moea.compiler import rows_of
from moea.core import PROBABILITY, Floats, Population, Run, compilable, option, real_number
from moea.variation import adaptive_rates


@compilable
@dataclass(frozen=True, kw_only=True)
class AdaptiveNSGA2(NSGA2Survival):
    """NSGA-II with rates and indices set per individual (Wang, Xu and Guo; eqs. 2-3 are ours)."""

    name = "adaptive-nsga2"
    has_a_schedule = True
    reconstructed = True

    tournament: str = tournament_option("shuffle")
    variation: str = variation_option(or_function=False)
    crossover: str | None = crossover_option(or_function=False)
    mutation: str | None = mutation_option(or_function=False)
    stage_split: float = option(0.382, functools.partial(real_number, low=0, high=0.5))  # eq. 1's alpha
    mutation_decay: float = option(0.5, PROBABILITY)  # c
    beta: float = option(0.4, PROBABILITY)
    diversity_threshold: float = option(1.5, functools.partial(real_number, low=1, high=2))  # eq. 4's alpha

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
