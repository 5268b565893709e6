"""The sweep of `auto` for two objectives: a front is summed up by its tail, its least second objective."""

import numpy as np

from moea.compiler import inner_kernel, kernel
from moea.core import Floats, Ints
from moea.sorting._on_demand import admit, distinct_points, ranks_of_rows
from moea.sorting._order import roughly_sorted

_WINDOW = 8  # tails that are compared side by side, which is faster than the unpredictable branches of bisection
_OVERSHOOT = 128  # the search rounds up its span, and so looks up to a window too far at each of its levels


@kernel
def sweep_tails(F: Floats, needed: int) -> Ints:
    points, copies, place = distinct_points(F)
    n = len(points)
    fronts, sizes, tails = np.empty(n, np.int64), np.empty(n, np.int64), np.empty(n + _OVERSHOOT)
    n_open, _ = _sweep(points, copies, fronts, sizes, tails, 0, 0, needed)
    return ranks_of_rows(fronts, place, n_open)


@kernel
def sweep_tails_in_groups(F: Floats, needed: int) -> Ints:
    """The same for many points, in groups by their first objective. Each is sorted within the processor's cache."""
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
    """Fills `fronts` for the next points. Returns the number of open fronts and of the points in them.

    The tails ascend, and NaN follows them, which dominates nothing, not even infinity. Tails and sizes are set only as
    fronts open, since memory that is never touched costs nothing.
    """
    for k in range(_OVERSHOOT):
        tails[n_open + k] = np.nan
    for p in range(len(points)):
        y = points[p, 1]
        if ranked >= needed and tails[n_open - 1] <= y:
            fronts[p] = len(sizes)
            continue
        tails[np.uint64(n_open + _OVERSHOOT)], sizes[np.uint64(n_open)] = np.nan, 0
        start, span = 0, n_open
        while span > _WINDOW:
            span, passed = (span + _WINDOW - 1) // _WINDOW, 0
            for k in range(1, _WINDOW):
                passed += tails[np.uint64(start + k * span - 1)] <= y
            start += passed * span
        front = start
        for k in range(_WINDOW):
            front += tails[np.uint64(start + k)] <= y
        fronts[p], tails[front] = front, y
        n_open, ranked = admit(front, copies[p], sizes, n_open, ranked, needed)
    return n_open, ranked
