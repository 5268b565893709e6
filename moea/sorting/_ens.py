"""Efficient non-dominated sort with binary search (Zhang, Tian, Cheng and Jin 2015)."""

import numpy as np

from moea.compiler import kernel
from moea.core import Floats, Ints
from moea.sorting._dominance import dominates
from moea.sorting._presort import presort


@kernel
def ens(F: Floats, needed: int) -> tuple[Ints, int, int]:
    """Rank all points in O(MN^2). In presorted order, each joins the first front in which nothing dominates it."""
    order, presort_comparisons = presort(F)
    ranks = np.empty(len(F), np.int64)
    newest, older = np.full(len(F), -1, np.int64), np.empty(len(F), np.int64)  # each front is a linked list
    comparisons = n_fronts = 0
    for p in order:
        front, beyond = 0, n_fronts
        while front < beyond:
            middle = (front + beyond) // 2
            member = newest[middle]
            while member >= 0:
                comparisons += 1
                if dominates(F, member, p):
                    break
                member = older[member]
            if member >= 0:
                front = middle + 1
            else:
                beyond = middle
        ranks[p], older[p], newest[front] = front, newest[front], p
        n_fronts = max(n_fronts, front + 1)
    return ranks, presort_comparisons + comparisons, presort_comparisons
