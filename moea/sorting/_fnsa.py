"""NSGA-II's fast non-dominated sort (Deb et al. 2002), as printed and in its incremental form."""

import numpy as np

from moea.compiler import kernel
from moea.core import Floats, Ints
from moea.sorting._dominance import compare


@kernel
def fnsa(F: Floats, needed: int) -> tuple[Ints, int, int]:
    """Rank all points by steps 1-3 of Liu, Zeng and Zhao (2011, inferred), section 2.2.

    It always makes N(N-1)/2 comparisons, and needs O(N^2) memory.
    """
    n = len(F)
    dominators = np.zeros(n, np.int64)  # n_p
    dominated, n_dominated = np.empty((n, n), np.uint16), np.zeros(n, np.int64)  # S_p
    comparisons = 0
    # Step 1: compare every pair.
    for p in range(n):
        for q in range(p + 1, n):
            comparisons += 1
            outcome = compare(F, p, q)
            if outcome != 0:
                winner, loser = (p, q) if outcome > 0 else (q, p)
                dominated[winner, n_dominated[winner]] = loser
                n_dominated[winner] += 1
                dominators[loser] += 1
    ranks, queue, queued = np.zeros(n, np.int64), np.empty(n, np.int64), 0
    for p in range(n):
        if dominators[p] == 0:
            queue[queued] = p
            queued += 1
    # Steps 2 and 3: the queue holds one front after another.
    for head in range(n):
        p = queue[head]
        for k in range(n_dominated[p]):
            loser = dominated[p, k]
            dominators[loser] -= 1
            if dominators[loser] == 0:
                ranks[loser] = ranks[p] + 1
                queue[queued] = loser
                queued += 1
    return ranks, comparisons, 0


@kernel
def fnsa_incremental(F: Floats, needed: int) -> tuple[Ints, int, int]:
    """Build one front at a time. Each point is compared only with the front so far, oldest member first."""
    n = len(F)
    ranks = np.full(n, -1, np.int64)
    front = np.empty(n, np.int64)
    comparisons = ranked = rank = 0
    while ranked < n:
        size = 0
        for p in range(n):
            if ranks[p] >= 0:
                continue
            stayed = 0
            for k in range(size):
                comparisons += 1
                outcome = compare(F, p, front[k])
                if outcome < 0:  # then p dominates no member either, and the front is as it was
                    break
                front[stayed] = front[k]
                stayed += outcome == 0
            else:
                front[stayed] = p
                size = stayed + 1
        for k in range(size):
            ranks[front[k]] = rank
        ranked += size
        rank += 1
    return ranks, comparisons, 0
