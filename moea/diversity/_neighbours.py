"""Searches for a point's nearest neighbours.

The points are sorted along one objective, which is called the line. Two points are at least as far apart as they are
on the line, so only a window around a point has to be measured. A search guesses a window, and widens it if a point
outside could be nearer than those that it found. All distances are squared. A point with an infinite coordinate is
never found.
"""

import numpy as np

from moea.compiler import inner_kernel, kernel
from moea.core import Floats, Ints
from moea.diversity._distances import (
    coordinates,
    first_smallest,
    kth_smallest,
    shifted_squared_distances,
    squared_distances_from,
)
from moea.sorting import argsort, finite_range

_WIDTH = 32  # a window is a multiple of this wide, so that its loops have whole vectors only
_STRIDE = 8
_FEW = 32  # so many neighbours are picked one by one, and more by sorting


@kernel
def along_a_line(F: Floats) -> tuple[Floats, Floats, Ints]:
    """Sort the `coordinates` by the objective of the widest range. Return them, that objective, and the order.

    Infinitely far points are added at the end, into which a window may reach.
    """
    unsorted, n = coordinates(F), len(F)
    axis, widest = 0, 0.0
    for objective in range(len(unsorted)):
        low, high = finite_range(unsorted[objective])
        if high - low > widest:
            axis, widest = objective, high - low
    order, points = argsort(unsorted[axis]), np.empty((len(unsorted) + 1, n + 2 * _WIDTH))
    for row in range(len(points)):
        values = unsorted[row if row < len(unsorted) else axis]
        for k in range(points.shape[1]):
            points[row, k] = values[order[k]] if k < n else np.inf
    return points[:-1], points[-1], order


@inner_kernel
def _widened(line: Floats, shifted: bool, i: int, distance: float, start: int, stop: int) -> tuple[int, int]:
    """Return a window that holds the given one, and every point that may be nearer to point i than `distance`."""
    if shifted:  # which does not count how far a point is better
        start = 0
    while start > 0 and (line[i] - line[start - 1]) ** 2 < distance:
        start = max(start - _STRIDE, 0)
    while stop < len(line) - 2 * _WIDTH and (line[stop] - line[i]) ** 2 < distance:
        stop += _STRIDE
    return start, start + (min(stop, len(line) - _WIDTH) - start + _WIDTH - 1) // _WIDTH * _WIDTH


@inner_kernel
def _first_window(line: Floats, shifted: bool, i: int, guess: float) -> tuple[int, int]:
    start = max(i - _WIDTH, 0)
    return _widened(line, shifted, i, guess, start, start + 2 * _WIDTH)


@inner_kernel
def _measure(points: Floats, shifted: bool, i: int, start: int, distances: Floats) -> None:
    """Fill `distances` for the window that begins at `start`. Point i itself counts as infinitely far."""
    if shifted:
        shifted_squared_distances(points, i, start, distances)
    else:
        squared_distances_from(points, i, start, distances)
    distances[i - start] = np.inf


@kernel
def list_nearest(points: Floats, line: Floats, shifted: bool, i: int, row: Floats, neighbours: Ints) -> None:
    """Fill `neighbours` with the nearest points to point i, nearest first. `row` is space to work in."""
    if len(neighbours) > _FEW:
        _measure(points, shifted, i, 0, row)
        for k, j in enumerate(argsort(row)[: len(neighbours)]):
            neighbours[k] = j
        return
    window, farthest = _first_window(line, shifted, i, 0.0), 0.0
    while True:
        start, stop = window
        _measure(points, shifted, i, start, row[: stop - start])
        for k in range(len(neighbours)):
            nearest = first_smallest(row, stop - start)
            neighbours[k], farthest, row[nearest] = start + nearest, row[nearest], np.inf
        window = _widened(line, shifted, i, farthest, start, stop)
        if window == (start, stop):
            return


@inner_kernel
def distance_to_kth(points: Floats, line: Floats, shifted: bool, i: int, k: int, guess: float, row: Floats) -> float:
    """Return the distance from point i to its k-th nearest neighbour, which is 0 for k = 0."""
    window = _first_window(line, shifted, i, 1.5 * guess)
    while k:
        start, stop = window
        _measure(points, shifted, i, start, row[: stop - start])
        guess = kth_smallest(row[: stop - start], k, guess)
        window = _widened(line, shifted, i, guess, start, stop)
        if window == (start, stop):
            return guess
    return 0.0
