"""SMS-EMOA (Beume, Naujoks and Emmerich 2007) in its basic form, where each step adds a child and removes a point."""

from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from moea.algorithms.steps import GeneticAlgorithm, breed_one, fixed_rates, ranks_with_newcomer, worst_front
from moea.compiler import Part, rows_of, stacked
from moea.core import PROBABILITY, Floats, InputError, Population, Run, compilable, option
from moea.diversity import least_contributor_of_many, least_contributor_of_two, unit_range

MAX_OBJECTIVES = 5


def _least_contributor(n_points: int, n_obj: int) -> Any:
    return least_contributor_of_two if n_obj == 2 else least_contributor_of_many


_LEAST_CONTRIBUTOR = Part(lambda F: _least_contributor(*F.shape)(F), "matrix", _least_contributor)


@compilable
@dataclass(frozen=True, kw_only=True)
class SMSEMOA(GeneticAlgorithm):
    """Drops the point of the worst front that adds the least hypervolume (Beume et al. 2007).

    With two objectives the front's ends are kept; with more, the reference point lies 1 beyond its worst values.
    """

    name = "sms-emoa"
    fixed_parts: ClassVar = {"least_contributor": _LEAST_CONTRIBUTOR}

    crossover_rate: float = option(1.0, PROBABILITY)

    def start(self, P: Population, run: Run) -> Population:
        ranked = P[:]  # crowding plays no part, and would go out of date
        ranked.rank = P.rank
        return ranked

    def offspring(self, P: Population, run: Run) -> Floats:
        parents = int(run.rng.random() * len(P)), int(run.rng.random() * len(P))
        return breed_one(P, parents, self.parts.variation, fixed_rates(self, 2, run), run)

    def survive(self, P: Population, Q: Population, run: Run) -> Population:
        # Reduce: the fronts of P and the child, which is the last row of F.
        F, violation = stacked(P.F, Q.F), stacked(P.violation, Q.violation)
        ranks = ranks_with_newcomer(F, violation, P.rank)
        worst = worst_front(ranks)
        loser = worst[0]  # the only one, or the first of several with the same violation
        if len(worst) > 1 and violation[loser] == 0:
            front = rows_of(F, worst)
            front = unit_range(front, front, run.penalty_thresholds) if self.normalize else front
            loser = worst[self.parts.least_contributor(front)]
        # The child takes the loser's row. No rank changes, since the loser dominated nothing.
        if loser < len(P):
            P.overwrite(np.full(1, loser), Q)
            ranks[loser] = ranks[-1]
        P.rank = ranks[:-1]
        return P

    def check(self, pop_size: int, n_obj: int | None) -> None:
        if n_obj is not None and not 2 <= n_obj <= MAX_OBJECTIVES:
            raise InputError(
                f"sms-emoa takes 2 to {MAX_OBJECTIVES} objectives, not {n_obj}: the cost of exact hypervolume "
                "contributions grows exponentially with them; use 'nsga3', 'rvea' or 'moead'"
            )
