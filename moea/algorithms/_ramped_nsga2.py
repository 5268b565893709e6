"""The second rival of Wang, Xu and Guo's adaptive NSGA-II."""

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
from moea.core import NOT_NEGATIVE, PROBABILITY, Floats, Population, Run, compilable, option, optional
from moea.variation import distribution_index, per_gene, same_rates


@compilable
@dataclass(frozen=True, kw_only=True)
class RampedNSGA2(NSGA2Survival):
    """NSGA-II with the mutation index rising from 1 to 30 (Wang, Xu and Guo's second rival)."""

    name = "ramped-nsga2"
    has_a_schedule = True

    tournament: str = tournament_option("shuffle")
    variation: str = variation_option(or_function=False)
    crossover: str | None = crossover_option(or_function=False)
    mutation: str | None = mutation_option(or_function=False)
    crossover_rate: float = option(0.9, PROBABILITY)
    mutation_rate: float | None = option(None, optional(PROBABILITY))
    crossover_index: float = option(20.0, NOT_NEGATIVE)

    def offspring(self, P: Population, run: Run) -> Floats:
        parents = crowded_tournament(P, in_pairs(run.pop_size), run.rng, self.parts.tournament)
        pm = per_gene(self.mutation_rate, len(run.lower))
        eta_m = distribution_index(run.generation, run.generations)
        rates = same_rates(len(parents), self.crossover_rate, pm, self.crossover_index, eta_m)
        return breed(P, parents, self.parts.variation, rates, run)[: run.pop_size]
