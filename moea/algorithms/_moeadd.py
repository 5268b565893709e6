"""MOEA/DD (Li, Deb, Zhang and Kwong 2015), section III, with the constraint handling of its section VI."""

import functools
from dataclasses import dataclass

import numpy as np

from moea.algorithms.steps import (
    Directions,
    GeneticAlgorithm,
    breed_one,
    check_directions,
    directions_for,
    directions_option,
    divisions_option,
    feasible_rows,
    fixed_rates,
    form_option,
    nearest_weights,
    pbi,
    population_for,
    ranks_with_newcomer,
    rerank_without,
    two_different,
)
from moea.compiler import kernel, record, rows_of, stacked, step
from moea.core import NOT_NEGATIVE, PROBABILITY, Floats, Ints, Population, Run, compilable, option, whole_number
from moea.diversity import (
    Divisions,
    extents,
    has_a_penalty,
    ideal_of,
    lower_ideal,
    nearest_directions,
    translated,
    unit_vectors,
    without_penalties,
)


@record
@dataclass
class Subregions:
    """The state of MOEA/DD. The non-domination levels are in `P.rank`."""

    weights: Floats  # W, a row of length 1 for each subregion
    neighbours: Ints  # E(i)
    region: Ints  # the subregion of each member of P
    ideal: Floats  # z*
    units: Floats  # of each objective, which are 1 unless the run normalises
    turn: int  # i, the weight vector that bred last
    _fixed = ("weights", "neighbours", "ideal")


@compilable
@dataclass(frozen=True, kw_only=True)
class MOEADD(GeneticAlgorithm):
    """Adds a child, and removes a point by dominance and by the crowding of subregions (Li et al. 2015).

    Parameters
    ----------
    divisions, directions : optional
        The weight vectors, as the divisions of a lattice or as your own rows.
    neighbours : int
        T, the size of a neighbourhood.
    neighbour_mating : float
        delta, the probability that parents come from the neighbourhood.
    theta : float
        The penalty of PBI.
    form : {"paper", "platemo"}
        PlatEMO sees angles from 0 and not from the ideal point, gives the first population its subregions by angle and
        not at random, and may pair a parent with itself.
    """

    name = "moeadd"

    divisions: Divisions | None = divisions_option()
    directions: Directions | None = directions_option()
    neighbours: int = option(20, functools.partial(whole_number, minimum=2))
    neighbour_mating: float = option(0.9, PROBABILITY)
    theta: float = option(5.0, NOT_NEGATIVE)
    form: str = form_option()
    crossover_rate: float = option(1.0, PROBABILITY)
    crossover_index: float = option(30.0, NOT_NEGATIVE)

    def start(self, P: Population, run: Run) -> Population:
        # Algorithm 2. The points are random, so their order is a random association.
        W, M = directions_for(self, run.pop_size, P.F.shape[1]), P.F.shape[1]
        z = ideal_of(without_penalties(P.F[P.violation == 0] if self.normalize else P.F, run.penalty_thresholds))
        E = nearest_weights(W, min(self.neighbours, len(W)))
        run.state = Subregions(unit_vectors(W)[0], E, np.arange(len(P)) % len(W), z, np.ones(M), -1)
        if self.parts.is_platemo or run.n_given:
            run.state.region = subregions_of(P.F, run.state, self.parts.is_platemo and not self.normalize)
        return P.ranked(np.arange(len(P)), P.rank, P.violation[:0], 0)

    def offspring(self, P: Population, run: Run) -> Floats:
        state = run.state
        i = state.turn = (state.turn + 1) % len(state.weights)
        if self.normalize and i == 0:
            rescale(state, P, run)
        # Algorithms 3 and 8: parents from the neighbouring subregions, by tournaments on the violation.
        pool = members_of(state.neighbours[i], state.region, len(state.weights))
        if len(pool) < 2 or run.rng.random() >= self.neighbour_mating:
            pool = np.arange(len(P))
        a, b = two_different(pool, run.rng)
        if self.parts.is_platemo:
            b = pool[int(run.rng.random() * len(pool))]
        if P.violation[a] > 0 or P.violation[b] > 0:
            c, d = two_different(pool, run.rng)
            a, b = c if P.violation[c] < P.violation[a] else a, d if P.violation[d] < P.violation[b] else b
        return breed_one(P, (a, b), self.parts.variation, fixed_rates(self, 2, run), run)

    def survive(self, P: Population, Q: Population, run: Run) -> Population:
        state = run.state
        if not (self.normalize and (Q.violation[0] > 0 or has_a_penalty(Q.F, 0, run.penalty_thresholds))):
            lower_ideal(state.ideal, Q.F)
        # Algorithm 4, lines 1-3: the child is the last row of the hybrid population.
        F, violation = stacked(P.F, Q.F), stacked(P.violation, Q.violation)
        region = stacked(state.region, subregions_of(Q.F, state, self.parts.is_platemo and not self.normalize))
        ranks = ranks_with_newcomer(F, violation, P.rank)
        # Lines 4-25, and algorithm 7.
        loser = worst_point(F, violation, ranks, region, state.weights, state.ideal, state.units, self.theta)
        # Line 26. The child takes the loser's row.
        rerank_without(F, violation, ranks, loser)
        if loser < len(P):
            P.overwrite(np.full(1, loser), Q)
            ranks[loser], region[loser] = ranks[-1], region[-1]
        P.rank, state.region = ranks[:-1], region[:-1]
        return P

    def population_size(self, n_obj: int | None) -> int:
        return population_for(self, n_obj)

    def check(self, pop_size: int, n_obj: int | None) -> None:
        check_directions(self, pop_size, n_obj, one_member_each=True)


@step
def subregions_of(F: Floats, state: Subregions, from_zero: bool | None) -> Ints:
    """Return the weight vector at the smallest angle to each point (eq. 6)."""
    origin = np.zeros(F.shape[1]) if from_zero else state.ideal
    return nearest_directions(unit_vectors(translated(F, origin, state.units))[0], state.weights, False)[0]


@step
def rescale(state: Subregions, P: Population, run: Run) -> None:
    """Take the extent of the feasible members as the objectives' units, and associate all members again."""
    feasible = rows_of(P.F, feasible_rows(P.violation))
    state.units = extents(without_penalties(feasible, run.penalty_thresholds), state.ideal, state.units)
    state.region = subregions_of(P.F, state, False)


@kernel
def members_of(subregions: Ints, region: Ints, n_regions: int) -> Ints:
    is_wanted, rows, count = np.zeros(n_regions, np.bool_), np.empty(len(region) + 1, np.int64), 0
    for j in subregions:
        is_wanted[j] = True
    for p in range(len(region)):
        rows[count] = p
        count += is_wanted[region[p]]
    return rows[:count]


@kernel
def worst_point(
    F: Floats, violation: Floats, ranks: Ints, region: Ints, weights: Floats, z: Floats, units: Floats, theta: float
) -> int:
    """Return the row to remove. A point that is alone in its subregion is kept, as long as another can go."""
    n, crowd, last_level = len(F), np.zeros(len(weights), np.int64), 0
    for p in range(n):
        crowd[region[p]] += 1
        last_level = max(last_level, ranks[p])
    # Algorithm 7: the largest violation goes, if possible from a subregion that has other members.
    worst = -1
    for p in range(n):
        if violation[p] > 0:
            is_shared, was_shared = crowd[region[p]] > 1, crowd[region[worst]] > 1
            if worst < 0 or is_shared > was_shared or (is_shared == was_shared and violation[p] > violation[worst]):
                worst = p
    if worst >= 0:
        return worst
    # Algorithm 4: the subregions of the last level are searched, unless each of its points is alone (algorithm 5).
    most, n_last, is_candidate = 0, 0, np.zeros(len(weights), np.bool_)
    for p in range(n):
        if ranks[p] == last_level:
            most, n_last, worst, is_candidate[region[p]] = max(most, crowd[region[p]]), n_last + 1, p, True
    if n_last == 1 and most > 1:
        return worst
    searches_all = most == 1
    for p in range(n if searches_all else 0):
        most, is_candidate[region[p]] = max(most, crowd[region[p]]), True
    # Eq. 7: of the most crowded subregions, the one with the largest sum of PBI values.
    per_unit, values, sums, h = np.empty(len(units)), np.zeros(n), np.zeros(len(weights)), -1
    for k in range(len(units)):
        per_unit[k] = min(1 / units[k], 1e308)
    for p in range(n):
        if crowd[region[p]] == most and is_candidate[region[p]]:
            values[p] = pbi(F, p, weights, region[p], z, per_unit, theta)
            sums[region[p]] += values[p]
            h = region[p] if h < 0 or sums[region[p]] > sums[h] else h
    # Eqs. 8 and 9: its point with the largest PBI value, which in algorithm 5 must be of its worst level.
    worst = -1
    for p in range(n):
        if region[p] == h:
            behind = ranks[p] - ranks[worst] if searches_all else 0
            if worst < 0 or behind > 0 or (behind == 0 and values[p] > values[worst]):
                worst = p
    return worst
