"""Finding the point of a front with the least hypervolume contribution, for SMS-EMOA.

Every volume is a sum of boxes, never a difference of hypervolumes, so small contributions keep their digits.
"""

import numpy as np

from moea.compiler import inner_kernel, kernel
from moea.core import Floats, Ints
from moea.diversity._distances import coordinates, first_smallest
from moea.sorting import argsort, column

OFFSET = 1.0  # of the reference point, beyond the front's worst value in each objective


@kernel
def least_contributor_of_two(F: Floats) -> int:
    """Return the least contributor in two objectives. It is an end of the front only if there is no other point."""
    order = argsort(column(F, 0))
    contribution = np.full(len(F), np.inf)
    for k in range(1, len(F) - 1):
        width = F[order[k + 1], 0] - F[order[k], 0]
        height = F[order[k - 1], 1] - F[order[k], 1]
        contribution[order[k]] = min(width * height, 1e308) if width > 0 and height > 0 else 0.0
    return first_smallest(contribution, len(F))


@kernel
def least_contributor_of_many(F: Floats) -> int:
    """Return the least contributor in three or more objectives. A tie goes to the lower index."""
    points = coordinates(F)
    reference = np.empty(len(points))
    for objective in range(len(points)):
        reference[objective] = points[objective].max() + OFFSET
    if len(points) == 3:
        return first_smallest(_contributions_by_slabs(points, reference), len(F))
    return _least_by_boxes(points, reference)


@kernel
def _contributions_by_slabs(points: Floats, reference: Floats) -> Floats:
    """Return all contributions in three objectives, in O(N^2).

    Between two heights z, the points below form a staircase. Each owns the strips from its y up to the next best y.
    """
    n = points.shape[1]
    contribution, upward = np.zeros(n), argsort(points[2])
    xs, ys, owners = np.empty(n + 1), np.empty(n), np.empty(n, np.int64)  # of the points below, by x
    size = 0
    for level, newest in enumerate(upward):
        place = size
        while place > 0 and xs[place - 1] > points[0, newest]:
            xs[place], ys[place], owners[place] = xs[place - 1], ys[place - 1], owners[place - 1]
            place -= 1
        xs[place], ys[place], owners[place] = points[0, newest], points[1, newest], newest
        size += 1
        thickness = (points[2, upward[level + 1]] if level + 1 < n else reference[2]) - points[2, newest]
        size = _add_slab(xs, ys, owners, size, reference, thickness, contribution)
    return contribution


@inner_kernel
def _add_slab(
    xs: Floats, ys: Floats, owners: Ints, size: int, reference: Floats, thickness: float, contribution: Floats
) -> int:
    """Add one slab's volumes. Drop the points that two others cover, and return how many are left."""
    best = second = reference[1]
    owner, left = owners[0], 0
    xs[size] = reference[0]
    for k in range(size):
        x, y, point = xs[k], ys[k], owners[k]
        if y < second:
            xs[left], ys[left], owners[left] = x, y, point
            left += 1
            owner = point if y < best else owner
            second = max(best, y)
            best = min(best, y)
        if thickness > 0:
            contribution[owner] += (xs[k + 1] - x) * (second - best) * thickness
    return left


@kernel
def _least_by_boxes(points: Floats, reference: Floats) -> int:
    """Return the least contributor. Each point's volume is summed only until it exceeds the least so far."""
    n_obj, n = points.shape
    boxes, depths = np.empty((n * n_obj + 1, 2, n_obj)), np.empty(n * n_obj + 1, np.int64)
    rivals, n_rivals = np.empty((n + 1, n), np.int64), np.empty(n + 1, np.int64)
    loser, least = n - 1, np.inf
    for point in range(n - 1, -1, -1):  # the newest comes last in a front, and is the likeliest
        for k in range(n_obj):
            boxes[0, 0, k], boxes[0, 1, k] = points[k, point], reference[k]
        for other in range(n - 1):
            rivals[0, other] = other + (other >= point)
        n_rivals[0] = n - 1
        volume = _uncovered_volume(points, boxes, depths, rivals, n_rivals, least)
        if volume <= least:
            loser, least = point, volume
    return loser


@inner_kernel
def _uncovered_volume(points: Floats, boxes: Floats, depths: Ints, rivals: Ints, n_rivals: Ints, limit: float) -> float:
    """Return the volume of the first box that the rivals do not cover, or any value above `limit` if it is more.

    `boxes` is a stack of lower and upper corners. The rival that covers most of a box cuts it into the boxes that
    it does not cover. `rivals[depth]` lists those that reach into the box from which one of that depth was cut.
    """
    n_obj, volume = len(points), 0.0
    depths[0], n_boxes = 0, 1
    while n_boxes > 0 and volume <= limit:
        n_boxes -= 1
        box, depth = n_boxes, depths[n_boxes]
        cutter, most, count = -1, -1.0, 0
        for rival in rivals[depth, : n_rivals[depth]]:
            covered, reaches = 1.0, True
            for k in range(n_obj):
                side = boxes[box, 1, k] - max(points[k, rival], boxes[box, 0, k])
                covered *= side
                reaches &= side > 0
            if reaches:
                rivals[depth + 1, count] = rival
                count += 1
                if covered > most or cutter < 0:
                    cutter, most = rival, covered
        n_rivals[depth + 1] = count
        if cutter < 0:
            whole = 1.0
            for k in range(n_obj):
                whole *= boxes[box, 1, k] - boxes[box, 0, k]
            volume += whole
            continue
        for k in range(n_obj):  # what is left of the box is on top of the stack; its part below the cutter stays
            if points[k, cutter] > boxes[n_boxes, 0, k]:
                for other in range(n_obj):
                    boxes[n_boxes + 1, 0, other] = boxes[n_boxes, 0, other]
                    boxes[n_boxes + 1, 1, other] = boxes[n_boxes, 1, other]
                boxes[n_boxes, 1, k] = boxes[n_boxes + 1, 0, k] = points[k, cutter]
                depths[n_boxes] = depth + 1
                n_boxes += 1
    return volume
