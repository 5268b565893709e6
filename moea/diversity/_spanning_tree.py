"""Diversity maintenance by a spanning tree (Li and Zheng 2009, inferred), section 2.2.

Of two equally long edges, the one whose ends are closer in index counts as shorter, and then the one with the
lower ends. That makes the minimum spanning tree unique, and strings copies into a chain of zero-length edges
where another rule would make a star, whose repairs are cubic.
"""

import math

import numpy as np

from moea.compiler import inner_kernel, kernel
from moea.core import Floats, Ints
from moea.diversity._crowding import remaining
from moea.diversity._distances import coordinates, first_smallest, squared_distance, squared_distances

_LANES = 8  # numbers in the widest vector

# Edge e joins `end[0, e]` and `end[1, e]`, at which it is known as the half-edges 2e and 2e+1.
# `first[point]` and `following[half_edge]` chain the half-edges at a point. O(N) memory in all.


@inner_kernel
def _tie(i: int, j: int) -> int:
    return (abs(i - j) << 31) + min(i, j)


@kernel
def minimum_spanning_tree(points: Floats, members: Ints) -> tuple[Ints, Floats]:
    """Return the ends and the squared lengths of the tree's edges, by Prim's algorithm in O(Mk^2) for k members.

    The ends have the shape (k - 1, 2), with the lower index first.
    """
    outside = len(members)
    ends, squared = np.empty((max(outside - 1, 0), 2), np.int64), np.empty(max(outside - 1, 0))
    # The points not yet in the tree are kept at the start of these arrays, so that each pass is contiguous. Infinitely
    # far points follow them, so that it can end with a whole vector.
    width = outside + _LANES
    place, label = np.full((len(points), width), np.inf), np.zeros(width, np.int64)
    for k in range(outside):
        label[k] = members[k]
        for objective in range(len(points)):
            place[objective, k] = points[objective, members[k]]
    link, link_length, row = np.zeros(width, np.int64), np.full(width, np.inf), np.empty(width)
    joined = 0
    for edge in range(len(squared)):
        newest, width, ties = label[joined], (outside + _LANES - 1) // _LANES * _LANES, 0
        squared_distances(place, joined, row, width)
        for k in range(width):
            ties += (row[k] == link_length[k]) & (k < outside)
            link[k] = newest if row[k] < link_length[k] else link[k]
            link_length[k] = min(row[k], link_length[k])
        for k in range(outside if ties else 0):
            if row[k] == link_length[k] and _tie(newest, label[k]) < _tie(link[k], label[k]):
                link[k] = newest
        outside -= 1
        label[joined], link[joined], link_length[joined] = label[outside], link[outside], link_length[outside]
        for objective in range(len(points)):
            place[objective, joined], place[objective, outside] = place[objective, outside], np.inf
        link_length[outside] = np.inf
        joined = _shortest_edge(link_length, label, link, width)
        ends[edge, 0], ends[edge, 1] = min(label[joined], link[joined]), max(label[joined], link[joined])
        squared[edge] = link_length[joined]
    return ends, squared


@inner_kernel
def _shortest_edge(squared: Floats, one_end: Ints, other_end: Ints, count: int) -> int:
    best = first_smallest(squared, count)
    length, ties = squared[best], 0
    for k in range(count):
        ties += squared[k] == length
    if ties > 1:
        lowest = 1 << 62
        for k in range(count):
            if squared[k] == length and _tie(one_end[k], other_end[k]) < lowest:
                best, lowest = k, _tie(one_end[k], other_end[k])
    return best


@inner_kernel
def _set_edge(end: Ints, first: Ints, following: Ints, squared: Floats, edge: int, i: int, j: int, size: float) -> None:
    end[0, edge], end[1, edge], squared[edge] = i, j, size
    for side in range(2):
        point = end[side, edge]
        following[2 * edge + side] = first[point]
        first[point] = 2 * edge + side


@inner_kernel
def _detach(first: Ints, following: Ints, point: int, half_edge: int) -> None:
    if first[point] == half_edge:
        first[point] = following[half_edge]
        return
    before = first[point]
    while following[before] != half_edge:
        before = following[before]
    following[before] = following[half_edge]


@inner_kernel
def _degree_and_tree_crowding(first: Ints, following: Ints, squared: Floats, point: int) -> tuple[int, float]:
    """Return a point's degree, and the mean length of its edges (eq. 4)."""
    degree, total, half_edge = 0, 0.0, first[point]
    while half_edge >= 0:
        degree += 1
        total += math.sqrt(squared[half_edge >> 1])
        half_edge = following[half_edge]
    return degree, total / degree


@kernel
def prune(F: Floats, keep: int) -> tuple[Ints, Ints]:
    """Run steps 1-7, for 1 <= keep <= N. Return the points in order of removal, and the ends of the edges left."""
    n, points = len(F), coordinates(F)
    # Step 1: the minimum spanning tree.
    tree, squared = minimum_spanning_tree(points, np.arange(n))
    end = np.empty((2, n - 1), np.int64)
    first, following = np.full(n, -1, np.int64), np.empty(2 * n, np.int64)
    for edge in range(n - 1):
        _set_edge(end, first, following, squared, edge, tree[edge, 0], tree[edge, 1], squared[edge])
    removed, neighbours, freed = np.empty(n - keep, np.int64), np.empty(n, np.int64), np.empty(n, np.int64)
    for step in range(n - keep):  # step 5: until `keep` are left
        # Step 2: the shortest edge.
        shortest = _shortest_edge(squared, end[0], end[1], n - 1)
        i, j = end[0, shortest], end[1, shortest]
        d_i, T_i = _degree_and_tree_crowding(first, following, squared, i)
        d_j, T_j = _degree_and_tree_crowding(first, following, squared, j)
        if d_i != d_j:  # step 3: the end of higher degree goes
            removed[step] = i if d_i > d_j else j
        else:  # step 4: the more crowded end goes
            removed[step] = j if T_i > T_j else i
        # Step 6: join its neighbours, and only them, by their own minimum spanning tree.
        degree, half_edge = 0, first[removed[step]]
        while half_edge >= 0:
            edge = half_edge >> 1
            neighbours[degree], freed[degree], squared[edge] = end[1 - (half_edge & 1), edge], edge, np.inf
            _detach(first, following, neighbours[degree], half_edge ^ 1)
            degree, half_edge = degree + 1, following[half_edge]
        if degree == 2:  # as for most points; the tree of two is the edge between them
            i, j = min(neighbours[0], neighbours[1]), max(neighbours[0], neighbours[1])
            _set_edge(end, first, following, squared, freed[0], i, j, squared_distance(points, i, j))
        else:
            repair, lengths = minimum_spanning_tree(points, neighbours[:degree])
            for k in range(degree - 1):
                _set_edge(end, first, following, squared, freed[k], repair[k, 0], repair[k, 1], lengths[k])
        # Step 7: degrees and tree crowding distances are read off the tree, so they are now up to date.
    left = 0
    for edge in range(n - 1):
        tree[left, 0], tree[left, 1] = end[0, edge], end[1, edge]
        left += squared[edge] < np.inf
    return removed, tree[:left]


def truncate_by_tree(F: Floats, keep: int) -> Ints:
    dropped = np.zeros(len(F), np.bool_)
    dropped[prune(F, keep)[0]] = True
    return remaining(dropped)
