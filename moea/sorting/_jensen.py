"""Jensen's (2003) divide-and-conquer sort for any number of objectives, made exact on ties.

Points are the distinct rows, numbered in lexicographic order, so a point dominates a later one exactly if it
is no worse in every objective after the first. Values are replaced by their levels (dense ranks), and a set
is split at the middle of its range of levels, not at its median: equal values then never part, and the depth
stays within log2 N per objective, for O(N log^(M-1) N) in all.
"""

import numpy as np

from moea.compiler import inner_kernel, kernel
from moea.core import Floats, Ints
from moea.sorting._order import column, distinct_rows
from moea.sorting._presort import presort

_FEW_PAIRS = 256


@kernel
def jensen(F: Floats, needed: int) -> tuple[Ints, int, int]:
    """Rank all points. A key comparison is one with a pivot, one step in the sweep's tree, or one dominance test."""
    order, presort_comparisons = presort(F)
    points, place = distinct_rows(F, order)
    levels, count = _levels(points)
    presort_comparisons += count
    ranks, tree = np.zeros(len(points), np.int64), np.zeros(len(points) + 1, np.int64)
    comparisons = 0
    # A task raises the ranks of `high` by what `low` dominates in objectives up to k. With the two the
    # same set it is Jensen's helper A, otherwise his helper B. The last task pushed is done first.
    everyone = np.arange(len(points))
    tasks = [(everyone, everyone, len(levels) - 1, True)]
    while tasks:
        low, high, k, same = tasks.pop()
        if len(low) * len(high) <= _FEW_PAIRS:
            comparisons += _compare_all(levels, low, high, k, ranks)
        elif k == 1:
            comparisons += _sweep(levels[1], low, high, ranks, tree)
        else:
            low_min, low_max = _span(levels[k], low)
            high_min, high_max = _span(levels[k], high)
            if low_max <= high_min:
                tasks.append((low, high, k - 1, same))
            elif low_min <= high_max:
                pivot = (max(low_min, high_min) + min(low_max, high_max + 1) - 1) // 2
                low_1, low_2 = _split(levels[k], low, pivot)
                high_1, high_2 = (low_1, low_2) if same else _split(levels[k], high, pivot)
                comparisons += len(low) if same else len(low) + len(high)
                tasks.append((low_2, high_2, k, same))
                tasks.append((low_1, high_2, k - 1, False))
                tasks.append((low_1, high_1, k, same))
    for i in range(len(F)):
        place[i] = ranks[place[i]]
    return place, presort_comparisons + comparisons, presort_comparisons


@kernel
def _levels(points: Floats) -> tuple[Ints, int]:
    n, n_obj = points.shape
    levels, comparisons = np.zeros((max(n_obj, 2), n), np.int64), 0
    for k in range(1, n_obj):
        values = column(points, k).reshape(n, 1)
        order, count = presort(values)
        comparisons += count
        _, level = distinct_rows(values, order)
        for i in range(n):
            levels[k, i] = level[i]
    return levels, comparisons


@inner_kernel
def _span(level: Ints, members: Ints) -> tuple[int, int]:
    least = greatest = level[members[0]]
    for p in members:
        least, greatest = min(least, level[p]), max(greatest, level[p])
    return least, greatest


@kernel
def _split(level: Ints, members: Ints, pivot: int) -> tuple[Ints, Ints]:
    below, above = np.empty(len(members), np.int64), np.empty(len(members), np.int64)
    n_below = n_above = 0
    for p in members:
        below[n_below] = above[n_above] = p
        n_below += level[p] <= pivot
        n_above += level[p] > pivot
    return below[:n_below], above[:n_above]


@kernel
def _compare_all(levels: Ints, low: Ints, high: Ints, k: int, ranks: Ints) -> int:
    comparisons = 0
    for q in high:
        for p in low:
            if p >= q:
                break
            if ranks[p] >= ranks[q]:
                comparisons += 1
                no_worse = True
                for objective in range(1, k + 1):
                    no_worse &= levels[objective, p] <= levels[objective, q]
                ranks[q] = ranks[p] + 1 if no_worse else ranks[q]
    return comparisons


@kernel
def _sweep(level: Ints, low: Ints, high: Ints, ranks: Ints, tree: Ints) -> int:
    """Raise ranks when two objectives are left. A Fenwick tree gives the highest rank so far at or below each level."""
    comparisons = entered = 0
    for q in high:
        while entered < len(low) and low[entered] < q:
            node, behind = level[low[entered]] + 1, ranks[low[entered]] + 1
            while node < len(tree) and tree[node] < behind:
                comparisons += 1
                tree[node] = behind
                node += node & -node
            entered += 1
        node = level[q] + 1
        while node > 0:
            comparisons += 1
            ranks[q] = max(ranks[q], tree[node])
            node -= node & -node
    for k in range(entered):
        node = level[low[k]] + 1
        while node < len(tree) and tree[node] > 0:
            tree[node] = 0
            node += node & -node
    return comparisons
