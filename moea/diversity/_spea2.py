"""SPEA2's density estimate and archive truncation (Zitzler, Laumanns and Thiele 2001, sections 3.1 and 3.2).

If `shifted` is true, both use the distances of Li, Yang and Liu (2014), by which a poorly converged point counts as
crowded. Those distances are not symmetric.
"""

import math

import numpy as np

from moea.compiler import inner_kernel, kernel, rows_of, step
from moea.core import Bools, Floats, Ints
from moea.diversity._crowding import remaining
from moea.diversity._distances import shifted_squared_distance, squared_distance
from moea.diversity._neighbours import along_a_line, distance_to_kth, list_nearest
from moea.sorting import argsort

_DEPTH = 2  # a new list has so many neighbours, and one that has not settled a tie grows by this factor


@inner_kernel
def _distance(points: Floats, shifted: bool, i: int, j: int) -> float:
    return shifted_squared_distance(points, i, j) if shifted else squared_distance(points, i, j)


@kernel
def density(F: Floats, members: Ints, shifted: bool = False) -> Floats:
    """Return D(i) = 1 / (sigma_k + 2) for the rows `members`, with sigma_k the distance to the k-th nearest row.

    F is the population and the archive together, and k the square root of its size, rounded down. Distances are
    those of `coordinates`, so that D still orders the points of a huge or tiny set.
    """
    points, line, order = along_a_line(F)
    k = min(int(math.sqrt(len(F))), len(F) - 1)
    row, by_row, squared = np.empty(len(line)), np.zeros(len(F)), 0.0
    for member in members:
        by_row[member] = 1.0
    for i in range(len(F)):
        if by_row[order[i]]:
            squared = distance_to_kth(points, line, shifted, i, k, squared, row)
            by_row[order[i]] = 1.0 / (math.sqrt(squared) + 2.0)
    return rows_of(by_row, members)


@inner_kernel
def _compare_lists(
    points: Floats, shifted: bool, dropped: Bools, lists: Ints, span: Ints, i: int, j: int
) -> tuple[int, int]:
    """Compare the sorted distances of i and j lexicographically. Return the outcome, and the depth reached.

    The outcome is -1 if those of i are smaller, 1 if they are larger, and 0 if a list runs out.
    """
    a, b, depth = span[i, 0], span[j, 0], 0
    while True:
        while a < span[i, 1] and dropped[lists[a]]:
            a += 1
        while b < span[j, 1] and dropped[lists[b]]:
            b += 1
        if a == span[i, 1] or b == span[j, 1]:
            return 0, depth
        from_i, from_j = _distance(points, shifted, i, lists[a]), _distance(points, shifted, j, lists[b])
        if from_i != from_j:
            return (-1 if from_i < from_j else 1), depth
        a, b, depth = a + 1, b + 1, depth + 1


@step
def truncate_by_spea2(F: Floats, keep: int) -> Ints:
    return truncate_by_neighbours(F, keep, False)


@kernel
def truncate_by_neighbours(F: Floats, keep: int, shifted: bool) -> Ints:
    """Repeatedly drop the point whose ascending list of distances to the others is lexicographically least.

    Of points with equal lists the highest index goes. Only the points at the least distance are candidates,
    and their lists are made only as deep as a tie requires: O(MN^2) time and O(N) memory on ordinary fronts.
    """
    n = len(F)
    points, line, order = along_a_line(F)  # from here on, a point is known by its place in this order
    dropped, row = np.zeros(n, np.bool_), np.empty(len(line))
    # The nearest neighbours of point i are lists[span[i, 0] : span[i, 1]], and gap[i] is the distance to the first.
    lists, span, gap = np.empty(8 * n, np.int64), np.empty((n, 2), np.int64), np.empty(n)
    used = 0
    for i in range(n if keep < n else 0):
        used = _make_list(points, line, shifted, i, 1, row, lists, span, used)
        gap[i] = _distance(points, shifted, i, lists[span[i, 0]])
    queue = argsort(gap[: n if keep < n else 0])  # a gap only grows, so it is renewed when its point comes up
    for head in range(n - keep):
        n_others, place, losers_place = n - head - 1, head, head
        while place < n and gap[queue[place]] == gap[queue[head]]:
            if used + 2 * n > len(lists):
                lists = _doubled(lists)
            rival, loser = queue[place], queue[losers_place]
            if dropped[lists[span[rival, 0]]]:
                while span[rival, 0] < span[rival, 1] and dropped[lists[span[rival, 0]]]:
                    span[rival, 0] += 1
                if span[rival, 0] == span[rival, 1]:
                    used = _make_list(points, line, shifted, rival, min(_DEPTH, n_others), row, lists, span, used)
                gap[rival] = _distance(points, shifted, rival, lists[span[rival, 0]])
                _move_back(queue, place, gap)
                continue
            outcome = 0
            if squared_distance(points, rival, loser) > 0:  # copies have equal lists
                outcome, depth = _compare_lists(points, shifted, dropped, lists, span, rival, loser)
                if outcome == 0 and depth < n_others:
                    length = min(_DEPTH * depth, n_others)
                    for i in (rival, loser):
                        used = _make_list(points, line, shifted, i, length, row, lists, span, used)
                    continue
            if outcome < 0 or (outcome == 0 and order[rival] > order[loser]):
                losers_place = place
            place += 1
        loser, queue[losers_place] = queue[losers_place], queue[head]
        dropped[loser], points[0, loser] = True, np.inf
    by_row = np.empty(n, np.bool_)
    for i in range(n):
        by_row[order[i]] = dropped[i]
    return remaining(by_row)


@kernel
def _make_list(
    points: Floats, line: Floats, shifted: bool, i: int, length: int, row: Floats, lists: Ints, span: Ints, used: int
) -> int:
    """Give point i a new list after those that there are. Return how much of `lists` is then used."""
    list_nearest(points, line, shifted, i, row, lists[used : used + length])
    span[i, 0], span[i, 1] = used, used + length
    return used + length


@inner_kernel
def _move_back(queue: Ints, place: int, gap: Floats) -> None:
    """Restore the order of the queue after the gap of the point at `place` has grown."""
    i, k, one = queue[place], np.uint64(place), np.uint64(1)
    while k + one < np.uint64(len(queue)) and gap[np.uint64(queue[k + one])] < gap[i]:
        queue[k] = queue[k + one]
        k += one
    queue[k] = i


@kernel
def _doubled(values: Ints) -> Ints:
    larger = np.empty(2 * len(values), np.int64)
    for k in range(len(values)):
        larger[k] = values[k]
    return larger
