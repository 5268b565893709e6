"""The sweep of `auto` for two objectives. A front is represented by its tail, which is its least second objective."""

import numpy as np

from moea.compiler import inner_kernel, kernel
from moea.core import Floats, Ints
from moea.sorting._on_demand import admit, distinct_points, ranks_of_rows
from moea.sorting._order import roughly_sorted

_WINDOW = 8  # tails that are compared side by side, which is faster than the unpredictable branches of bisection
_MANY_FRONTS = 512  # among fewer, only the last window is compared so
_OVERSHOOT = 128  # the search rounds up its span, and so looks up to a window too far at each of its levels


@kernel
def sweep_tails(F: Floats, needed: int) -> Ints:
    points, copies, place = distinct_points(F)
    n = len(points)
    fronts, sizes, tails = np.empty(n, np.int64), np.empty(n, np.int64), np.empty(n + _OVERSHOOT)
    if needed < len(F) and _first_front(points, copies, fronts) >= needed:  # as in most generations of a run
        return ranks_of_rows(fronts, place, 1)
    n_open, _ = _sweep(points, copies, fronts, sizes, tails, 0, 0, needed)
    return ranks_of_rows(fronts, place, n_open)


@inner_kernel
def _first_front(points: Floats, copies: Ints, fronts: Ints) -> int:
    """Set `fronts` to 0 for the points of the first front and to 1 for the others. Return the size of that front."""
    tail, size = np.inf, 0
    for p in range(len(points)):
        is_first = (points[p, 1] < tail) | (p == 0)
        fronts[p], tail, size = not is_first, min(tail, points[p, 1]), size + is_first * copies[p]
    return size


@kernel
def sweep_tails_in_groups(F: Floats, needed: int) -> Ints:
    """Rank many points in groups by their first objective, so that each group is sorted in the processor's cache."""
    rows, starts, places = roughly_sorted(F)
    n = len(F)
    all_fronts, sizes, tails = np.empty(n, np.int64), np.empty(n, np.int64), np.empty(n + _OVERSHOOT)
    n_open = ranked = 0
    for group in range(len(starts) - 1):
        points, copies, place = distinct_points(rows[starts[group] : starts[group + 1]])
        fronts = np.empty(len(points), np.int64)
        n_open, ranked = _sweep(points, copies, fronts, sizes, tails, n_open, ranked, needed)
        for k in range(len(place)):
            all_fronts[starts[group] + k] = fronts[place[k]]
    return ranks_of_rows(all_fronts, places, n_open)


@inner_kernel
def _sweep(
    points: Floats, copies: Ints, fronts: Ints, sizes: Ints, tails: Floats, n_open: int, ranked: int, needed: int
) -> tuple[int, int]:
    """Fill `fronts` for the next points. Return the number of open fronts, and the number of points in them.

    The tails ascend, and NaN follows them, which dominates nothing, not even infinity. Tails and sizes are set only as
    far as these points can reach, since memory that is never touched costs nothing.
    """
    for k in range(len(points) + _OVERSHOOT):
        tails[np.uint64(n_open + k)] = np.nan
    for k in range(len(points)):
        sizes[np.uint64(n_open + k)] = 0
    for p in range(len(points)):
        y = points[p, 1]
        if ranked >= needed and tails[n_open - 1] <= y:
            fronts[p] = len(sizes)
            continue
        front = _count_up_to(y, tails, n_open)
        fronts[p], tails[front] = front, y
        n_open, ranked = admit(front, copies[p], sizes, n_open, ranked, needed)
    return n_open, ranked


@inner_kernel
def _count_up_to(y: float, tails: Floats, n_open: int) -> int:
    """Return the number of tails that are at most y."""
    start, span = 0, n_open
    while n_open > _MANY_FRONTS and span > _WINDOW:
        span, passed = (span + _WINDOW - 1) // _WINDOW, 0
        for k in range(1, _WINDOW):
            passed += tails[np.uint64(start + k * span - 1)] <= y
        start += passed * span
    while span > _WINDOW:
        half = span >> 1
        start += half * (tails[np.uint64(start + half - 1)] <= y)
        span -= half
    count = start
    for k in range(_WINDOW):
        count += tails[np.uint64(start + k)] <= y
    return count
