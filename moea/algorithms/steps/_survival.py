"""Elitist survival by non-dominated fronts (Deb et al. 2002, sections III-C and VI)."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from moea.compiler import kernel, rows_of, step
from moea.core import Floats, InputError, Ints, Population, Run, floats
from moea.diversity import crowding_by_front, least_crowded, unit_range
from moea.sorting import argsort, auto


class LastFront(NamedTuple):
    """The first front with which a population would be full: its rank, its rows, and how many of them fit."""

    rank: int
    rows: Ints
    n_free: int


@step
def sort_into_fronts(
    R: Population,
    needed: int,
    run: Run,
    sorter: Callable[[Floats, int], Any] = auto,
    violation: ArrayLike | None = None,
) -> Ints:
    """Each point's front, 0 being best: the feasible by dominance, then the infeasible by their violation.

    R: the points, usually `P + Q`.
    needed: whole fronts are ranked until they hold so many points; the others may get -1.
    run: counts the sorter's comparisons.
    sorter: in a subclass of an algorithm that has this option, `self.parts.sorter`.
    violation: a number per point to go by in place of `R.violation`, such as a relaxed one; 0 or less is feasible.
    """
    if needed < 1:
        raise InputError("sort_into_fronts needs needed >= 1")
    excess = R.violation if violation is None else _checked_violation(violation, len(R))
    all_feasible = _all_zero(excess)
    F = R.F if all_feasible else rows_of(R.F, feasible_rows(excess))
    if len(F):
        ranks, comparisons, _ = sorter(F, min(needed, len(F)))
        run.count(comparisons)
    else:
        ranks = np.empty(0, np.int64)
    return ranks if all_feasible else _with_infeasible(ranks, feasible_rows(excess), excess, needed)


def _checked_violation(values: ArrayLike, count: int) -> Floats:
    violation = floats("violation", values)
    if violation.shape != (count,):
        raise InputError(f"violation must be a number for each of the {count} points, not shape {violation.shape}")
    if np.isnan(violation).any():
        raise InputError(f"violation is NaN for point {np.isnan(violation).argmax()}")
    return np.maximum(violation, 0.0)


@step
def non_dominated(
    R: Population, run: Run, sorter: Callable[[Floats, int], Any] = auto, violation: ArrayLike | None = None
) -> Population:
    """The first front of R. The arguments are those of `sort_into_fronts`."""
    return R.take(last_front(sort_into_fronts(R, 1, run, sorter, violation), 1).rows)


@step
def fill_by_fronts(
    R: Population,
    ranks: Ints,
    size: int,
    truncation: Callable[[Floats, int], Ints] | None = None,
    normalize: bool | None = False,
    thresholds: Floats | None = None,
) -> Population:
    """`size` points of R, in their order: whole fronts while they fit, and of the next what the truncation keeps.

    R: the points, usually `P + Q`.
    ranks: from `sort_into_fronts`, with at least `size` needed.
    size: how many survive.
    truncation: `truncation(F, keep)` gives the rows to keep; None keeps the least crowded.
    normalize: give the truncation the front scaled to its own range.
    thresholds: `run.penalty_thresholds`, so that a penalty does not stretch that range.

    The survivors carry their rank, and their crowding distance within their whole front before the cut.
    """
    last_rank, last_rows, n_free = _last_front(ranks, size)
    crowding = crowding_by_front(R.F, ranks, last_rank + 1)
    if truncation is None or n_free == len(last_rows):
        kept = least_crowded(rows_of(crowding, last_rows), n_free)
    else:
        front = rows_of(R.F, last_rows)
        limits = np.empty(0) if thresholds is None else thresholds
        kept = truncation(unit_range(front, front, limits) if normalize else front, n_free)
    rows, rank, crowding, n_non_dominated = _survivors(ranks, crowding, last_rank, last_rows, kept)
    return R.ranked(rows, rank, crowding, n_non_dominated)


@step
def last_front(ranks: Ints, size: int) -> LastFront:
    """That of a population of `size`, or of all the ranked points if they are fewer."""
    rank, rows, n_free = _last_front(ranks, size)
    return LastFront(rank, rows, n_free)


@kernel
def _last_front(ranks: Ints, size: int) -> tuple[int, Ints, int]:
    sizes = np.zeros(len(ranks) + 1, np.int64)
    for rank in ranks:
        if rank < -1 or rank >= len(ranks):
            raise InputError("ranks must count fronts from 0, as sort_into_fronts gives them")
        sizes[rank] += 1  # the unranked fall in the spare last place
    last = 0
    n_free = min(size, len(ranks) - sizes[len(ranks)])
    while sizes[last] < n_free:
        n_free -= sizes[last]
        last += 1
    rows = np.empty(sizes[last] + 1, np.int64)
    count = 0
    for i in range(len(ranks)):
        rows[count] = i
        count += ranks[i] == last
    return last, rows[:count], n_free


@kernel
def surviving_rows(ranks: Ints, last_rank: int, kept: Ints) -> Ints:
    """In ascending order: the rows of the fronts before the last, and those `kept` of it."""
    from_last = np.zeros(len(ranks), np.bool_)
    for i in kept:
        from_last[i] = True
    rows = np.empty(len(ranks) + 1, np.int64)
    count = 0
    for i in range(len(ranks)):
        rows[count] = i
        count += ((ranks[i] >= 0) & (ranks[i] < last_rank)) | from_last[i]
    return rows[:count]


@kernel
def _survivors(
    ranks: Ints, crowding: Floats, last_rank: int, last_rows: Ints, kept: Ints
) -> tuple[Ints, Ints, Floats, int]:
    """Their rows, ranks and crowding distances, and the size of the first front."""
    rows = surviving_rows(ranks, last_rank, rows_of(last_rows, kept))
    n_non_dominated = 0
    for rank in ranks:
        n_non_dominated += rank == 0
    return rows, rows_of(ranks, rows), rows_of(crowding, rows), n_non_dominated


@kernel
def _all_zero(values: Floats) -> bool:
    count = 0
    for value in values:
        count += value == 0
    return count == len(values)


@kernel
def feasible_rows(violation: Floats) -> Ints:
    rows = np.empty(len(violation) + 1, np.int64)
    count = 0
    for i in range(len(violation)):
        rows[count] = i
        count += violation[i] == 0
    return rows[:count]


@kernel
def _with_infeasible(feasible_ranks: Ints, feasible: Ints, violation: Floats, needed: int) -> Ints:
    """If the feasible points are too few, each distinct violation makes a front after theirs."""
    ranks = np.full(len(violation), -1, np.int64)
    rank = -1
    for k, i in enumerate(feasible):
        ranks[i] = feasible_ranks[k]
        rank = max(rank, ranks[i])
    if len(feasible) < needed:
        previous = 0.0
        for i in argsort(violation)[len(feasible) :]:
            rank += violation[i] > previous
            ranks[i] = rank
            previous = violation[i]
    return ranks
