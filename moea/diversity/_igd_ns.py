"""The selections of MOEA/IGD-NS (Tian et al. 2016) and AR-MOEA: of reference points by angle, and by the indicator."""

import math

import numpy as np

from moea.compiler import inner_kernel, kernel, step
from moea.core import Bools, Floats, Ints
from moea.diversity._crowding import remaining
from moea.diversity._distances import coordinates, first_smallest, squared_distances


@kernel
def widest_angles(F: Floats, keep: int) -> Ints:
    """Choose each objective's largest point, then repeatedly the point at the widest angle to all those chosen.

    Angles are seen from the set's ideal point, and a tie goes to the lower index. The indices are returned in ascending
    order.
    """
    n, directions = len(F), coordinates(F)
    extremes = np.empty(len(directions), np.int64)
    for objective in range(len(directions)):
        values = directions[objective]
        ideal, extremes[objective] = values[0], 0
        for i in range(n):
            ideal = min(ideal, values[i])
            if values[i] > values[extremes[objective]]:
                extremes[objective] = i
        for i in range(n):
            values[i] -= ideal
    for i in range(n):
        squared = 0.0
        for objective in range(len(directions)):
            squared += directions[objective, i] ** 2
        for objective in range(len(directions)):
            directions[objective, i] /= math.sqrt(squared) if squared > 0 else 1.0
    is_other, count = np.ones(n, np.bool_), 0
    for extreme in extremes:
        if count < keep and is_other[extreme]:
            is_other[extreme], count = False, count + 1
    return add_widest_angles(directions, remaining(is_other), keep)


@kernel
def add_widest_angles(directions: Floats, given: Ints, keep: int) -> Ints:
    """Add to the given indices the one at the widest angle to them all, until they are `keep`. Return them sorted.

    `directions` has a unit vector in each column.
    """
    # The chord between unit vectors grows with their angle, and keeps small angles apart where cosines don't.
    n = directions.shape[1]
    closeness, row, dropped = np.zeros(n), np.empty(n), np.ones(n, np.bool_)
    for k in range(max(keep, len(given))):
        newest = given[k] if k < len(given) else first_smallest(closeness, n)
        squared_distances(directions, newest, row, n)
        for i in range(n):
            closeness[i] = max(closeness[i], 1.0 / (row[i] + 1e-300))
        dropped[newest], closeness[newest] = False, np.inf
    return remaining(dropped)


@inner_kernel
def _two_nearest(points: Floats, a: int, dropped: Bools, row: Floats, nearest: Ints, gap: Floats) -> None:
    n = len(dropped)
    squared_distances(points, n + a, row, n)
    for p in range(n):
        row[p] = np.inf if dropped[p] else row[p]
    for k in range(2):
        nearest[a, k] = first_smallest(row, n)
        gap[a, k] = math.sqrt(row[nearest[a, k]])
        row[nearest[a, k]] = np.inf


@kernel
def _nearest_points(points: Floats, dropped: Bools) -> tuple[Ints, Floats, Floats]:
    """Return each archive member's two nearest points and their distances, and each point's distance to the archive."""
    n, n_archive = len(dropped), points.shape[1] - len(dropped)
    row, to_archive = np.empty(n), np.full(n, np.inf)
    nearest, gap = np.empty((n_archive, 2), np.int64), np.empty((n_archive, 2))
    for a in range(n_archive):
        squared_distances(points, n + a, row, n)
        for p in range(n):
            to_archive[p] = min(to_archive[p], row[p])
        _two_nearest(points, a, dropped, row, nearest, gap)
    for p in range(n):
        to_archive[p] = math.sqrt(to_archive[p])
    return nearest, gap, to_archive


@kernel
def _changes_on_removal(nearest: Ints, gap: Floats, to_archive: Floats) -> Floats:
    n, n_archive = len(to_archive), len(nearest)
    served, relieved_by = np.full(n, -1, np.int64), np.full(n, -1, np.int64)
    next_served, changes = np.empty(n_archive, np.int64), np.empty(n)
    for a in range(n_archive):
        next_served[a], served[nearest[a, 0]] = served[nearest[a, 0]], a
    for p in range(n):
        change, a = (-to_archive[p] if served[p] < 0 else 0.0), served[p]
        while a >= 0:
            runner_up = nearest[a, 1]
            change += gap[a, 1] - gap[a, 0]
            if served[runner_up] < 0 and relieved_by[runner_up] != p:  # it starts to contribute, once
                change -= to_archive[runner_up]
                relieved_by[runner_up] = p
            a = next_served[a]
        changes[p] = change
    return changes


@step
def igd_ns_contributions(front_then_archive: Floats, n: int) -> Floats:
    """Return how much IGD-NS grows if each of the first n rows is removed. The other rows are the archive.

    IGD-NS sums the distance from each archive member to its nearest point, and the distance to the archive from each
    point that is nearest to no member.
    """
    nearest, gap, to_archive = _nearest_points(coordinates(front_then_archive), np.zeros(n, np.bool_))
    return _changes_on_removal(nearest, gap, to_archive)


@kernel
def truncate_by_igd_ns(front_then_archive: Floats, n: int, keep: int) -> Ints:
    """Keep `keep` of the first n rows, by repeatedly dropping the one whose removal leaves the least IGD-NS.

    On a tie, the lower index is dropped. `keep` must be at least 1.
    """
    points, dropped, row = coordinates(front_then_archive), np.zeros(n, np.bool_), np.empty(n)
    nearest, gap, to_archive = _nearest_points(points, dropped)
    for _ in range(n - keep):
        changes, loser, least = _changes_on_removal(nearest, gap, to_archive), 0, np.inf
        for p in range(n):
            if changes[p] < least and not dropped[p]:
                loser, least = p, changes[p]
        dropped[loser] = True
        for a in range(len(nearest)):
            if nearest[a, 0] == loser or nearest[a, 1] == loser:
                _two_nearest(points, a, dropped, row, nearest, gap)
    return remaining(dropped)
