"""The first rival of Wang, Xu and Guo's adaptive NSGA-II, reconstructed from their description."""

import functools
from dataclasses import dataclass

from moea.algorithms._scheduled_nsga2 import ScheduledNSGA2
from moea.core import NOT_NEGATIVE, PROBABILITY, Ints, Population, Run, compilable, option, real_number
from moea.variation import Rates, staged_rates


@compilable
@dataclass(frozen=True, kw_only=True)
class StagedNSGA2(ScheduledNSGA2):
    """NSGA-II with rates that step down in three stages (after Wang, Xu and Guo's first rival)."""

    name = "staged-nsga2"
    reconstructed = True

    stage_split: float = option(0.382, functools.partial(real_number, low=0, high=0.5))  # eq. 1's alpha
    mutation_decay: float = option(0.5, PROBABILITY)  # c
    crossover_index: float = option(20.0, NOT_NEGATIVE)
    mutation_index: float = option(20.0, NOT_NEGATIVE)

    def rates(self, P: Population, parents: Ints, run: Run) -> Rates:
        return staged_rates(
            t=run.generation,
            T=run.generations,
            n_var=len(run.lower),
            n_parents=len(parents),
            stage_split=self.stage_split,
            mutation_decay=self.mutation_decay,
            eta_c=self.crossover_index,
            eta_m=self.mutation_index,
        )
