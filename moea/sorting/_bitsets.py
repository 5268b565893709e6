"""The sweep of `auto` for up to about a thousand points. It holds sets of points as bits, 64 to a word.

Time and memory are quadratic, but nothing here depends on a branch that the processor could mispredict.
"""

import numpy as np

from moea.compiler import kernel
from moea.core import Floats, Ints
from moea.sorting._on_demand import admit, distinct_points, ranks_of_rows
from moea.sorting._order import argsort, column


@kernel
def _dominators(points: Floats) -> Ints:
    """Return a bitset for each point p: the points before p in every objective after the first, with ties by index."""
    n, n_obj = points.shape
    n_words = (n + 63) >> 6
    dominators = np.full((n, n_words), -1, np.int64)
    for objective in range(1, n_obj):
        passed = np.zeros(n_words, np.int64)
        for p in argsort(column(points, objective)):
            row = np.uint64(p)
            for word in range(n_words):
                dominators[row, word] &= passed[word]
            passed[p >> 6] |= 1 << (p & 63)
    return dominators


@kernel
def sweep_bitsets(F: Floats, needed: int) -> Ints:
    """Return the ranks. A front dominates p if its members, which all come before p, intersect p's dominators."""
    points, copies, place = distinct_points(F)
    dominators = _dominators(points)
    n, n_words = dominators.shape
    fronts, sizes, members = np.empty(n, np.int64), np.zeros(n, np.int64), np.zeros((n, n_words), np.int64)
    n_open = ranked = 0
    for p in range(n):
        front, beyond = 0, n_open
        middle = n_open - 1 if ranked >= needed else n_open >> 1
        while front < beyond:
            common = 0
            for word in range(n_words):
                common |= members[np.uint64(middle), word] & dominators[p, word]
            front, beyond = (middle + 1, beyond) if common else (front, middle)
            middle = (front + beyond) >> 1
        fronts[p] = front
        if front == n_open and ranked >= needed:
            continue
        members[front, p >> 6] |= 1 << (p & 63)
        n_open, ranked = admit(front, copies[p], sizes, n_open, ranked, needed)
    return ranks_of_rows(fronts, place, n_open)
