"""The second rival of Wang, Xu and Guo's adaptive NSGA-II."""

from dataclasses import dataclass

from moea.algorithms._scheduled_nsga2 import ScheduledNSGA2
from moea.core import NOT_NEGATIVE, PROBABILITY, Ints, Population, Run, compilable, option, optional
from moea.variation import Rates, distribution_index, per_gene, same_rates


@compilable
@dataclass(frozen=True, kw_only=True)
class RampedNSGA2(ScheduledNSGA2):
    """NSGA-II with the mutation index rising from 1 to 30 (Wang, Xu and Guo's second rival)."""

    name = "ramped-nsga2"

    crossover_rate: float = option(0.9, PROBABILITY)
    mutation_rate: float | None = option(None, optional(PROBABILITY))
    crossover_index: float = option(20.0, NOT_NEGATIVE)

    def rates(self, P: Population, parents: Ints, run: Run) -> Rates:
        pm = per_gene(self.mutation_rate, len(run.lower))
        eta_m = distribution_index(run.generation, run.generations)
        return same_rates(len(parents), self.crossover_rate, pm, self.crossover_index, eta_m)
