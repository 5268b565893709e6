"""The adaptive NSGA-II of Wang, Xu and Guo, section 2."""

import functools
from dataclasses import dataclass

from moea.algorithms._scheduled_nsga2 import ScheduledNSGA2
from moea.compiler import rows_of
from moea.core import PROBABILITY, Ints, Population, Run, compilable, option, real_number
from moea.variation import Rates, adaptive_rates


@compilable
@dataclass(frozen=True, kw_only=True)
class AdaptiveNSGA2(ScheduledNSGA2):
    """NSGA-II with rates and indices set per individual (Wang, Xu and Guo; eqs. 2-3 are ours)."""

    name = "adaptive-nsga2"
    reconstructed = True

    stage_split: float = option(0.382, functools.partial(real_number, low=0, high=0.5))  # eq. 1's alpha
    mutation_decay: float = option(0.5, PROBABILITY)  # c
    beta: float = option(0.4, PROBABILITY)
    diversity_threshold: float = option(1.5, functools.partial(real_number, low=1, high=2))  # eq. 4's alpha

    def rates(self, P: Population, parents: Ints, run: Run) -> Rates:
        return adaptive_rates(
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
