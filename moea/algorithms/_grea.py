"""GrEA (Yang, Li, Liu and Zheng 2013), section III. `run.state` is the number of divisions of its grid."""

import math
from dataclasses import dataclass

import numpy as np

from moea.algorithms.steps import (
    GeneticAlgorithm,
    breed,
    check_sizes,
    fixed_rates,
    in_pairs,
    last_front,
    random_rows,
    recognise_penalties,
    sort_into_fronts,
    sorter_option,
    surviving_rows,
)
from moea.compiler import inner_kernel, kernel, rows_of, step
from moea.core import COUNT, PROBABILITY, Floats, Ints, Population, Run, compilable, option, optional
from moea.diversity import finite_unit_range
from moea.sorting import SorterChoice, compare

# For a population of 100 with 2, 3, ... objectives, as in PlatEMO. The paper chooses a number for each problem.
_DIVISIONS = (45, 15, 10, 9, 9, 8, 8, 10, 12)


def usual_grid_divisions(n_obj: int, pop_size: int = 100) -> int:
    """Return the default div. It keeps the cells that a front crosses in proportion to the population."""
    for_100 = _DIVISIONS[min(max(n_obj - 2, 0), len(_DIVISIONS) - 1)]
    return max(round(for_100 * (pop_size / 100) ** (1 / max(n_obj - 1, 1))), 2)


@compilable
@dataclass(frozen=True, kw_only=True)
class GrEA(GeneticAlgorithm):
    """Ranks and spreads the points by their cells in a grid (Yang et al. 2013).

    Parameters
    ----------
    grid_divisions : int, optional
        div, the number of cells in each objective. With a population of 100, the default is 45 for two objectives, 15
        for three, and from 8 to 12 for more. It grows with the population, which bunches up if the grid is too fine.
    """

    name = "grea"

    grid_divisions: int | None = option(None, optional(COUNT))
    sorter: SorterChoice = sorter_option()
    crossover_rate: float = option(1.0, PROBABILITY)

    def start(self, P: Population, run: Run) -> Population:
        recognise_penalties(P, run)
        run.state = self.grid_divisions or usual_grid_divisions(P.F.shape[1], run.pop_size)
        return P

    def offspring(self, P: Population, run: Run) -> Floats:
        cells, _ = grid_of(P.F, run)
        contestants = random_rows(len(P), run.rng.random(2 * in_pairs(run.pop_size)))
        parents = tournaments(P.F, P.violation, cells, contestants)
        rates = fixed_rates(self, len(parents), run)
        return breed(P, parents, self.parts.variation, rates, run)[: run.pop_size]

    def survive(self, P: Population, Q: Population, run: Run) -> Population:
        # Algorithm 4: whole fronts, and then points of the critical front in a grid of its own.
        R = P + Q
        ranks = sort_into_fronts(R, run.pop_size, run, self.parts.sorter)
        last = last_front(ranks, run.pop_size)
        cells, GCPD = grid_of(rows_of(R.F, last.rows), run)
        return R.take(surviving_rows(ranks, last.rank, rows_of(last.rows, pick_in_grid(cells, GCPD, last.n_free))))

    def check(self, pop_size: int, n_obj: int | None) -> None:
        check_sizes(self, 2 * pop_size, n_obj)


@step
def grid_of(F: Floats, run: Run) -> tuple[Floats, Floats]:
    """Return the points' grid coordinates, with a row for each objective, and their GCPD."""
    return _in_grid(finite_unit_range(F, run.penalty_thresholds), run.state)


@kernel
def _in_grid(scaled: Floats, div: int) -> tuple[Floats, Floats]:
    cells, GCPD = np.empty((scaled.shape[1], len(scaled))), np.zeros(len(scaled))
    for i in range(len(scaled)):
        for k in range(len(cells)):
            place = (scaled[i, k] + 0.5 / div) * div * div / (div + 1)  # eqs. 3-6
            cells[k, i] = math.floor(place)
            GCPD[i] += (place - cells[k, i]) ** 2  # eq. 11, whose root changes no order
    return cells, GCPD


@inner_kernel
def _relate(cells: Floats, q: int, GD: Floats, excess: Floats) -> None:
    """Write each point's grid difference from q (eq. 8), and by how much q is worse than it, summed over objectives.

    So q grid-dominates the points that have a difference but no excess.
    """
    for p in range(len(GD)):
        GD[p] = excess[p] = 0.0
    for k in range(len(cells)):
        own = cells[k, q]
        for p in range(len(GD)):
            GD[p] += abs(own - cells[k, p])
            excess[p] += max(own - cells[k, p], 0.0)


@kernel
def tournaments(F: Floats, violation: Floats, cells: Floats, contestants: Ints) -> Ints:
    """Return the winner of each pair: by violation, then Pareto or grid dominance, then the lower GCD (algorithm 2)."""
    M, n = cells.shape
    GCD, GD, excess, grid = np.zeros(n), np.empty(n), np.empty(n), cells.T.copy()
    for q in range(n):
        _relate(cells, q, GD, excess)
        total = 0
        for p in range(n):
            total += int(max(M - GD[p], 0.0))  # eq. 10, and M for the point itself
        GCD[q] = total
    winners = np.empty(len(contestants) // 2, np.int64)
    for k in range(len(winners)):
        p, q = contestants[2 * k], contestants[2 * k + 1]
        outcome = compare(F, p, q) + compare(grid, p, q)  # the two never disagree
        if violation[p] > 0 or violation[q] > 0:
            winners[k] = q if violation[q] < violation[p] else p
        else:
            winners[k] = q if outcome < 0 or (outcome == 0 and GCD[q] < GCD[p]) else p
    return winners


@kernel
def pick_in_grid(cells: Floats, GCPD: Floats, count: int) -> Ints:
    """Pick the best point `count` times, and each time punish those that are near it or behind it in the grid."""
    M, n = cells.shape
    GR, GCD, picked = np.zeros(n), np.zeros(n), np.empty(count, np.int64)
    GD, excess, PD, other_GD, other_excess = np.empty(n), np.empty(n), np.empty(n), np.empty(n), np.empty(n)
    for k in range(M):  # algorithm 5
        for p in range(n):
            GR[p] += cells[k, p]
    for turn in range(count):
        q = 0
        for p in range(n):  # algorithm 7
            if GR[p] <= GR[q] and (GR[p] < GR[q] or GCD[p] < GCD[q] or (GCD[p] == GCD[q] and GCPD[p] < GCPD[q])):
                q = p
        picked[turn], GR[q] = q, np.inf
        _relate(cells, q, GD, excess)
        for p in range(n):
            GCD[p] += max(M - GD[p], 0.0)  # algorithm 6
            PD[p] = 0.0
        for p in range(n):  # algorithm 3, lines 10-19: a neighbour passes its punishment on to those that it dominates
            if excess[p] > 0 and PD[p] < M - GD[p] and GR[p] < np.inf:
                _relate(cells, p, other_GD, other_excess)
                degree = M - GD[p]
                for r in range(n):
                    PD[r] = max(PD[r], degree if other_excess[r] == 0 else 0.0)
        for p in range(n):  # lines 1-6 and 20-22
            GR[p] += M + 2 if GD[p] == 0 else M if excess[p] == 0 else PD[p]
    return picked
