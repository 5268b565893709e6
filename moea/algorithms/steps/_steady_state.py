"""Keeping the non-domination ranks up to date while single points come and go."""

import numpy as np

from moea.compiler import inner_kernel, kernel
from moea.core import Floats, Ints
from moea.sorting import compare


@inner_kernel
def _constrained_compare(F: Floats, violation: Floats, p: int, q: int) -> int:
    """Return 1 if p dominates q, -1 if q dominates p, and otherwise 0. The smaller violation dominates."""
    if violation[p] > 0 or violation[q] > 0:
        return int(violation[p] < violation[q]) - int(violation[p] > violation[q])
    return compare(F, p, q)


@kernel
def ranks_with_newcomer(F: Floats, violation: Floats, earlier_ranks: Ints) -> Ints:
    """Return the ranks of all rows, given the ranks that the others had before the last row was added.

    The new point goes behind its worst dominator. The members of its front that it dominates move back by one front,
    and may push others back in turn. This takes O(MN) time if it dominates few points.
    """
    newcomer = len(earlier_ranks)
    ranks, beaten = np.empty(newcomer + 1, np.int64), np.empty(newcomer + 1, np.int64)
    own_rank = n_beaten = 0
    for p in range(newcomer):
        ranks[p] = earlier_ranks[p]
        outcome = _constrained_compare(F, violation, p, newcomer)
        own_rank = max(own_rank, ranks[p] + 1 if outcome > 0 else 0)
        beaten[n_beaten] = p
        n_beaten += outcome < 0
    ranks[newcomer] = own_rank
    moved = np.empty(n_beaten + 1, np.int64)
    moved[0] = newcomer
    n_moved, done = 1, 0
    while done < n_moved:
        for p in beaten[:n_beaten]:
            if ranks[p] == ranks[moved[done]] and _constrained_compare(F, violation, moved[done], p) > 0:
                ranks[p] += 1
                moved[n_moved] = p
                n_moved += 1
        done += 1
    return ranks


@kernel
def worst_front(ranks: Ints) -> Ints:
    """Return the rows that have the largest rank."""
    worst = 0
    for rank in ranks:
        worst = max(worst, rank)
    rows = np.empty(len(ranks) + 1, np.int64)
    count = 0
    for i in range(len(ranks)):
        rows[count] = i
        count += ranks[i] == worst
    return rows[:count]


@kernel
def rerank_without(F: Floats, violation: Floats, ranks: Ints, leaver: int) -> None:
    """Update the ranks in place for the removal of one row. Only the points that it dominates can move forward."""
    beaten, count, worst = np.empty(len(ranks), np.int64), 0, 0
    for p in range(len(ranks)):
        if ranks[p] > ranks[leaver] and _constrained_compare(F, violation, leaver, p) > 0:
            beaten[count], count, worst = p, count + 1, max(worst, ranks[p])
    for rank in range(ranks[leaver] + 1, worst + 1):
        for p in beaten[:count]:
            if ranks[p] == rank:
                for q in range(len(ranks)):
                    if ranks[q] == rank - 1 and q != leaver and _constrained_compare(F, violation, q, p) > 0:
                        break
                else:
                    ranks[p] -= 1
