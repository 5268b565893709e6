"""NSGA-II as it is in what appears to be a later program by MOEA/D's authors."""

import numpy as np

from moea.algorithms import NSGA2, fill_by_fronts, sort_into_fronts
from moea.algorithms.steps import breed, fixed_rates
from moea.core import Floats, Ints, Population, Run


class AuthorsNSGA2(NSGA2):
    """Tournaments by rank alone, one child for each pair, and crowding that is not normalised."""

    def offspring(self, P: Population, run: Run) -> Floats:
        first, second = run.rng.integers(len(P), size=(2, 2 * run.pop_size))
        parents = np.where(P.rank[first] < P.rank[second], first, second)
        return breed(P, parents, self.parts.variation, fixed_rates(self, len(parents), run), run)[::2]

    def survive(self, P: Population, Q: Population, run: Run) -> Population:
        R = P + Q
        return fill_by_fronts(R, sort_into_fronts(R, run.pop_size, run), run.pop_size, least_crowded_in_raw_units)


def least_crowded_in_raw_units(F: Floats, keep: int) -> Ints:
    distance = np.zeros(len(F))
    for values in F.T:
        order = np.argsort(values, kind="stable")
        distance[order[1:-1]] += values[order[2:]] - values[order[:-2]]
        distance[order[[0, -1]]] = np.inf
    return np.argsort(-distance, kind="stable")[:keep]
