"""The base of the three variants of NSGA-II that Wang, Xu and Guo compare."""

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
from moea.core import Floats, Ints, Population, Run
from moea.variation import Rates


@dataclass(frozen=True, kw_only=True)
class ScheduledNSGA2(NSGA2Survival):
    """NSGA-II with rates that change during the run. A subclass defines `rates`.

    The operators can only be given by name, since a user's function would ignore the rates.
    """

    has_a_schedule = True

    tournament: str = tournament_option("shuffle")
    variation: str = variation_option(or_function=False)
    crossover: str | None = crossover_option(or_function=False)
    mutation: str | None = mutation_option(or_function=False)

    def rates(self, P: Population, parents: Ints, run: Run) -> Rates:
        """Return this generation's rates and distribution indices for the rows `parents` of P."""
        raise NotImplementedError

    def offspring(self, P: Population, run: Run) -> Floats:
        parents = crowded_tournament(P, in_pairs(run.pop_size), run.rng, self.parts.tournament)
        return breed(P, parents, self.parts.variation, self.rates(P, parents, run), run)[: run.pop_size]
