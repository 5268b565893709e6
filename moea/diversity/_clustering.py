"""Truncation by average-linkage clustering, as in C-NSGA-II (Deb, Mohan and Mishra 2003, sections 2 and 3.1).

That paper takes the method from SPEA (Zitzler and Thiele 1999), and leaves the choice of a cluster's representative
to it. In a cluster of two, both members are equally central; here the lower index stays.
"""

import math

import numpy as np

from moea.compiler import inner_kernel, kernel
from moea.core import Floats, Ints
from moea.diversity._crowding import remaining
from moea.diversity._distances import coordinates, first_smallest, squared_distance, squared_distances

_ONE = np.uint64(1)  # unsigned indices need no test for being negative


@kernel
def truncate_by_clustering(F: Floats, keep: int) -> Ints:
    """Merge the two closest clusters until `keep` are left, and return the most central member of each.

    A cluster is known by its lowest index, and remembers the closest cluster of lower index, so only the
    lower triangle is stored. A merger sends back to their rows only the clusters that pointed at either half,
    which makes this O(MN^2) on ordinary fronts. Of equally close pairs (a, b), a < b, the least b goes first.
    Means are compared as computed, so rounding may settle a tie on a lattice.
    """
    n, points = len(F), coordinates(F)
    linkage = np.empty((n, n))
    closest, gap = np.zeros(n, np.int64), np.full(n, np.inf)
    for b in range(1, n):
        row = linkage[b]
        squared_distances(points, b, row, b)
        for a in range(b):
            row[a] = math.sqrt(row[a])
        closest[b] = first_smallest(row, b)
        gap[b] = row[closest[b]]
    size, next_member, found = np.ones(n, np.int64), np.full(n, -1, np.int64), np.empty(n, np.int64)
    for _ in range(n - keep):
        b = first_smallest(gap, n)
        a = closest[b]
        for c in found[: _merge(linkage, closest, gap, a, b, size[b] / (size[a] + size[b]), found)]:
            closest[c] = first_smallest(linkage[c], c)
            gap[c] = linkage[c, closest[c]]
        size[a], size[b], gap[b], closest[b] = size[a] + size[b], 0, np.inf, -1
        last = a
        while next_member[last] >= 0:
            last = next_member[last]
        next_member[last] = b
    dropped = np.ones(n, np.bool_)
    for cluster in range(n):
        if size[cluster] > 0:
            dropped[_most_central(points, next_member, cluster)] = False
    return remaining(dropped)


@inner_kernel
def _merge(linkage: Floats, closest: Ints, gap: Floats, a: int, b: int, share: float, found: Ints) -> int:
    """Set each mean distance to the merged cluster to the size-weighted mean of the distances to its halves.

    Write to `found` the clusters whose closest may have changed, and return their number. The rows of clusters that
    are gone are updated too, which is faster than telling them apart.
    """
    of_a, of_b, i, j = linkage[a], linkage[b], np.uint64(a), np.uint64(b)
    for c in range(a):
        of_a[c] = _weighted(of_a[c], of_b[c], share)
    found[0], count = a, int(a > 0)
    for c in range(i + _ONE, j):  # these never had b in their rows, so the merged cluster can be closer than any before
        distance = linkage[c, i] = _weighted(linkage[c, i], of_b[c], share)
        if (closest[c] == a) | (distance <= gap[c]) & (closest[c] >= 0):
            found[count] = c
            count += (closest[c] != a) | (distance != gap[c])  # among copies, the distance stays the same
    for c in range(j + _ONE, np.uint64(len(linkage))):
        distance = linkage[c, i] = _weighted(linkage[c, i], linkage[c, j], share)
        linkage[c, j] = np.inf
        if (closest[c] == a) | (closest[c] == b):
            found[count] = c
            count += (closest[c] != a) | (distance != gap[c])
    return count


@inner_kernel
def _weighted(x: float, y: float, share: float) -> float:
    """Return a weighted mean, which is exactly x if the two are equal, so that rounding breaks no tie."""
    return x if x == y else x + share * (y - x)


@inner_kernel
def _most_central(points: Floats, next_member: Ints, cluster: int) -> int:
    """Return the member with the least mean distance to the others. A tie goes to the lower index."""
    best, least, member = cluster, np.inf, cluster
    while member >= 0:
        total, mate = 0.0, cluster
        while mate >= 0:
            total += math.sqrt(squared_distance(points, member, mate))
            mate = next_member[mate]
        if total < least or (total == least and member < best):
            best, least = member, total
        member = next_member[member]
    return best
