"""NSGA-II's crowding distance (Deb et al. 2002, section III-B)."""

import numpy as np

from moea.compiler import inner_kernel, kernel, step
from moea.core import Bools, Floats, Ints
from moea.diversity._distances import kth_smallest
from moea.sorting import argsort, finite_range


@kernel
def crowding_by_front(F: Floats, ranks: Ints, n_fronts: int) -> Floats:
    """Return each row's crowding distance within its own front. It is 0 beyond the first `n_fronts` fronts."""
    distance, members = np.zeros(len(F)), np.empty(len(F) + 1, np.int64)
    if n_fronts == 1:  # as in most generations
        count = 0
        for i in range(len(ranks)):
            members[count] = i
            count += ranks[i] == 0
        _add_crowding(F, members[:count], distance)
        return distance
    starts = np.zeros(n_fronts + 2, np.int64)
    for rank in ranks:
        if 0 <= rank < n_fronts:
            starts[rank + 2] += 1
    for rank in range(n_fronts):
        starts[rank + 2] += starts[rank + 1]
    for i, rank in enumerate(ranks):
        if 0 <= rank < n_fronts:
            members[starts[rank + 1]] = i
            starts[rank + 1] += 1
    for rank in range(n_fronts):
        _add_crowding(F, members[starts[rank] : starts[rank + 1]], distance)
    return distance


@kernel
def _add_crowding(F: Floats, front: Ints, distance: Floats) -> None:
    size = len(front)
    if size <= 2:
        for i in front:
            distance[i] = np.inf
        return
    values, order = np.empty(size), front
    for objective in range(F.shape[1]):
        for k in range(size):
            values[k] = F[np.uint64(front[k]), objective]
        if objective != 1 or not _reverse_and_check(order, values):
            order = argsort(values)
        if values[order[0]] == values[order[-1]]:
            continue
        low, high = values[order[0]], values[order[-1]]
        if low == -np.inf or high == np.inf:
            low, high = finite_range(values)
        unit = 0.5 if max(high, -low) > 1e307 else 1.0  # so that no difference overflows
        span = high * unit - low * unit if high > low else 1.0
        distance[front[order[0]]] = distance[front[order[-1]]] = np.inf
        for k in range(1, size - 1):
            previous, following = values[order[k - 1]], values[order[k + 1]]
            if following > previous:
                distance[front[order[k]]] += (following * unit - previous * unit) / span


@inner_kernel
def _reverse_and_check(order: Ints, values: Floats) -> bool:
    """Reverse `order`, and return whether it then equals `argsort(values)`, as on a front of two objectives."""
    for k in range(len(order) // 2):
        order[k], order[-1 - k] = order[-1 - k], order[k]
    for k in range(1, len(order)):
        previous, value = values[np.uint64(order[k - 1])], values[np.uint64(order[k])]
        if not previous < value:
            is_long_tie = k > 3 and values[order[k - 4]] == value  # which would take quadratic time to put in order
            if previous != value or is_long_tie:
                return False
            while k > 0 and values[order[k - 1]] == value and order[k - 1] > order[k]:  # ties go by index
                order[k - 1], order[k] = order[k], order[k - 1]
                k -= 1
    return True


@kernel
def least_crowded(distance: Floats, keep: int) -> Ints:
    """Return the indices of the `keep` largest distances, in ascending order. A tie goes to the lower index.

    No distance may be negative or NaN.
    """
    n = len(distance)
    keep = min(keep, n)
    least = kth_smallest(distance, n - keep + 1, 2.0 / max(n, 1))  # a guess: the distances sum to 2 in each objective
    n_tied, count, kept = keep, 0, np.empty(keep + 1, np.int64)
    for i in range(n):
        n_tied -= distance[i] > least
    for i in range(n):
        is_tied = (distance[i] == least) & (n_tied > 0)
        kept[np.uint64(count)] = i
        count, n_tied = count + ((distance[i] > least) | is_tied), n_tied - is_tied
    return kept[:keep]


@kernel
def remaining(dropped: Bools) -> Ints:
    """Return the indices at which `dropped` is false."""
    indices, count = np.empty(len(dropped) + 1, np.int64), 0
    for i in range(len(dropped)):
        indices[count] = i
        count += not dropped[i]
    return indices[:count]


@step
def crowding(F: Floats) -> Floats:
    """Return the crowding distances of the rows, taken as one front."""
    return crowding_by_front(F, np.zeros(len(F), np.int64), 1)


@step
def truncate_by_crowding(F: Floats, keep: int) -> Ints:
    """Return the indices of the `keep` least crowded rows, in ascending order."""
    return least_crowded(crowding(F), keep)
