"""Even groups by average distance: our reconstruction of the clustering in ADCNSGA-II."""

import math

import numpy as np

from moea.compiler import kernel
from moea.core import Floats, Ints
from moea.diversity._distances import coordinates, first_smallest, squared_distance, squared_distances


@kernel
def even_groups(F: Floats, n_groups: int) -> tuple[Ints, Ints, Floats]:
    """Return the rows in order of group, each group's start in that list, and each row's mean distance in its group.

    The ungrouped point with the greatest average distance to the other ungrouped points founds a group, and
    its nearest ungrouped neighbours fill it. Sizes differ by one at most. Ties go to the lower index.
    """
    n, points = len(F), coordinates(F)
    members, starts = np.empty(n, np.int64), np.zeros(n_groups + 1, np.int64)
    grouped, row, total, spread = np.zeros(n, np.bool_), np.empty(n), np.zeros(n), np.zeros(n)
    for i in range(n):
        _add_distances(points, i, row, total, 1.0)
    for group in range(n_groups):
        start, stop = starts[group], n * (group + 1) // n_groups
        starts[group + 1] = stop
        founder = -1
        for i in range(n):
            if not grouped[i] and (founder < 0 or total[i] > total[founder] * (1 + 1e-12)):
                founder = i
        squared_distances(points, founder, row, n)
        for i in range(n):
            row[i] = np.inf if grouped[i] else row[i]
        for k in range(start, stop):
            members[k] = first_smallest(row, n)
            grouped[members[k]], row[members[k]] = True, np.inf
        for i in members[start:stop]:
            _add_distances(points, i, row, total, -1.0)
            for mate in members[start:stop]:
                spread[i] += math.sqrt(squared_distance(points, i, mate)) / max(stop - start - 1, 1)
    return members, starts, spread


@kernel
def _add_distances(points: Floats, i: int, row: Floats, total: Floats, sign: float) -> None:
    squared_distances(points, i, row, len(row))
    for j in range(len(row)):
        total[j] += sign * math.sqrt(row[j])
