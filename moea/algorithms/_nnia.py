"""The non-dominated neighbour immune algorithm (Gong, Jiao, Du and Bo 2008)."""

from dataclasses import dataclass

import numpy as np

from moea.algorithms.steps import GeneticAlgorithm, breed, check_sizes, fixed_rates, non_dominated, sorter_option
from moea.compiler import kernel, rows_of
from moea.core import COUNT, Floats, Ints, Population, Run, compilable, option, optional
from moea.diversity import crowding, truncate_by_crowding
from moea.sorting import SorterChoice, argsort


@compilable
@dataclass(frozen=True, kw_only=True)
class NNIA(GeneticAlgorithm):
    """Clones the least crowded non-dominated points (Gong et al. 2008).

    Parameters
    ----------
    active : int
        The number of points that are cloned.
    clones : int, optional
        The number of points that each generation evaluates. The default is the population size.
    """

    name = "nnia"

    active: int = option(20, COUNT)
    clones: int | None = option(None, optional(COUNT))
    sorter: SorterChoice = sorter_option()

    def start(self, P: Population, run: Run) -> Population:
        return self.survive(P[:0], P, run)

    def offspring(self, P: Population, run: Run) -> Floats:
        active = truncate_by_crowding(P.F, min(self.active, len(P)))
        counts = clone_counts(crowding(rows_of(P.F, active)), run.generation_size)
        mates = run.rng.integers(0, len(active), run.generation_size)
        parents = rows_of(active, _clones_with_mates(counts, mates))
        rates = fixed_rates(self, len(parents), run)
        return breed(P, parents, self.parts.variation, rates, run)[::2].copy()  # of each pair, the clone's child

    def survive(self, P: Population, Q: Population, run: Run) -> Population:
        dominant = non_dominated(P + Q, run, self.parts.sorter)
        return dominant.take(truncate_by_crowding(dominant.F, run.pop_size))

    def generation_size(self, pop_size: int) -> int:
        return self.clones or pop_size

    def check(self, pop_size: int, n_obj: int | None) -> None:
        check_sizes(self, 2 * pop_size, n_obj)

    def measures_distances(self) -> bool:
        return False


@kernel
def clone_counts(distance: Floats, total: int) -> Ints:
    """Divide `total` clones among the points in proportion to their crowding distances, by largest remainder.

    An infinite distance counts as twice the largest finite one.
    """
    n = len(distance)
    largest = 0.0
    for value in distance:
        largest = max(largest, value if value < np.inf else 0.0)
    weight, all_weight = np.empty(n), 0.0
    for k in range(n):
        weight[k] = distance[k] if distance[k] < np.inf else 2 * largest if largest > 0 else 1.0
        all_weight += weight[k]
    counts, shortfall = np.empty(n, np.int64), np.empty(n)
    left = total
    for k in range(n):
        share = total * weight[k] / all_weight if all_weight > 0 else total / n
        counts[k] = int(share)
        shortfall[k] = counts[k] - share
        left -= counts[k]
    for k in argsort(shortfall)[:left]:
        counts[k] += 1
    return counts


@kernel
def _clones_with_mates(counts: Ints, mates: Ints) -> Ints:
    """Return pairs of parents: each point as often as it is cloned, with a mate after each clone."""
    parents = np.empty(2 * len(mates), np.int64)
    clone = 0
    for point in range(len(counts)):
        for _ in range(counts[point]):
            parents[2 * clone] = point
            parents[2 * clone + 1] = mates[clone]
            clone += 1
    return parents
