"""What the sweeps of `auto` share, so that they build only the fronts that are needed.

A sweep meets the distinct points in lexicographic order, so each point's rank is final when it is met and
fronts only grow. As soon as the first k fronts hold `needed` points, no later front can be wanted: it is
closed, and a point that the last open front dominates is dropped after that one test.
"""

import numpy as np

from moea.compiler import inner_kernel, kernel
from moea.core import Floats, Ints
from moea.sorting._order import argsort, column, distinct_rows, lexicographic_order

FIRST_CAPACITY = 2
POOL_PER_POINT = 4  # a front's doubling capacities sum to less than four times its size


@kernel
def distinct_points(F: Floats) -> tuple[Floats, Ints, Ints]:
    """Return the distinct rows in lexicographic order, the count of each, and each row's index among them."""
    points, place = distinct_rows(F, lexicographic_order(F))
    copies = np.ones(len(points), np.int64)
    if len(points) < len(F):
        for p in range(len(points)):
            copies[p] = 0
        for p in place:
            copies[p] += 1
    return points, copies, place


@kernel
def positions_in(points: Floats, objective: int) -> Ints:
    """Return each point's position in the order of one objective. Ties go by index, which preserves dominance."""
    order = argsort(column(points, objective))
    positions = np.empty(len(points), np.int64)
    for k in range(len(points)):
        positions[order[k]] = k
    return positions


@inner_kernel
def admit(front: int, copies: int, sizes: Ints, n_open: int, ranked: int, needed: int) -> tuple[int, int]:
    """Add a point to `front`. Return the number of open fronts, and the number of points in them."""
    sizes[front] += copies
    n_open, ranked = max(n_open, front + 1), ranked + copies
    while ranked - sizes[n_open - 1] >= needed:
        n_open -= 1
        ranked -= sizes[n_open]
    return n_open, ranked


@kernel
def ranks_of_rows(fronts: Ints, place: Ints, n_open: int) -> Ints:
    for i in range(len(place)):
        front = fronts[place[i]]
        place[i] = front if front < n_open else -1
    return place


@inner_kernel
def grow_front(pool: Ints, extents: Ints, front: int, used: int) -> int:
    """Move a full front to twice the space at the end of the pool. Return how much of the pool is then used.

    A row of `extents` is a front's start, length and capacity in the pool's two rows.
    """
    start, length = extents[front, 0], extents[front, 1]
    for k in range(length):
        pool[0, used + k], pool[1, used + k] = pool[0, start + k], pool[1, start + k]
    extents[front, 0], extents[front, 2] = used, max(2 * length, FIRST_CAPACITY)
    return used + extents[front, 2]


@kernel
def empty_fronts(n: int) -> tuple[Ints, Ints]:
    """Return an empty pool and the extents for the fronts of n points."""
    return np.empty((2, POOL_PER_POINT * n), np.int64), np.zeros((n, 3), np.int64)
