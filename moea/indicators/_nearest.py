"""The distance from each point of one set to the nearest point of another."""

import math
from typing import Any

import numpy as np

from moea.compiler import kernel
from moea.core import Floats

_MOST_TO_SCAN = 2000  # values among the targets; with more, a k-d tree is faster than measuring every pair
_BLOCK = 256  # points whose coordinates stay in the processor's first cache


def distances_to_nearest(points: Floats, targets: Floats) -> Floats:
    """Return each point's Euclidean distance to the nearest of the targets."""
    if targets.size > _MOST_TO_SCAN:
        return tree_of(targets).query(points)[0]
    return _by_every_pair(np.array(points.T, order="C"), np.array(targets, order="C"))


def tree_of(points: Floats) -> Any:
    from scipy.spatial import KDTree

    return KDTree(points)


@kernel
def _by_every_pair(columns: Floats, targets: Floats) -> Floats:
    n_obj, n = columns.shape
    least, partial = np.full(n, np.inf), np.zeros(_BLOCK)
    for start in range(0, n, _BLOCK):
        own, first, last = least[start : start + _BLOCK], columns[0, start:], columns[n_obj - 1, start:]
        for target in targets:
            for objective in range(1, n_obj - 1):
                values, value = columns[objective, start:], target[objective]
                for k in range(len(own)):
                    partial[k] = (partial[k] if objective > 1 else 0.0) + (values[k] - value) ** 2
            x, y = target[0], target[n_obj - 1]
            for k in range(len(own)):
                own[k] = min(own[k], (first[k] - x) ** 2 + partial[k] + ((last[k] - y) ** 2 if n_obj > 1 else 0.0))
    for k in range(n):
        least[k] = math.sqrt(least[k])
    return least
