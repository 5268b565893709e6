"""Telling penalty values, such as 1e10 for a failed design, from an objective's ordinary values."""

import numpy as np

from moea.compiler import inner_kernel, kernel, rows_of
from moea.core import Floats

_FEWEST = 10  # ordinary values, to know an objective's size by
_CLUSTER_GAP = 100
_ANY_GAP = 1e6
_ANY_GAP_IF_NORMALIZED = 1e5  # RE31's true front reaches 30,000 ranges beyond a first population
_LONG_TAIL = 5  # the range, in multiples of the distance from the least value to the median


def penalty_thresholds(F: Floats, n_given: int, normalize: bool = False) -> Floats:
    """Return, for each objective of a first population, the value beyond which all are penalties, or infinity.

    Let r be the range of the ordinary values. Several close values that lie over 100 r beyond them are penalties. If
    the ordinary values are all of one order of magnitude (DTLZ4's are not), so is any value 1e6 r beyond them. A
    penalty misleads a run sooner if it is to `normalize`, so that limit is then 1e5 r. It stays at 1e6 r if the values
    have a long tail, like a stress that grows without bound as a bar gets thinner.

    The first `n_given` rows are the user's. They are not a random sample and have gaps of their own, so they are left
    out. If too few other rows remain, all the values count as ordinary.
    """
    is_sample = len(F) - n_given >= _FEWEST
    columns = [np.sort(values[np.isfinite(values)]) for values in F[n_given if is_sample else 0 :].T]
    with np.errstate(over="ignore", invalid="ignore"):
        return np.array([_threshold(values, _FEWEST if is_sample else len(values), normalize) for values in columns])


def _threshold(values: Floats, fewest_ordinary: int, normalize: bool) -> float:
    if len(values) < _FEWEST:
        return np.inf
    reach = np.append(values, np.inf) - values[0]
    for last in range(fewest_ordinary - 1, len(values)):
        if reach[last] > 0:
            is_cluster = last + 2 < len(values) and values[-1] - values[last + 1] <= reach[last + 1] / _CLUSTER_GAP
            if is_cluster and reach[last + 1] > _CLUSTER_GAP * reach[last]:
                return min(values[0] + reach[last + 1] / 2, values[0] + _ANY_GAP * reach[last])
            is_of_one_order = reach[last // 4] >= reach[last] / 100
            has_a_long_tail = reach[last] > _LONG_TAIL * reach[last // 2]
            gap = _ANY_GAP_IF_NORMALIZED if normalize and not has_a_long_tail else _ANY_GAP
            if is_of_one_order and reach[last + 1] > gap * reach[last]:
                return values[0] + gap * reach[last]
    return np.inf


@inner_kernel
def has_a_penalty(F: Floats, row: int, thresholds: Floats) -> bool:
    """Return whether a value of that row is infinite, or lies beyond its threshold."""
    found = False
    for objective in range(len(thresholds)):
        found |= F[row, objective] > thresholds[objective] or F[row, objective] == np.inf
    return found


@kernel
def without_penalties(F: Floats, thresholds: Floats) -> Floats:
    """Return the rows of F that have no penalty, or all of them if each has one."""
    rows = np.empty(len(F) + 1, np.int64)
    count = 0
    for i in range(len(F)):
        rows[count] = i
        count += not has_a_penalty(F, i, thresholds)
    return F if count == 0 or count == len(F) else rows_of(F, rows[:count])
