"""KnEA (Zhang, Tian and Jin 2015), section III."""

import functools
import math
from dataclasses import dataclass

import numpy as np

from moea.algorithms.steps import (
    GeneticAlgorithm,
    breed,
    check_sizes,
    fixed_rates,
    form_option,
    in_pairs,
    last_front,
    recognise_penalties,
    sort_into_fronts,
    sorter_option,
    surviving_rows,
)
from moea.compiler import kernel, record, rows_of
from moea.core import PROBABILITY, Bools, Floats, Ints, Population, Run, compilable, option, real_number
from moea.diversity import coordinates, finite_unit_range, first_smallest, squared_distances, unchecked_intercepts
from moea.sorting import SorterChoice, argsort
from moea.variation import crowded_tournament, dominance_tournament

_NEIGHBOURS = 3  # k of the weighted distance


@record
@dataclass
class Knees:
    """The state of KnEA. The last two fields have a number for each front."""

    is_knee: Bools  # for each member of P
    r: Floats  # the size of a neighbourhood, as a share of the front's range
    t: Floats  # the share of knee points when the front was last searched


@compilable
@dataclass(frozen=True, kw_only=True)
class KnEA(GeneticAlgorithm):
    """Prefers knee points, which lie farthest below the plane through a front's ends (Zhang et al. 2015).

    Parameters
    ----------
    knee_share : float
        T, the share of a front that should be knee points. The paper has 0.6 for two objectives, and down to 0.1 on
        problems with many local fronts.
    form : {"paper", "platemo"}
        In PlatEMO, the front decides a tournament in place of dominance, the three nearest neighbours have the weights
        3, 2 and 1, r is first 1, and the last knee point that is found in a front does not count. That rids a front of
        outliers, but also wears away the ends of a convex one.
    """

    name = "knea"

    knee_share: float = option(0.5, functools.partial(real_number, low=0.01, high=1))
    form: str = form_option()
    sorter: SorterChoice = sorter_option()
    crossover_rate: float = option(1.0, PROBABILITY)

    def start(self, P: Population, run: Run) -> Population:
        recognise_penalties(P, run)
        # Algorithm 1, lines 1-2. A t equal to T leaves r as it is.
        r, t = 1.0, self.knee_share if self.parts.is_platemo else 0.0
        if run.n_given:  # the user's points may be a spread front, which a large r would cut down to its middle
            r, t = len(P) ** (-1 / max(P.F.shape[1] - 1, 1)), self.knee_share
        run.state = Knees(np.zeros(len(P), np.bool_), np.full(len(P), r), np.full(len(P), t))
        return P.ranked(np.arange(len(P)), P.rank, P.violation[:0], 0)

    def offspring(self, P: Population, run: Run) -> Floats:
        # Algorithm 2: dominance decides a tournament, then being a knee point, and then the weighted distance.
        F = finite_unit_range(P.F, run.penalty_thresholds) if self.normalize else P.F
        merit = knee_then_distance(coordinates(F), run.state.is_knee, self.parts.is_platemo)
        uniforms = run.rng.random(2 * in_pairs(run.pop_size))
        if self.parts.is_platemo:
            parents = crowded_tournament(P.rank, merit, uniforms, True)
        else:
            parents = dominance_tournament(P.F, P.violation, merit, uniforms, True)
        rates = fixed_rates(self, len(parents), run)
        return breed(P, parents, self.parts.variation, rates, run)[: run.pop_size]

    def survive(self, P: Population, Q: Population, run: Run) -> Population:
        R, state, is_platemo = P + Q, run.state, self.parts.is_platemo
        ranks = sort_into_fronts(R, run.pop_size, run, self.parts.sorter)
        last = last_front(ranks, run.pop_size)
        # Algorithm 3: the knee points of each front.
        is_knee, order = np.zeros(len(R), np.bool_), last.rows
        for rank in range(last.rank + 1):
            rows = _rows_with(ranks, rank)
            F = rows_of(R.F, rows)
            scaled = finite_unit_range(F, run.penalty_thresholds)
            if len(rows) > F.shape[1]:
                state.r[rank] *= math.exp(-(1 - state.t[rank] / self.knee_share) / F.shape[1])  # eq. 7
                order = farthest_below_plane(scaled, F if is_platemo else scaled)
                state.t[rank] = find_knees(scaled, order, state.r[rank], is_platemo, rows, is_knee) / len(rows)
            else:  # too few for a hyperplane, so each is a knee point
                order = np.arange(len(rows))
                find_knees(scaled, order, -1.0, False, rows, is_knee)
        # Algorithm 4: of the last front, the knee points come first, and then the others by their distance.
        kept = surviving_rows(ranks, last.rank, _knees_first(rows_of(last.rows, order), is_knee)[: last.n_free])
        state.is_knee = rows_of(is_knee, kept)
        return R.ranked(kept, rows_of(ranks, kept), R.violation[:0], 0)

    def check(self, pop_size: int, n_obj: int | None) -> None:
        check_sizes(self, 2 * pop_size, n_obj)


@kernel
def farthest_below_plane(scaled: Floats, F: Floats) -> Ints:
    """Return the rows in descending order of their distance from the hyperplane through the extreme points (eq. 5).

    Each objective has its own extreme point, where it is largest. The distance is positive on the side of F's origin.
    """
    n, M = F.shape
    extremes, is_taken = np.empty((M, M)), np.zeros(n, np.bool_)
    for k in range(M):
        largest = -1
        for i in range(n):
            if not is_taken[i] and (largest < 0 or scaled[i, k] > scaled[largest, k]):
                largest = i
        is_taken[largest] = True
        for m in range(M):
            extremes[k, m] = F[largest, m]
    intercepts, height = unchecked_intercepts(extremes, np.ones(M)), np.zeros(n)
    for i in range(n):
        for k in range(M):
            height[i] += F[i, k] / intercepts[k]
        height[i] = np.inf if math.isnan(height[i]) else height[i]
    return argsort(height)


@kernel
def find_knees(scaled: Floats, order: Ints, r: float, drops_last: bool, rows: Ints, is_knee: Bools) -> int:
    """Mark each point, in that order, that no knee point before it has within r in every objective. Return how many."""
    columns, is_covered, gap = scaled.T.copy(), np.zeros(len(rows), np.bool_), np.empty(len(rows))
    count = latest = 0
    for p in order:
        if not is_covered[p]:
            is_knee[rows[p]], latest, count = True, rows[p], count + 1
            for i in range(len(rows)):
                gap[i] = 0.0
            for k in range(len(columns)):
                own = columns[k, p]
                for i in range(len(rows)):
                    gap[i] = max(gap[i], abs(columns[k, i] - own))
            for i in range(len(rows)):
                is_covered[i] |= gap[i] <= r
    is_knee[latest] = not drops_last
    return count


@kernel
def knee_then_distance(points: Floats, is_knee: Bools, has_fixed_weights: bool) -> Floats:
    """Return a merit by which a knee point is better than any other, and otherwise the larger weighted distance.

    In eqs. 1-3, a neighbour weighs the more, the closer its distance is to the mean of the k nearest.
    """
    n, k = len(is_knee), min(_NEIGHBOURS, len(is_knee) - 1)
    merit, row, nearest, largest = np.zeros(n), np.empty(n), np.empty(k), 1e-300
    for p in range(n):
        squared_distances(points, p, row, n)
        row[p], mean, weights = np.inf, 0.0, 1e-300
        for i in range(k):
            neighbour = first_smallest(row, n)
            nearest[i], row[neighbour] = math.sqrt(row[neighbour]), np.inf
            mean += nearest[i] / k
        for i in range(k):
            weight = k - i if has_fixed_weights else 1 / (abs(nearest[i] - mean) + 1e-12 * mean + 1e-100)
            merit[p], weights = merit[p] + weight * nearest[i], weights + weight
        merit[p] /= weights
        largest = max(largest, merit[p])
    for p in range(n):
        merit[p] = merit[p] / largest + 2 * is_knee[p]
    return merit


@kernel
def _rows_with(ranks: Ints, rank: int) -> Ints:
    rows, count = np.empty(len(ranks) + 1, np.int64), 0
    for i in range(len(ranks)):
        rows[count] = i
        count += ranks[i] == rank
    return rows[:count]


@kernel
def _knees_first(rows: Ints, is_knee: Bools) -> Ints:
    ordered, count = np.empty(len(rows) + 1, np.int64), 0
    for wanted in (True, False):
        for row in rows:
            ordered[count] = row
            count += is_knee[row] == wanted
    return ordered[:count]
