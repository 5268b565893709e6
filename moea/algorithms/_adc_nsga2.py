"""NSGA-II with average-distance clustering, reconstructed from summaries of Cui et al."""

from dataclasses import dataclass

import numpy as np

from moea.algorithms._nsga2 import NSGA2
from moea.algorithms.steps import breed, fixed_rates, in_pairs, operators_or_de
from moea.compiler import rows_of, stacked, step
from moea.core import COUNT, Floats, Ints, Population, Run, compilable, one_of, option
from moea.diversity import even_groups, unit_range
from moea.variation import VARIATIONS, VariationChoice
from moea.variation import crowded_tournament as tournament_winners


@compilable
@dataclass(frozen=True, kw_only=True)
class ADCNSGA2(NSGA2):
    """NSGA-II that mates within even clusters (after Cui et al. 2021).

    Tournaments and crossover stay inside a group, and the mean distance to the group's other members takes
    the place of crowding distance in them. Survival is NSGA-II's.
    """

    name = "adc-nsga2"
    reconstructed = True

    # It mates in pairs, so differential evolution is not among the choices.
    tournament_by: str = option("rank", one_of("rank"))
    variation: VariationChoice = option("sbx", one_of(*VARIATIONS, or_function=True), variation=operators_or_de)
    groups: int = option(5, COUNT)

    def offspring(self, P: Population, run: Run) -> Floats:
        F = unit_range(P.F, P.F, run.penalty_thresholds) if self.normalize else P.F
        n_groups = min(self.groups, run.pop_size // 2)
        parents = mate_within_groups(F, P.rank, n_groups, in_pairs(run.pop_size) // 2, run.rng, self.parts.tournament)
        rates = fixed_rates(self, len(parents), run)
        return breed(P, parents, self.parts.variation, rates, run)[: run.pop_size]

    def measures_distances(self) -> bool:
        return True


@step
def mate_within_groups(
    F: Floats, rank: Ints, n_groups: int, n_pairs: int, rng: np.random.Generator, replacement: bool
) -> Ints:
    """Return pairs of tournament winners, where both parents of a pair come from the same group."""
    members, starts, spread = even_groups(F, n_groups)
    # Whole pairs go to each group, in turn from a random one so that none is always short.
    first_served = rng.integers(0, n_groups)
    parents = np.empty(0, np.int64)
    for group in range(n_groups):
        turn = (group - first_served) % n_groups
        share = (turn + 1) * n_pairs // n_groups - turn * n_pairs // n_groups
        rows = members[starts[group] : starts[group + 1]]
        winners = tournament_winners(rows_of(rank, rows), rows_of(spread, rows), rng.random(4 * share), replacement)
        parents = stacked(parents, rows_of(rows, winners))
    return parents
