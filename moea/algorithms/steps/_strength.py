"""The fitness and the environmental selection of SPEA2 (Zitzler, Laumanns and Thiele 2001), which CCMO uses too."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from moea.compiler import inner_kernel, kernel, record, rows_of, step
from moea.core import Floats, Ints, Population, Run
from moea.diversity import density, remaining, truncate_by_neighbours, unit_range
from moea.sorting import argsort, lexicographic_order
from moea.variation import crowded_tournament as tournament_winners

Words = NDArray[np.uint64]
_WORD = 64  # points that are tested for dominance at once, a bit for each
_NONE, _ONE = np.uint64(0), np.uint64(1)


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
    n, levels = len(F), _levels(F, violation, breaks_ties)
    strength, raw, work = np.zeros(n, np.int64), np.zeros(n, np.int64), np.empty((3, n + 1), np.uint64)
    dominated = work[0]
    for summing_strengths in (False, True):
        for first in range(0, n, _WORD):
            _dominated_among(levels, first, dominated, work[1], work[2])
            if summing_strengths:
                _add_strengths(raw[first : first + _WORD], dominated, strength)
            else:
                for i in range(n):
                    strength[i] += _count_bits(dominated[i])
    return raw, n * (n - 1)


@kernel
def _levels(F: Floats, violation: Floats, breaks_ties: bool) -> Ints:
    """Number each objective's distinct values in order, with smaller violations first.

    Dominance among these whole numbers is the same as among the points, constraints included.
    """
    n, n_obj = F.shape
    levels, values, n_infeasible = np.zeros((n_obj, n), np.int64), np.empty(n), 0
    for excess in violation:
        n_infeasible += excess > 0
    for objective in range(n_obj):
        for i in range(n):
            values[i] = F[i, objective] if violation[i] == 0 or breaks_ties else 0.0
        order, level = argsort(values), 0
        if n_infeasible:
            order = rows_of(order, argsort(rows_of(violation, order)))
        for k in range(1, n):
            row, previous = np.uint64(order[k]), np.uint64(order[k - 1])
            level += (values[row] != values[previous]) | (violation[row] != violation[previous])
            levels[objective, row] = level
    return levels


@inner_kernel
def _dominated_among(levels: Ints, first: int, dominated: Words, worse_somewhere: Words, from_level: Words) -> None:
    """Give each point a word in `dominated`, with a bit for each of the 64 points from `first` that it dominates."""
    n = levels.shape[1]
    for i in range(n):
        dominated[i], worse_somewhere[i] = ~_NONE, _NONE
    for objective in range(len(levels)):
        for level in range(n + 1):
            from_level[level] = _NONE
        for k in range(min(_WORD, n - first)):
            from_level[levels[objective, first + k]] |= _ONE << np.uint64(k)
        at_least = _NONE
        for k in range(n):
            at_least |= from_level[np.uint64(n - 1 - k)]
            from_level[np.uint64(n - 1 - k)] = at_least
        for i in range(n):
            own = np.uint64(levels[objective, i])
            dominated[i] &= from_level[own]
            worse_somewhere[i] |= from_level[own + _ONE]
    for i in range(n):
        dominated[i] &= worse_somewhere[i]


@inner_kernel
def _count_bits(word: np.uint64) -> int:
    count = 0
    while word:  # the compiler makes one instruction of this loop
        word &= word - _ONE
        count += 1
    return count


@inner_kernel
def _add_strengths(raw: Ints, dominated: Words, strength: Ints) -> None:
    for i in range(len(strength)):
        word, own = dominated[i], strength[i]
        if word:
            for k in range(len(raw)):
                raw[k] += own if (word >> np.uint64(k)) & _ONE else 0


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
