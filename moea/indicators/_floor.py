"""The least IGD that any set of a given size can have against a front."""

import math

import numpy as np
import scipy

from moea.compiler import kernel
from moea.core import Floats

_MOST_NEIGHBOURS = 500


def igd_floor(reference: Floats, n_points: int) -> float:
    """Return a lower bound on the IGD that a set of `n_points` can have against the reference."""
    if n_points >= len(reference):
        return 0.0
    return _along_a_curve(reference, n_points) if reference.shape[1] == 2 else _by_neighbours(reference, n_points)


def _by_neighbours(reference: Floats, n_points: int) -> float:
    """Return a bound for any number of objectives. It is about half of what the best sets reach.

    Two reference points that share their nearest point are, together, at least as far from it as from each other.
    So one of m that share it costs at least half its mean distance to its m - 1 nearest neighbours. The 1/m of all
    reference points sum to at most `n_points`, and any price on that sum gives a bound (Lagrange's).
    """
    m = np.arange(1, min(len(reference), _MOST_NEIGHBOURS) + 1)
    distances, _ = scipy.spatial.KDTree(reference).query(reference, m)
    costs = distances.cumsum(axis=1) / np.maximum(m - 1, 1) / 2
    shares = np.append(1 / m[:-1], 0)  # the last stands for all larger m too

    def bound(price: float) -> float:
        return float((costs + price * shares).min(axis=1).sum() - price * n_points) / len(reference)

    return max(0.0, *map(bound, costs[:, -1].mean() * np.geomspace(1e-3, len(m), 60)))


def _along_a_curve(reference: Floats, n_points: int) -> float:
    """Return a nearly exact bound, given that each point is nearest to one unbroken stretch of the front.

    Wherever the point lies, its distances to the two ends of its stretch sum to at least their chord; so do
    those to the next pair inwards, and so on. Dynamic programming finds the cheapest split into stretches.
    """
    reference = reference[np.argsort(reference[:, 0], kind="stable")]
    pairs = (np.linalg.norm(part - part[::-1], axis=1).sum() / 2 for part in np.array_split(reference, n_points))
    return _cheapest_split(reference, n_points, float(sum(pairs))) / len(reference)


@kernel
def _cheapest_split(front: Floats, n_stretches: int, cost_of_a_split: float) -> float:
    n = len(front)
    best = np.full((n + 1, n_stretches + 1), np.inf)  # [j, k]: the first j points in at most k stretches
    best[0] = 0.0
    cost = np.zeros(n + 1)  # [i]: the cost of the stretch from i to the current point
    for j in range(n):
        for i in range(j):
            cost[i] = cost[i + 1] + math.sqrt((front[i, 0] - front[j, 0]) ** 2 + (front[i, 1] - front[j, 1]) ** 2)
        for i in range(j, -1, -1):
            if cost[i] > cost_of_a_split * 1.000001:
                break
            for k in range(n_stretches):
                best[j + 1, k + 1] = min(best[j + 1, k + 1], best[i, k] + cost[i])
    return best[n, n_stretches]
