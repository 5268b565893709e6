"""SPEA2's density estimate and archive truncation (Zitzler, Laumanns and Thiele 2001, sections 3.1 and 3.2).

If `shifted` is true, both use the distances of Li, Yang and Liu (2014), by which a poorly converged point counts as
crowded. Those distances are not symmetric.
"""

import math

import numpy as np

from moea.compiler import inner_kernel, kernel
from moea.core import Bools, Floats, Ints
from moea.diversity._crowding import remaining
from moea.diversity._distances import (
    coordinates,
    first_smallest,
    shifted_squared_distance,
    shifted_squared_distances,
    squared_distance,
    squared_distances,
)
from moea.sorting import argsort

_FIRST_DEPTH = 2


@kernel
def _kth_smallest(values: Floats, k: int, guess: float) -> float:
    """Return the k-th smallest (k >= 1) of values that are not negative.

    Counting the values under a bound is a vector loop with no branch to mispredict, so this searches for a
    bound with exactly k under it. Each failed bound is moved onto a value, which makes ties harmless.
    """
    bits = values.view(np.int64)
    low, high = 0, 0x7FF0000000000000  # the answer's bits lie between these
    bound = int(np.float64(guess).view(np.int64))
    for attempt in range(128):
        count, below, above = 0, 0, high
        for j in range(len(bits)):
            under = bits[j] <= bound
            count += under
            below = max(below, bits[j] if under else 0)
            above = min(above, high if under else bits[j])
        if count == k or count == k - 1:
            low = high = below if count == k else above
        elif count > k:
            high = below
        else:
            low = above
        if low == high:
            break
        rescaled = np.float64(np.int64(bound).view(np.float64) * (k + 0.5) / (count + 1.0)).view(np.int64)
        bound = min(max(int(rescaled), low), high - 1) if attempt < 8 else low + (high - low) // 2
    return float(np.int64(low).view(np.float64))


@inner_kernel
def _distance(points: Floats, shifted: bool, i: int, j: int) -> float:
    return shifted_squared_distance(points, i, j) if shifted else squared_distance(points, i, j)


@inner_kernel
def _distances(points: Floats, shifted: bool, i: int, row: Floats) -> None:
    if shifted:
        shifted_squared_distances(points, i, row)
    else:
        squared_distances(points, i, row, len(row))


@kernel
def density(F: Floats, members: Ints, shifted: bool = False) -> Floats:
    """Return D(i) = 1 / (sigma_k + 2) for the rows `members`, with sigma_k the distance to the k-th nearest row.

    F is the population and the archive together, and k the square root of its size, rounded down. Distances are
    those of `coordinates`, so that D still orders the points of a huge or tiny set.
    """
    n, points = len(F), coordinates(F)
    k = min(int(math.sqrt(n)), n - 1)
    row, densities, squared = np.empty(n), np.empty(len(members)), 1.0
    for place, i in enumerate(members):
        _distances(points, shifted, i, row)
        squared = _kth_smallest(row, k + 1, squared)  # the point itself comes first
        densities[place] = 1.0 / (math.sqrt(squared) + 2.0)
    return densities


@inner_kernel
def _distances_to_others(points: Floats, shifted: bool, dropped: Bools, i: int, row: Floats) -> None:
    _distances(points, shifted, i, row)
    for j in range(len(row)):
        row[j] = np.inf if dropped[j] else row[j]
    row[i] = np.inf


@kernel
def _list_neighbours(points: Floats, shifted: bool, dropped: Bools, i: int, row: Floats, neighbours: Ints) -> None:
    """Fill `neighbours` with the nearest points left, nearest first."""
    _distances_to_others(points, shifted, dropped, i, row)
    if len(neighbours) > 32:
        order = argsort(row)
        for k in range(len(neighbours)):
            neighbours[k] = order[k]
        return
    for k in range(len(neighbours)):
        neighbours[k] = first_smallest(row, len(row))
        row[neighbours[k]] = np.inf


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


@kernel
def truncate_by_spea2(F: Floats, keep: int) -> Ints:
    return truncate_by_neighbours(F, keep, False)


@kernel
def truncate_by_neighbours(F: Floats, keep: int, shifted: bool) -> Ints:
    """Repeatedly drop the point whose ascending list of distances to the others is lexicographically least.

    Of points with equal lists the highest index goes. Only the points at the least distance are candidates,
    and their lists are made only as deep as a tie requires: O(MN^2) time and O(N) memory on ordinary fronts.
    """
    n, points = len(F), coordinates(F)
    dropped, row = np.zeros(n, np.bool_), np.empty(n)
    nearest, gap = np.empty(n, np.int64), np.empty(n)
    for i in range(n):
        _find_nearest(points, shifted, dropped, i, row, nearest, gap)
    lists, span, used = np.empty(4 * n, np.int64), np.zeros((n, 2), np.int64), 0
    found, gap_bits = np.empty(n, np.int64), gap.view(np.int64)
    for left in range(n, keep, -1):
        loser = first_smallest(gap, n)
        for k in range(1, _find(gap_bits, gap_bits[loser], found)):
            rival, outcome = found[k], 0
            while squared_distance(points, rival, loser) > 0:  # copies have equal lists
                outcome, depth = _compare_lists(points, shifted, dropped, lists, span, rival, loser)
                if outcome != 0 or depth == left - 1:
                    break
                length = min(max(2 * depth, _FIRST_DEPTH), left - 1)
                if used + 2 * length > len(lists):
                    lists = _doubled(lists)
                for i in (rival, loser):
                    _list_neighbours(points, shifted, dropped, i, row, lists[used : used + length])
                    span[i, 0], span[i, 1], used = used, used + length, used + length
            if outcome <= 0:
                loser = rival
        dropped[loser], gap[loser], nearest[loser] = True, np.inf, -1
        for k in range(_find(nearest, loser, found)):
            _find_nearest(points, shifted, dropped, found[k], row, nearest, gap)
    return remaining(dropped)


@inner_kernel
def _find_nearest(
    points: Floats, shifted: bool, dropped: Bools, i: int, row: Floats, nearest: Ints, gap: Floats
) -> None:
    _distances_to_others(points, shifted, dropped, i, row)
    nearest[i] = first_smallest(row, len(row))
    gap[i] = row[nearest[i]]


@inner_kernel
def _find(values: Ints, wanted: int, found: Ints) -> int:
    """Write the places of `wanted` to `found`, and return how many there are."""
    count = 0
    for k in range(len(values)):
        if values[k] == wanted:
            found[count] = k
            count += 1
    return count


@kernel
def _doubled(values: Ints) -> Ints:
    larger = np.empty(2 * len(values), np.int64)
    for k in range(len(values)):
        larger[k] = values[k]
    return larger
