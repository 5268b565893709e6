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
    size, next_member = np.ones(n, np.int64), np.full(n, -1, np.int64)
    for _ in range(n - keep):
        b = first_smallest(gap, n)
        a = closest[b]
        share = size[b] / (size[a] + size[b])
        _merge_linkage(linkage, size, a, b, share)
        size[a], size[b], gap[b] = size[a] + size[b], 0, np.inf
        last = a
        while next_member[last] >= 0:
            last = next_member[last]
        next_member[last] = b
        _find_closest_again(linkage, size, closest, gap, a, b)
    dropped = np.ones(n, np.bool_)
    for cluster in range(n):
        if size[cluster] > 0:
            dropped[_most_central(points, next_member, cluster)] = False
    return remaining(dropped)


@inner_kernel
def _merge_linkage(linkage: Floats, size: Ints, a: int, b: int, share: float) -> None:
    """Set each mean distance to the merged cluster to the size-weighted mean of the distances to its halves."""
    for c in range(a):
        linkage[a, c] = _weighted(linkage[a, c], linkage[b, c], share)
    for c in range(a + 1, b):
        if size[c] > 0:
            linkage[c, a] = _weighted(linkage[c, a], linkage[b, c], share)
    for c in range(b + 1, len(size)):
        if size[c] > 0:
            linkage[c, a] = _weighted(linkage[c, a], linkage[c, b], share)
            linkage[c, b] = np.inf


@inner_kernel
def _find_closest_again(linkage: Floats, size: Ints, closest: Ints, gap: Floats, a: int, b: int) -> None:
    """Bring `closest` and `gap` up to date after b has joined a."""
    for c in range(max(a, 1), len(size)):
        if (closest[c] == a) | (closest[c] == b) | (c == a):
            unchanged = c > a and linkage[c, closest[c]] == gap[c]  # as among copies
            if size[c] > 0 and not unchanged:
                closest[c] = first_smallest(linkage[c], c)
                gap[c] = linkage[c, closest[c]]
    # A cluster between the two never had b in its row, so the merged cluster can be closer than any that it knew.
    for c in range(a + 1, b):
        if size[c] > 0 and (linkage[c, a] < gap[c] or (linkage[c, a] == gap[c] and a < closest[c])):
            closest[c] = a
            gap[c] = linkage[c, a]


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
