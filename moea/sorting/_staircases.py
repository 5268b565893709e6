"""The sweep of `auto` for three objectives."""

import numpy as np

from moea.compiler import inner_kernel, kernel
from moea.core import Floats, Ints
from moea.sorting._on_demand import admit, distinct_points, empty_fronts, grow_front, positions_in, ranks_of_rows


@kernel
def sweep_staircases(F: Floats, needed: int) -> tuple[Ints, bool]:
    """Rank points of three objectives, and return whether the sweep finished.

    Each front is represented by its non-dominated staircase in the second and third objectives.
    """
    points, copies, place = distinct_points(F)
    n = len(points)
    ys, zs = positions_in(points, 1), positions_in(points, 2)
    fronts, sizes = np.empty(n, np.int64), np.zeros(n, np.int64)
    steps, extents = empty_fronts(n)
    n_open = ranked = used = 0
    moves_left = 5000 * n
    for p in range(n):
        y, z = ys[p], zs[p]
        front, beyond, slot = 0, n_open, 0
        middle = n_open - 1 if ranked >= needed else n_open >> 1
        while front < beyond:
            start, span = extents[middle, 0], extents[middle, 1]
            step = start  # becomes the last step left of y, or the first
            while span > 1:
                half = span >> 1
                step += half * (steps[0, np.uint64(step + half)] < y)
                span -= half
            left = steps[0, step] < y
            if left & (steps[1, step] < z):
                front = middle + 1
            else:
                beyond, slot = middle, step - start + left
            middle = (front + beyond) >> 1
        fronts[p] = front
        if front == n_open and ranked >= needed:
            continue
        if extents[front, 1] == extents[front, 2]:
            used = grow_front(steps, extents, front, used)
        moves_left -= _add_step(steps, extents, front, slot, y, z)
        if moves_left < 0:
            return place, False
        n_open, ranked = admit(front, copies[p], sizes, n_open, ranked, needed)
    return ranks_of_rows(fronts, place, n_open), True


@inner_kernel
def _add_step(steps: Ints, extents: Ints, front: int, slot: int, y: int, z: int) -> int:
    """Put (y, z) in place of the steps that it covers. Return how many other steps had to move."""
    first, stop = extents[front, 0] + slot, extents[front, 0] + extents[front, 1]
    kept = first
    while kept < stop and steps[1, kept] > z:
        kept += 1
    shift = first + 1 - kept
    if shift != 0:
        for k in range(stop - kept):
            source = stop - 1 - k if shift > 0 else kept + k
            old, new = np.uint64(source), np.uint64(source + shift)
            steps[0, new], steps[1, new] = steps[0, old], steps[1, old]
    steps[0, first], steps[1, first] = y, z
    extents[front, 1] += shift
    return stop - kept if shift != 0 else 0
