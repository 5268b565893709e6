"""Elitist survival by non-dominated fronts (Deb et al. 2002, sections III-C and VI)."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from moea.compiler import kernel, rows_of, step
from moea.core import Floats, InputError, Ints, Population, Run, floats, unranked
from moea.diversity import crowding_by_front, least_crowded, penalty_thresholds, unit_range
from moea.sorting import argsort, auto


class LastFront(NamedTuple):
    """The front that fills a population: its rank, its rows, and the number of places that are left for it."""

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
    """Return the front of each point, where 0 is the best.

    The feasible points are ranked by dominance. The infeasible points follow them, in order of violation.

    Parameters
    ----------
    R : Population
        The points, usually `P + Q`.
    needed : int
        Whole fronts are ranked until they hold at least this many points. The other points may get the rank -1.
    run : Run
        The run, which counts the sorter's comparisons.
    sorter : callable, optional
        In a subclass of an algorithm that has the option `sorter`, pass `self.parts.sorter`.
    violation : array_like, optional
        A number for each point to use in place of `R.violation`, such as a relaxed one. 0 or less is feasible.
    """
    if needed < 1:
        raise InputError("sort_into_fronts needs needed >= 1")
    excess = R.violation if violation is None else checked_violation(violation, len(R))
    all_feasible = _all_zero(excess)
    F = R.F if all_feasible else rows_of(R.F, feasible_rows(excess))
    if len(F):
        ranks, comparisons, _ = sorter(F, min(needed, len(F)))
        run.count(comparisons)
    else:
        ranks = np.empty(0, np.int64)
    return ranks if all_feasible else _with_infeasible(ranks, feasible_rows(excess), excess, needed)


def checked_violation(values: ArrayLike, count: int) -> Floats:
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
    """Return the first front of R. The arguments are those of `sort_into_fronts`."""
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
    """Select survivors as NSGA-II does: whole fronts while they fit, and then a part of the next front.

    Parameters
    ----------
    R : Population
        The candidates, usually `P + Q`.
    ranks : ndarray
        Their fronts, from `sort_into_fronts` with `needed` at least `size`.
    size : int
        The number of survivors.
    truncation : callable, optional
        `truncation(F, keep)` returns the rows of the last front to keep. By default the least crowded are kept.
    normalize : bool
        Whether to scale the last front to its own range before the truncation gets it.
    thresholds : ndarray, optional
        Pass `run.penalty_thresholds`, so that a penalty value does not stretch that range.

    Returns
    -------
    Population
        The survivors, in the order that they have in R. Each has its rank, and its crowding distance within its whole
        front before the cut.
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
def feasible_or_least_violating(R: Population, size: int) -> Population:
    """Return the feasible points of R. If they are fewer than `size`, those with the least violation follow them."""
    feasible = feasible_rows(R.violation)
    return R.take(feasible if len(feasible) >= size else argsort(R.violation)[:size])


@step
def of_objectives(F: Floats, violation: Floats) -> Population:
    """Return a population without variables, for an archive that is only a reference set and is never bred from."""
    nothing = np.empty((len(F), 0))
    return unranked(nothing, F, violation, nothing)


@step
def unconstrained(P: Population) -> Population:
    """Return the points of P as if the problem had no constraints."""
    return unranked(P.X, P.F, np.zeros(len(P)), np.empty((len(P), 0)))


@step
def last_front(ranks: Ints, size: int) -> LastFront:
    """Return the front that fills a population of `size`, or the last ranked front if the points are fewer."""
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
    """Return the rows of the fronts before the last, and the rows `kept` from the last, in ascending order."""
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
    """Return the survivors' rows, ranks and crowding distances, and the size of the first front."""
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
    """Return the indices of the points whose violation is 0."""
    rows = np.empty(len(violation) + 1, np.int64)
    count = 0
    for i in range(len(violation)):
        rows[count] = i
        count += violation[i] == 0
    return rows[:count]


@kernel
def _with_infeasible(feasible_ranks: Ints, feasible: Ints, violation: Floats, needed: int) -> Ints:
    """Return the ranks of all points. If too few are feasible, each distinct violation makes a further front."""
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


def recognise_penalties(P: Population, run: Run) -> None:
    """Find what counts as a penalty, for an algorithm that scales the objectives even if the run does not normalise."""
    if not len(run.penalty_thresholds):
        run.penalty_thresholds = penalty_thresholds(P.F, run.n_given)
