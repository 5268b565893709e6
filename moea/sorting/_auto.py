"""The fastest exact sort for the input: a sweep chosen by the number of objectives and of points."""

from collections.abc import Callable

import numpy as np

from moea.compiler import kernel, step
from moea.core import Floats, Ints
from moea.sorting._bitsets import sweep_bitsets
from moea.sorting._jensen import jensen
from moea.sorting._on_demand import admit, distinct_points, ranks_of_rows
from moea.sorting._order import roughly_sorted
from moea.sorting._signatures import sweep_signatures
from moea.sorting._staircases import sweep_staircases

# Beyond these the bitsets measured slower, or take so much memory that allocating it can cost more than they save.
_BITSET_POINTS, _BITSET_OBJECTIVES = 1024, range(3, 9)
_WINDOW = 8  # tails that are compared side by side, which is faster than the unpredictable branches of bisection
_OVERSHOOT = 128  # the search rounds up its span, and so looks up to a window too far at each of its levels
_CACHED_POINTS = 150_000  # more do not fit in the processor's cache

Uncounted = tuple[Ints, None, None]  # ranks, and no counts of comparisons


def auto(F: Floats, needed: int) -> Uncounted:
    sweep = sweep_for(len(F), F.shape[1])
    if len(F) <= _CACHED_POINTS:
        return sweep(F, needed)
    rows, places = roughly_sorted(F)
    return sweep(rows, needed)[0].take(places), None, None


def sweep_for(n_points: int, n_obj: int) -> Callable[[Floats, int], Uncounted]:
    """The fastest sweep for so many points. It is right for any other number of them too."""
    if n_obj == 2:
        return _by_tails
    if n_points <= _BITSET_POINTS and n_obj in _BITSET_OBJECTIVES:
        return _by_bitsets
    return _by_staircases if n_obj == 3 else _by_signatures


@step
def _by_tails(F: Floats, needed: int) -> Uncounted:
    return _sweep_tails(F, needed), None, None


@step
def _by_bitsets(F: Floats, needed: int) -> Uncounted:
    return sweep_bitsets(F, needed), None, None


# The next two are quadratic at worst, and give up once they have cost what divide and conquer would.
@step
def _by_staircases(F: Floats, needed: int) -> Uncounted:
    ranks, finished = sweep_staircases(F, needed)
    return (ranks if finished else jensen(F, needed)[0]), None, None


@step
def _by_signatures(F: Floats, needed: int) -> Uncounted:
    ranks, finished = sweep_signatures(F, needed)
    return (ranks if finished else jensen(F, needed)[0]), None, None


@kernel
def _sweep_tails(F: Floats, needed: int) -> Ints:
    """Two objectives: a front is summed up by its least second objective, and those ascend."""
    points, copies, place = distinct_points(F)
    n = len(points)
    # Tails and sizes are set only as fronts open, since memory that is never touched costs nothing.
    fronts, sizes, tails = np.empty(n, np.int64), np.empty(n, np.int64), np.empty(n + _OVERSHOOT)
    for k in range(_OVERSHOOT):
        tails[k] = np.nan  # a front that does not exist yet dominates nothing, not even infinity
    n_open = ranked = 0
    for p in range(n):
        y = points[p, 1]
        if ranked >= needed and tails[n_open - 1] <= y:
            fronts[p] = n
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
    return ranks_of_rows(fronts, place, n_open)
