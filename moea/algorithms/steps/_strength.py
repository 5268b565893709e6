"""The fitness and the environmental selection of SPEA2 (Zitzler, Laumanns and Thiele 2001), which CCMO uses too."""

from dataclasses import dataclass

import numpy as np

from moea.compiler import kernel, record, rows_of, step
from moea.core import Floats, Ints, Population, Run
from moea.diversity import density, remaining, truncate_by_neighbours, unit_range
from moea.sorting import argsort, lexicographic_order
from moea.variation import crowded_tournament as tournament_winners


@record
@dataclass
class Fitness:
    """The fitness F(i) = R(i) + D(i). Since R is whole and D < 1, it has the same order as the pair (R, D)."""

    raw: Ints
    density: Floats


@step
def strongest_rows(
    R: Population, size: int, run: Run, normalize: bool | None, shifted: bool, breaks_ties: bool
) -> tuple[Ints, Fitness]:
    """Return the `size` rows of R that survive, and their fitness. `breaks_ties` is as in `raw_fitness`."""
    # Step 2: fitness assignment. Only the points that can survive need a density.
    raw, comparisons = raw_fitness(R.F, R.violation, breaks_ties)
    run.count(comparisons)
    front = _up_to_raw_fitness(raw, 1)
    F = unit_range(R.F, rows_of(R.F, front), run.penalty_thresholds) if normalize else R.F
    # Step 3: environmental selection. Too many non-dominated points are truncated, too few filled up.
    if len(front) > size:
        contenders = rows_of(front, truncate_by_neighbours(rows_of(F, front), size, shifted))
    else:
        contenders = _up_to_raw_fitness(raw, size)
    raw, D = rows_of(raw, contenders), density(F, contenders, shifted)
    fittest = _fittest(raw, D, size)
    return rows_of(contenders, fittest), Fitness(rows_of(raw, fittest), rows_of(D, fittest))


@step
def strength_tournament(fitness: Fitness, count: int, rng: np.random.Generator, replacement: bool) -> Ints:
    """Return the rows that win binary tournaments on SPEA2's fitness."""
    return tournament_winners(fitness.raw, -fitness.density, rng.random(2 * count), replacement)


@kernel
def raw_fitness(F: Floats, violation: Floats, breaks_ties: bool = False) -> tuple[Ints, int]:
    """Return R(i), the summed strength of the points that dominate i, and the number of dominance tests made.

    A point's strength S is the number of points that it dominates. A smaller violation dominates a larger one. If
    `breaks_ties` is true, two infeasible points with the same violation are compared by their objectives.
    """
    n, n_obj = F.shape
    columns = np.empty((n_obj, n))
    for i in range(n):
        for objective in range(n_obj):
            columns[objective, i] = F[i, objective]
    raw, outcome = np.zeros(n, np.int64), np.empty(n, np.int64)
    comparisons = 0
    for i in range(n):
        own = violation[i]
        for j in range(n):  # bit 0: i is better somewhere; bit 1: i is worse somewhere
            outcome[j] = (own < violation[j]) + 2 * (own > violation[j])
        if own == 0 or breaks_ties:
            for objective in range(n_obj):
                value = columns[objective, i]
                for j in range(n):
                    worse = (value > columns[objective, j]) & (violation[j] == own)
                    outcome[j] |= (value < columns[objective, j]) + 2 * worse
        comparisons += n - 1
        strength = 0
        for j in range(n):
            strength += outcome[j] == 1
        if strength > 0:
            for j in range(n):
                raw[j] += strength if outcome[j] == 1 else 0
    return raw, comparisons


@kernel
def _up_to_raw_fitness(raw: Ints, count: int) -> Ints:
    """Return the rows whose raw fitness is at most that of the count-th best."""
    limit = 0  # the best have none
    if count > 1:
        limit = raw[argsort(raw.astype(np.float64))[min(count, len(raw)) - 1]]
    dropped = np.empty(len(raw), np.bool_)
    for i in range(len(raw)):
        dropped[i] = raw[i] > limit
    return remaining(dropped)


@kernel
def _fittest(raw: Ints, D: Floats, count: int) -> Ints:
    """Return the indices of the `count` points with the least fitness, in ascending order."""
    dropped = np.zeros(len(raw), np.bool_)
    if len(raw) > count:
        fitness = np.empty((len(raw), 2))
        for i in range(len(raw)):
            fitness[i, 0], fitness[i, 1] = raw[i], D[i]
        for i in lexicographic_order(fitness)[count:]:
            dropped[i] = True
    return remaining(dropped)
